/* Ruin and recreate under simulated annealing, after a descent to a local optimum. */
#include "server/tour/covering_tour.h"

#include "proto/geometry/point.h"
#include "server/tour/reorder.h"
#include "server/tour/tour_moves.h"

enum {
    MAX_DESCENT_ROUNDS = 6,
    LONGEST_DESCENT_RUN = 3,
    LARGEST_RUIN = 10,
    /* More rounds than this for each pair of a stop and a place find nothing new. */
    ROUNDS_PER_CHOICE = 8,
    /* Rounds for each stop at which the search can afford to start at full heat. */
    ROUNDS_FOR_FULL_HEAT = 200,
};

/* As a share of the mean cost of a stop. */
#define FULL_HEAT 0.15

typedef struct {
    double makespan, sum;
    double energy; /* what annealing minimises: it also feels the robots that are not last */
} score;

typedef struct {
    ss_tour_state state;
    ss_visits current, best;
    score current_score, best_score;
} search;

static score score_of(const ss_tour_state *state) {
    score result = {0};
    double squares = 0;
    size_t robots = state->problem->robot_count;
    for (size_t r = 0; r < robots; r++) {
        result.makespan = ss_max(result.makespan, state->costs[r]);
        result.sum += state->costs[r];
        squares += state->costs[r] * state->costs[r];
    }
    result.energy = (result.makespan + sqrt(squares / (double)robots)) / 2;
    return result;
}

static bool is_better(score a, score b) {
    double rounding = 1e-7 * b.makespan;
    return a.makespan < b.makespan - rounding ||
           (a.makespan <= b.makespan + rounding && a.sum < b.sum - rounding);
}

static ss_code accept(search *run) {
    const ss_visits *visits = &run->state.visits;
    ss_tour_commit(&run->state);
    run->current_score = score_of(&run->state);
    if (run->best.count == 0 || is_better(run->current_score, run->best_score)) {
        run->best_score = run->current_score;
        SS_TRY(SS_ASSIGN(&run->best, visits->items, visits->count));
    }
    return SS_ASSIGN(&run->current, visits->items, visits->count);
}

/* Takes over what is usable of the routes. */
static void load(ss_tour_state *state, const ss_ints *routes) {
    const ss_tour_problem *problem = state->problem;
    size_t gap = 0;
    for (size_t r = 0; r < problem->robot_count; r++, gap += 2) {
        const float *reach = ss_tour_row(state, problem->robots[r].start);
        for (size_t i = 0; i < routes[r].count; i++) {
            int place = routes[r].items[i];
            if (place >= 0 && (size_t)place < problem->place_count && isfinite(reach[place]) &&
                state->places[place].word_count > 0 && !state->places[place].is_stop) {
                ss_tour_insert(state, gap++, place);
            }
        }
    }
}

static void descend(ss_tour_state *state) {
    bool improved = true;
    for (int round = 0; improved && round < MAX_DESCENT_ROUNDS; round++) {
        improved = false;
        double level = score_of(state).sum / (double)state->problem->robot_count;
        for (size_t i = 0; i < state->visits.count; i++) {
            improved |= ss_tour_is_gap(state, i) && ss_tour_uncross(state, i);
            improved |= ss_tour_is_stop(state, i) && ss_tour_reseat(state, i);
            for (size_t count = 1; count <= LONGEST_DESCENT_RUN; count++) {
                improved |=
                    ss_tour_is_stop(state, i) && ss_tour_move_run(state, i, count, level, 0);
            }
        }
        ss_tour_drop_redundant(state);
    }
}

static size_t random_stop(ss_tour_state *state) {
    for (;;) {
        size_t visit = ss_random_below(&state->random, state->visits.count);
        if (ss_tour_is_stop(state, visit)) {
            return visit;
        }
    }
}

/* Tidies the routes around the stops that this round added. */
static void settle(ss_tour_state *state) {
    size_t change_count = state->changes.count;
    for (size_t c = 0; c < change_count; c++) {
        int place = state->changes.items[c];
        if (place < 0 || !state->places[place].is_stop) {
            continue;
        }
        size_t visit = 1;
        while (state->visits.items[visit].place != place || !ss_tour_is_stop(state, visit)) {
            visit++;
        }
        state->work += visit;
        for (size_t i = visit - 1; i <= visit + 1; i++) {
            if (ss_tour_is_stop(state, i)) {
                ss_tour_reseat(state, i);
            }
        }
        ss_tour_uncross(state, visit - ss_random_below(&state->random, 2));
    }
    ss_tour_drop_redundant(state);
}

/* Changes the routes at random; false if the result is not worth a look. */
static bool perturb(search *run, double limit, double stop_cost) {
    ss_tour_state *state = &run->state;
    ss_random *random = &state->random;
    double mean = run->current_score.sum / (double)state->problem->robot_count;
    double level = mean + (run->current_score.makespan - mean) * ss_random_unit(random);
    size_t visit = random_stop(state);
    if (ss_random_below(random, 4) == 0) {
        size_t longest = 1 + ss_random_below(random, ss_tour_stop_count(state));
        if (ss_tour_move_run(state, visit, 1 + ss_random_below(random, longest), level, INFINITY)) {
            ss_tour_uncross(state, random_stop(state));
        }
        return true;
    }
    size_t largest = 2 + ss_random_below(random, LARGEST_RUIN - 1);
    ss_tour_ruin(state, visit, 1 + ss_random_below(random, largest));
    while (state->unseen_count > 0) {
        ss_tour_cover_one(state, level);
    }
    ss_tour_drop_redundant(state);
    if (score_of(state).energy > limit + stop_cost) {
        return false;
    }
    settle(state);
    return true;
}

static ss_code anneal(search *run) {
    ss_tour_state *state = &run->state;
    const ss_tour_problem *problem = state->problem;
    double stops = (double)ss_tour_stop_count(state);
    double to_spend = run->current_score.sum;
    for (size_t r = 0; r < problem->robot_count; r++) {
        to_spend -= problem->robots[r].spent;
    }
    double stop_cost = to_spend / stops / sqrt((double)problem->robot_count);
    double most_rounds = ROUNDS_PER_CHOICE * stops * (double)problem->place_count;
    uint64_t effort =
        problem->effort - (state->work < problem->effort ? state->work : problem->effort);
    state->work = 0;
    for (size_t round = 1; !state->out_of_memory; round++) {
        state->work += 64;
        double progress =
            ss_max((double)state->work / ((double)effort + 1), (double)round / most_rounds);
        if (progress >= 1) {
            break;
        }
        double rounds_per_stop = (double)round / progress / stops;
        double heat =
            FULL_HEAT * stop_cost * ss_min(1, sqrt(rounds_per_stop / ROUNDS_FOR_FULL_HEAT));
        /* Nearly the exponential law, but without libm, which differs between machines. */
        double luck = ss_random_unit(&state->random) * (1 - progress);
        double limit = run->current_score.energy + 3 * heat * luck * luck;
        if (perturb(run, limit, stop_cost) &&
            (score_of(state).energy <= limit || is_better(score_of(state), run->best_score))) {
            SS_TRY(accept(run));
        } else {
            ss_tour_roll_back(state, &run->current);
        }
    }
    return SS_OK;
}

static ss_code solve(search *run, ss_ints *routes) {
    ss_tour_state *state = &run->state;
    load(state, routes);
    while (state->unseen_count > 0) {
        ss_tour_cover_one(state, score_of(state).makespan);
    }
    ss_tour_drop_redundant(state);
    SS_TRY(accept(run));
    descend(state);
    SS_TRY(accept(run));
    state->work = 0;
    SS_TRY(ss_tour_reorder(state, state->problem->effort / 4));
    SS_TRY(accept(run));
    if (ss_tour_stop_count(state) > 0) {
        SS_TRY(anneal(run));
    }
    if (state->out_of_memory) {
        return SS_NO_MEMORY;
    }
    const ss_visit *best = run->best.items;
    for (size_t r = 0; r < state->problem->robot_count; r++) {
        routes[r].count = 0;
    }
    for (size_t i = 1; i + 1 < run->best.count; i++) {
        if (best[i - 1].robot == best[i + 1].robot) {
            SS_TRY(SS_PUSH(&routes[best[i].robot], best[i].place));
        }
    }
    return SS_OK;
}

ss_code ss_solve_covering_tour(const ss_tour_problem *problem, ss_ints *routes, double *cost) {
    *cost = 0;
    if (problem->robot_count == 0) {
        return SS_OK;
    }
    search run = {0};
    ss_code code = ss_tour_state_init(&run.state, problem);
    if (code == SS_OK) {
        code = solve(&run, routes);
        *cost = run.best_score.makespan;
    }
    ss_tour_state_free(&run.state);
    SS_FREE(&run.current);
    SS_FREE(&run.best);
    return code;
}
