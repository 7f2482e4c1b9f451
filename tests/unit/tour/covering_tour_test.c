#include "server/tour/covering_tour.h"

#include "proto/base/random.h"
#include "proto/geometry/point.h"
#include "server/tour/reorder.h"
#include "tests/unit/runner.h"

enum {
    PLACES = 11,
    TARGETS = 8,
    ALL_TARGETS = (1 << TARGETS) - 1,
    ROBOTS = 2,
    ISLAND = PLACES - 1, /* no way leads to this place */
    CASES = 200,
};

typedef struct {
    ss_point points[PLACES];
    int targets[PLACES][TARGETS];
    unsigned sees[PLACES];
    int measured[PLACES];
    ss_tour_place places[PLACES];
    ss_tour_robot robots[ROBOTS];
    ss_tour_problem problem;
    unsigned visible;
} instance;

static double distance(const instance *in, int a, int b) {
    if (b < 0) {
        return 0;
    }
    return (a == ISLAND) != (b == ISLAND) ? INFINITY : ss_distance(in->points[a], in->points[b]);
}

static void measure(void *context, int place, float *distances) {
    instance *in = context;
    ck_assert_int_eq(in->measured[place]++, 0);
    for (int p = 0; p < PLACES; p++) {
        distances[p] = (float)distance(in, place, p);
    }
}

static void generate(instance *in, uint64_t seed, uint64_t effort) {
    ss_random random = {seed};
    *in = (instance){.problem = {in->places, PLACES, TARGETS, in->robots, 1 + seed % ROBOTS,
                                 measure, in, effort, seed, 0}};
    for (int p = 0; p < PLACES; p++) {
        in->points[p].x = 10 * ss_random_unit(&random);
        in->points[p].y = 10 * ss_random_unit(&random);
        in->places[p] = (ss_tour_place){3 * ss_random_unit(&random), in->targets[p], 0};
        for (int t = 0; t < TARGETS; t++) {
            if (ss_random_below(&random, 4) == 0) {
                in->targets[p][in->places[p].target_count++] = t;
                in->sees[p] |= 1U << t;
            }
        }
        in->visible |= p == ISLAND ? 0 : in->sees[p];
    }
    for (int r = 0; r < ROBOTS; r++) {
        in->robots[r] = (ss_tour_robot){r, (int)ss_random_below(&random, 3) - 1, 2.0 * r};
    }
}

/* For each set of targets, the cheapest route of the robot that sees at least those. */
static void exhaust(const instance *in, ss_tour_robot robot, double *cheapest) {
    static double onward[ALL_TARGETS + 1][PLACES];
    for (unsigned set = 0; set <= ALL_TARGETS; set++) {
        for (int at = 0; at < PLACES; at++) {
            double best = set == 0 ? distance(in, at, robot.end) : INFINITY;
            for (int p = 0; p < PLACES; p++) {
                if (set & in->sees[p]) {
                    best = ss_min(best, distance(in, at, p) + in->places[p].cost +
                                            onward[set & ~in->sees[p]][p]);
                }
            }
            onward[set][at] = best;
        }
        cheapest[set] = robot.spent + onward[set][robot.start];
    }
}

static double optimum(const instance *in) {
    double first[ALL_TARGETS + 1];
    double second[ALL_TARGETS + 1];
    exhaust(in, in->robots[0], first);
    if (in->problem.robot_count == 1) {
        return first[in->visible];
    }
    exhaust(in, in->robots[1], second);
    double best = INFINITY;
    for (unsigned set = 0; set <= ALL_TARGETS; set++) {
        best = ss_min(best, ss_max(first[set], second[in->visible & ~set]));
    }
    return best;
}

/* Solves, and checks that the routes see all that can be seen at the cost claimed. */
static double solve(instance *in, ss_ints *routes) {
    double claimed;
    ASSERT_OK(ss_solve_covering_tour(&in->problem, routes, &claimed));
    unsigned seen = 0;
    double makespan = 0;
    for (size_t r = 0; r < in->problem.robot_count; r++) {
        int at = in->robots[r].start;
        double cost = in->robots[r].spent;
        for (size_t i = 0; i < routes[r].count; i++) {
            int stop = routes[r].items[i];
            cost += distance(in, at, stop) + in->places[stop].cost;
            seen |= in->sees[stop];
            at = stop;
        }
        makespan = ss_max(makespan, cost + distance(in, at, in->robots[r].end));
    }
    ck_assert_uint_eq(seen, in->visible);
    ck_assert_double_eq_tol(claimed, makespan, 1e-4);
    return makespan;
}

START_TEST(matches_exhaustive_search) {
    int optimal = 0;
    for (uint64_t seed = 0; seed < CASES; seed++) {
        instance in;
        generate(&in, seed, 300000);
        ss_ints routes[ROBOTS] = {0};
        double ratio = solve(&in, routes) / optimum(&in);
        ck_assert_double_ge(ratio, 1 - 1e-6);
        ck_assert_double_le(ratio, 1.2);
        optimal += ratio < 1 + 1e-6;
        SS_FREE(&routes[0]);
        SS_FREE(&routes[1]);
    }
    ck_assert_int_ge(optimal, CASES * 95 / 100);
}
END_TEST

START_TEST(repairs_a_bad_guess_and_never_worsens_a_good_one) {
    const int guess[] = {3, 3, ISLAND, -7, PLACES, 4, 0};
    for (uint64_t seed = 0; seed < CASES; seed++) {
        instance in;
        generate(&in, seed, 20000);
        ss_ints routes[ROBOTS] = {0};
        ASSERT_OK(SS_ASSIGN(&routes[0], guess, SS_COUNT_OF(guess)));
        ASSERT_OK(SS_ASSIGN(&routes[1], guess, SS_COUNT_OF(guess)));
        double first = solve(&in, routes);
        generate(&in, seed, 0);
        ck_assert_double_le(solve(&in, routes), first + 1e-4);
        SS_FREE(&routes[0]);
        SS_FREE(&routes[1]);
    }
}
END_TEST

enum {
    SIDE = 12,
    LATTICE = SIDE * SIDE,
};

static void measure_lattice(void *context, int place, float *distances) {
    (void)context;
    for (int p = 0; p < LATTICE; p++) {
        distances[p] = (float)(abs(p / SIDE - place / SIDE) + abs(p % SIDE - place % SIDE));
    }
}

/* Reordering alone must find a route with a step of 1 to each point of a lattice, home or not. */
START_TEST(reorders_a_long_route_to_its_optimum) {
    int targets[LATTICE];
    ss_tour_place places[LATTICE];
    for (int p = 0; p < LATTICE; p++) {
        targets[p] = p;
        places[p] = (ss_tour_place){0, &targets[p], p > 0};
    }
    ss_tour_robot robot = {0, -_i, 0};
    ss_tour_problem problem = {places, LATTICE, LATTICE, &robot, 1, measure_lattice, NULL, 0, 1, 0};
    ss_tour_state state;
    ASSERT_OK(ss_tour_state_init(&state, &problem));
    for (int i = 1; i < LATTICE; i++) {
        ss_tour_insert(&state, 0, i * 37 % LATTICE);
    }
    ASSERT_OK(ss_tour_reorder(&state, 20000000));
    ck_assert_double_eq(state.costs[0], LATTICE - _i);
    ck_assert_int_eq(state.visits.items[0].place, 0);
    int sum = 0;
    for (int i = 1; i < LATTICE; i++) {
        sum += state.visits.items[i].place;
    }
    ck_assert_int_eq(sum, LATTICE * (LATTICE - 1) / 2);
    ss_tour_state_free(&state);
}
END_TEST

TEST_SUITE(covering_tour) {
    tcase_add_test(tests, matches_exhaustive_search);
    tcase_add_loop_test(tests, reorders_a_long_route_to_its_optimum, 0, 2);
    tcase_add_test(tests, repairs_a_bad_guess_and_never_worsens_a_good_one);
}
