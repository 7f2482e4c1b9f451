#include "server/tour/lower_bound.h"

#include "proto/base/random.h"
#include "proto/geometry/plan_check.h"
#include "proto/geometry/visibility.h"
#include "server/planner/planner.h"
#include "server/tour/known/spots.h"
#include "server/tour/known_tour.h"
#include "tests/unit/client/plans.h"

enum {
    MAX_EDGES = 20,
    MAX_PLACES = 96,
    SMALL_CASES = 120,
    VARIED_CASES = 70,
};

/* Every tour over a set of places that holds the corners, the extensions' crossings and more. */
typedef struct {
    const ss_settings *settings;
    ss_points places;
    unsigned sees[MAX_PLACES];
    double distance[MAX_PLACES][MAX_PLACES];
    double **onward; /* by the set of edges still to be seen, and then by place */
} tours;

static const double *cheapest_onward(tours *all, unsigned unseen) {
    if (all->onward[unseen] != NULL) {
        return all->onward[unseen];
    }
    double *cost = all->onward[unseen] = calloc(MAX_PLACES, sizeof *cost);
    ck_assert_ptr_nonnull(cost);
    for (size_t at = 0; at < all->places.count; at++) {
        cost[at] = unseen != 0 ? INFINITY : all->settings->return_home ? all->distance[at][0] : 0;
    }
    for (size_t next = 0; next < all->places.count; next++) {
        if ((all->sees[next] & unseen) == 0) {
            continue;
        }
        double rest =
            all->settings->scan_cost + cheapest_onward(all, unseen & ~all->sees[next])[next];
        for (size_t at = 0; at < all->places.count; at++) {
            cost[at] = ss_min(cost[at], all->distance[at][next] + rest);
        }
    }
    return cost;
}

static void choose_places(tours *all, const ss_plan *plan, ss_map *map) {
    ss_random random = {1};
    ss_points spots = {0};
    ASSERT_OK(ss_find_spots(ss_map_as_outline(map), MAX_PLACES - MAX_EDGES - 1, &random, &spots));
    ASSERT_OK(SS_PUSH(&all->places, plan->start));
    for (size_t i = 0; i < spots.count; i++) {
        ASSERT_OK(SS_PUSH(&all->places, spots.items[i]));
    }
    SS_FREE(&spots);
    for (size_t r = 0; r < plan->rings.count; r++) {
        for (size_t i = 0; i < plan->rings.items[r].count; i++) {
            ASSERT_OK(SS_PUSH(&all->places, plan->rings.items[r].items[i]));
        }
    }
}

static void tabulate(tours *all, const ss_plan *plan, ss_map *map) {
    ss_graph graph = {0};
    ss_scan scan = {0};
    ss_ints whole = {0};
    ASSERT_OK(ss_map_connect(map, &all->places, &graph));
    for (size_t p = 0; p < all->places.count; p++) {
        ss_graph_search(&graph, (int)p, -1);
        memcpy(all->distance[p], graph.distance.items, all->places.count * sizeof(double));
        ASSERT_OK(ss_visibility_scan(plan, all->places.items[p], &scan, &whole));
        for (size_t i = 0; i < whole.count; i++) {
            all->sees[p] |= 1U << whole.items[i];
        }
    }
    ss_graph_free(&graph);
    ss_scan_free(&scan);
    SS_FREE(&whole);
}

static double optimum(tours *all, const ss_plan *plan, ss_map *map) {
    choose_places(all, plan, map);
    tabulate(all, plan, map);
    unsigned sets = 1U << ss_plan_edge_count(plan);
    all->onward = calloc(sets, sizeof *all->onward);
    ck_assert_ptr_nonnull(all->onward);
    double cost = all->settings->scan_cost + cheapest_onward(all, (sets - 1) & ~all->sees[0])[0];
    for (unsigned set = 0; set < sets; set++) {
        if (all->onward[set] != NULL) {
            free(all->onward[set]);
        }
    }
    free(all->onward);
    return cost;
}

/* A jagged star with a triangular pillar: walls at any angle. */
static ss_plan star_with_pillar(ss_random *random) {
    for (;;) {
        ss_plan plan = {.start = {8 * ss_random_unit(random) - 4, 1}};
        for (int ring = 0; ring < 2; ring++) {
            ss_point corners[12];
            size_t count = ring == 0 ? 12 : 3;
            for (size_t i = 0; i < count; i++) {
                double angle = 2 * SS_PI * ((double)i + ss_random_unit(random)) / (double)count;
                double reach = (1 + 9 * ss_random_unit(random)) / (1 + 3 * ring);
                corners[i] = (ss_point){reach * cos(angle), reach * sin(angle)};
            }
            ASSERT_OK(ss_rings_add(&plan.rings, &(ss_points){corners, count, count}));
        }
        if (ss_plan_normalize(&plan, NULL) == SS_OK) {
            return plan;
        }
        ss_plan_free(&plan);
    }
}

static ss_plan small_plan(int index) {
    ss_random random = {(uint64_t)index};
    if (index % 3 == 0) {
        return star_with_pillar(&random);
    }
    for (;;) {
        ss_recipe recipe = varied_recipe((int)ss_random_below(&random, 10000));
        recipe.edges = 14;
        ss_plan plan = generated(recipe);
        if (ss_plan_edge_count(&plan) <= MAX_EDGES) {
            return plan;
        }
        ss_plan_free(&plan);
    }
}

static ss_lower_bound bound_of(ss_map *map, ss_point *starts, size_t count) {
    ss_lower_bound bound;
    ASSERT_OK(ss_find_lower_bound(ss_map_as_outline(map), &(ss_points){starts, count, 0}, &bound));
    return bound;
}

/* The largest bound on the way, as scans from the places complete the map. */
static double largest_bound_while_scanning(const tours *all, ss_plan *plan) {
    ss_map *map;
    ss_scan scan = {0};
    ASSERT_OK(ss_outline_map_create(all->settings, &map));
    double largest = 0, overlap;
    for (size_t i = 0; i < all->places.count && !ss_outline_map_is_complete(ss_map_as_outline(map));
         i++) {
        ASSERT_OK(ss_visibility_scan(plan, all->places.items[i], &scan, NULL));
        ASSERT_OK(map->model->add_scan(map, &scan, &overlap, NULL));
        largest = ss_max(largest, bound_of(map, &plan->start, 1).cost.total);
    }
    ss_scan_free(&scan);
    map->model->destroy(map);
    return largest;
}

START_TEST(never_exceeds_the_optimum_at_any_step) {
    double tightness = 0;
    for (int i = 0; i < SMALL_CASES; i++) {
        ss_plan plan = small_plan(i);
        ss_settings settings = ss_settings_default();
        settings.metric = i % 2 == 0 ? SS_METRIC_L1 : SS_METRIC_L2;
        settings.return_home = i % 5 != 0;
        settings.scan_cost =
            ss_box_extent(ss_ring_box(&plan.rings.items[0])) / (i % 7 < 3 ? 2 : 200);
        ss_map *map;
        ASSERT_OK(ss_outline_map_from_plan(&settings, &plan, &map));
        tours all = {.settings = &settings};
        double best = optimum(&all, &plan, map);
        double bound = largest_bound_while_scanning(&all, &plan);
        ck_assert_msg(bound <= best * (1 + 1e-12), "case %d: %.12g > %.12g", i, bound, best);
        tightness += bound / best / SMALL_CASES;
        SS_FREE(&all.places);
        map->model->destroy(map);
        ss_plan_free(&plan);
    }
    ck_assert_double_gt(tightness, 0.8);
}
END_TEST

/* Goes through stitched coverage, areas, bodies and fleets as `index` counts up. */
static ss_settings varied_settings(int index, const ss_plan *plan, ss_random *random) {
    double extent = ss_box_extent(ss_ring_box(&plan->rings.items[0]));
    ss_settings settings = ss_settings_default();
    settings.metric = ss_random_below(random, 2) == 0 ? SS_METRIC_L1 : SS_METRIC_L2;
    settings.coverage = index % 2 == 0 ? SS_COVERAGE_STITCHED : SS_COVERAGE_WHOLE_EDGES;
    settings.return_home = ss_random_below(random, 3) > 0;
    settings.scan_cost = extent / (ss_random_below(random, 2) == 0 ? 2 : 200);
    settings.robot_radius = index % 7 == 0 ? extent / 500 : 0;
    for (int i = 0; index % 5 < 2 && i < 5; i++) {
        ss_point way = {cos(0.4 * SS_PI * i), sin(0.4 * SS_PI * i)};
        double reach = extent * (0.2 + 0.6 * ss_random_unit(random));
        ASSERT_OK(SS_PUSH(&settings.area, ss_step_from(plan->start, way, reach)));
    }
    return settings;
}

static void check_bounds_along(const ss_known_tour *tour, const ss_plan *plan,
                               const ss_settings *settings, ss_point *starts) {
    ss_map *map;
    ss_scan scan = {0};
    ASSERT_OK(ss_outline_map_create(settings, &map));
    for (size_t r = 0; r < tour->robots.count; r++) {
        for (size_t i = 0; i < tour->robots.items[r].cost.scans; i++) {
            double overlap;
            ASSERT_OK(
                ss_visibility_scan(plan, tour->robots.items[r].steps.items[i].point, &scan, NULL));
            ASSERT_OK(map->model->add_scan(map, &scan, &overlap, NULL));
            ss_lower_bound bound = bound_of(map, starts, tour->robots.count);
            ck_assert_uint_le(bound.cost.scans, tour->cost.scans);
            ck_assert_double_le(bound.cost.travel, tour->cost.travel);
            ck_assert_double_le(bound.makespan, tour->makespan * (1 + 1e-12));
        }
    }
    ss_scan_free(&scan);
    map->model->destroy(map);
}

START_TEST(stays_below_known_tours_in_every_setting) {
    int complete = 0;
    for (int i = 0; i < VARIED_CASES; i++) {
        ss_random random = {(uint64_t)i};
        ss_plan plan = small_plan(i);
        ss_settings settings = varied_settings(i, &plan, &random);
        ss_point elsewhere = settings.area.count > 0 ? plan.start : plan.rings.items[0].items[1];
        ss_point starts[] = {plan.start, elsewhere, plan.start};
        ss_known_tour tour = {0};
        ASSERT_OK(ss_plan_known_tour(&settings, &plan,
                                     &(ss_points){starts, 1 + ss_random_below(&random, 3), 0},
                                     &tour, NULL));
        if (tour.status == SS_STATUS_COMPLETE) {
            complete++;
            check_bounds_along(&tour, &plan, &settings, starts);
        }
        ss_known_tour_free(&tour);
        ss_settings_free(&settings);
        ss_plan_free(&plan);
    }
    ck_assert_int_ge(complete, VARIED_CASES * 3 / 4);
}
END_TEST

/* Between them the two starts see everything, so no scan but theirs may be counted. */
START_TEST(counts_on_a_robot_that_has_yet_to_scan) {
    ss_plan plan = plan_from(U_SHAPE);
    ss_settings settings = ss_settings_default();
    ss_planner *planner;
    ss_scan scan = {0};
    ss_decision decision = {0};
    ASSERT_OK(ss_planner_create(&settings, &planner, NULL));
    ASSERT_OK(ss_planner_join(planner, (ss_point){1, 1}, NULL));
    ASSERT_OK(ss_planner_join(planner, (ss_point){9, 1}, NULL));
    ASSERT_OK(ss_visibility_scan(&plan, (ss_point){1, 1}, &scan, NULL));
    ASSERT_OK(ss_planner_add_scan(planner, 0, &scan, NULL));
    ASSERT_OK(ss_planner_plan(planner, 0, &decision, NULL));
    ck_assert_double_eq(decision.lower_bound, settings.scan_cost);
    ss_decision_free(&decision);
    ss_scan_free(&scan);
    ss_planner_destroy(planner);
    ss_plan_free(&plan);
}
END_TEST

#define RING_CORRIDOR "POLYGON((0 0, 12 0, 12 8, 0 8), (1 1, 1 7, 11 7, 11 1))"

static const struct {
    const char *plan;
    ss_point starts[2];
    size_t robots;
    bool return_home;
    size_t scans;
    double travel, makespan;
} worked_examples[] = {
    /* Down to the corridor and along it to x = 7, where the inner wall shows edge-on. */
    {U_SHAPE, {{1, 5}}, 1, true, 2, 18, 20},
    {U_SHAPE, {{1, 5}}, 1, false, 2, 9, 11},
    /* A second robot at the same start cannot shorten that errand. */
    {U_SHAPE, {{1, 5}, {1, 5}}, 2, true, 3, 18, 20},
    {U_SHAPE, {{1, 1}, {9, 1}}, 2, true, 2, 0, 1},
    /* To the pillar's far corner and back, either way round. */
    {RING_CORRIDOR, {{1, 1}}, 1, true, 2, 32, 34},
};

START_TEST(is_exact_on_worked_examples) {
    ss_plan plan = plan_from(worked_examples[_i].plan);
    ss_settings settings = ss_settings_default();
    settings.return_home = worked_examples[_i].return_home;
    ss_map *map;
    ASSERT_OK(ss_outline_map_from_plan(&settings, &plan, &map));
    ss_point starts[] = {worked_examples[_i].starts[0], worked_examples[_i].starts[1]};
    ss_lower_bound bound = bound_of(map, starts, worked_examples[_i].robots);
    ck_assert_uint_eq(bound.cost.scans, worked_examples[_i].scans);
    ck_assert_double_eq_tol(bound.cost.travel, worked_examples[_i].travel, 1e-3);
    ck_assert_double_eq_tol(bound.makespan, worked_examples[_i].makespan, 1e-3);
    map->model->destroy(map);
    ss_plan_free(&plan);
}
END_TEST

/* Along a diagonal axis, the middles of walls line up with corners, up to rounding. */
START_TEST(holds_where_witnesses_lie_on_chords) {
    ss_plan plan =
        plan_from("POLYGON((-22 14, -18 14, -18 12, -16 12, -16 10, -14 10, -14 12, -12 12,"
                  "-12 10, -10 10, -10 14, -12 14, -12 16, -14 16, -14 18, -18 18, -18 16,"
                  "-22 16))");
    ss_point tour[] = {{-13.25, 16}, {-14, 15.81}, {-12, 14}};
    ss_settings settings = ss_settings_default();
    settings.metric = SS_METRIC_L2;
    settings.coverage = SS_COVERAGE_STITCHED;
    settings.return_home = false;
    ss_map *map;
    ASSERT_OK(ss_outline_map_from_plan(&settings, &plan, &map));
    ck_assert_double_le(bound_of(map, tour, 1).cost.travel,
                        ss_path_length(SS_METRIC_L2, &(ss_points){tour, 3, 0}));
    map->model->destroy(map);
    ss_plan_free(&plan);
}
END_TEST

START_TEST(rises_through_a_session_to_that_of_the_plan) {
    ss_plan plan = generated((ss_recipe){.seed = 3, .edges = 120, .holes = true});
    ss_settings settings = ss_settings_default();
    settings.strategy = SS_STRATEGY_FRONTIER;
    ss_planner *planner;
    ASSERT_OK(ss_planner_create(&settings, &planner, NULL));
    ASSERT_OK(ss_planner_join(planner, plan.start, NULL));
    ss_scan scan = {0};
    double bound = 0;
    int rises = 0;
    for (bool goes_on = true; goes_on;) {
        ss_decision decision = {0};
        ASSERT_OK(ss_planner_plan(planner, 0, &decision, NULL));
        ASSERT_OK(ss_planner_adopt(planner, 0, &decision));
        ck_assert_double_ge(decision.lower_bound, bound);
        rises += decision.lower_bound > bound;
        bound = decision.lower_bound;
        goes_on = decision.step.action == SS_ACTION_SCAN;
        if (goes_on) {
            ASSERT_OK(ss_visibility_scan(&plan, decision.step.point, &scan, NULL));
            ASSERT_OK(ss_planner_add_scan(planner, 0, &scan, NULL));
        }
        ss_decision_free(&decision);
    }
    ss_map *map;
    ASSERT_OK(ss_outline_map_from_plan(&settings, &plan, &map));
    ck_assert_int_ge(rises, 5);
    ck_assert_double_ge(bound, 0.98 * bound_of(map, &plan.start, 1).cost.total);
    ck_assert_double_le(bound, ss_planner_summary(planner).cost.total);
    map->model->destroy(map);
    ss_scan_free(&scan);
    ss_planner_destroy(planner);
    ss_plan_free(&plan);
}
END_TEST

TEST_SUITE(lower_bound) {
    tcase_add_test(tests, never_exceeds_the_optimum_at_any_step);
    tcase_add_test(tests, stays_below_known_tours_in_every_setting);
    tcase_add_test(tests, counts_on_a_robot_that_has_yet_to_scan);
    tcase_add_loop_test(tests, is_exact_on_worked_examples, 0, SS_COUNT_OF(worked_examples));
    tcase_add_test(tests, holds_where_witnesses_lie_on_chords);
    tcase_add_test(tests, rises_through_a_session_to_that_of_the_plan);
}
