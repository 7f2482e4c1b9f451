/* `auto` and `frontier` with one robot that is a point. */
#include "tests/unit/client/plans.h"
#include "tests/unit/planner/fleet.h"

static double cost_of(fleet run, const ss_plan *plan) {
    fleet_play(&run, plan, SS_STATUS_COMPLETE);
    double cost = run.summary.cost.total;
    ck_assert_double_le(run.summary.lower_bound, cost * (1 + 1e-9));
    for (size_t i = 0; i < run.scanned.count; i++) {
        for (size_t j = 0; j < i; j++) {
            ck_assert_msg(!ss_same(run.scanned.items[i], run.scanned.items[j]),
                          "scanned twice at one point");
        }
    }
    fleet_free(&run);
    return cost;
}

START_TEST(every_building_is_seen_whole) {
    static const double scan_costs[] = {0.01, 1, 10, 1000};
    ss_plan plan = generated(varied_recipe(_i));
    fleet run =
        fleet_of(1, _i % 7 == 6 ? SS_STRATEGY_FRONTIER : SS_STRATEGY_AUTO, scan_costs[_i % 4]);
    run.settings.metric = _i % 3 == 0 ? SS_METRIC_L2 : SS_METRIC_L1;
    run.settings.coverage = _i % 11 < 3 ? SS_COVERAGE_STITCHED : SS_COVERAGE_WHOLE_EDGES;
    run.settings.return_home = _i % 13 > 2;
    cost_of(run, &plan);
    ss_plan_free(&plan);
}

START_TEST(slanted_walls_are_seen_whole) {
    ss_plan plan = generated((ss_recipe){
        .family = (ss_family)(_i % SS_FAMILY_COUNT), .seed = (uint64_t)_i, .holes = true});
    /* A projective map keeps lines straight, and leaves no angle right. */
    double extent = ss_box_extent(ss_ring_box(&plan.rings.items[0]));
    ss_point origin = plan.start;
    plan.start = (ss_point){0, 0};
    for (size_t r = 0; r < plan.rings.count; r++) {
        for (size_t i = 0; i < plan.rings.items[r].count; i++) {
            ss_point point = ss_sub(plan.rings.items[r].items[i], origin);
            plan.rings.items[r].items[i] =
                ss_scale((ss_point){point.x + 0.3 * point.y, point.y},
                         1 / (1 + (0.3 * point.x + 0.2 * point.y) / extent));
        }
    }
    cost_of(fleet_of(1, SS_STRATEGY_AUTO, 1), &plan);
    ss_plan_free(&plan);
}

START_TEST(auto_beats_the_nearest_frontier) {
    double ratio = 1;
    for (uint64_t seed = 1; seed <= 3; seed++) {
        ss_plan plan = generated((ss_recipe){.seed = seed, .edges = 100, .holes = seed == 3});
        ratio *= cost_of(fleet_of(1, SS_STRATEGY_AUTO, 1), &plan) /
                 cost_of(fleet_of(1, SS_STRATEGY_FRONTIER, 1), &plan);
        ss_plan_free(&plan);
    }
    ck_assert_double_lt(cbrt(ratio), 0.9);
}

START_TEST(the_best_tour_of_a_u_is_found) {
    ss_plan plan = plan_from(U_SHAPE);
    plan.start = (ss_point){1, 1};
    ck_assert_double_eq_tol(cost_of(fleet_of(1, SS_STRATEGY_AUTO, 1), &plan), 14, 1e-6);
    ss_plan_free(&plan);
}

START_TEST(a_replayed_session_goes_on_the_same) {
    ss_plan plan = generated((ss_recipe){.seed = (uint64_t)_i, .edges = 80, .holes = _i % 2 == 1});
    fleet run = fleet_of(_i < 2 ? 1 : 3, SS_STRATEGY_AUTO, 1);
    run.is_resumed = true;
    fleet_play(&run, &plan, SS_STATUS_COMPLETE);
    fleet_free(&run);
    ss_plan_free(&plan);
}

TEST_SUITE(exploring) {
    tcase_add_loop_test(tests, every_building_is_seen_whole, 0, 120);
    tcase_add_loop_test(tests, slanted_walls_are_seen_whole, 0, 20);
    tcase_add_test(tests, auto_beats_the_nearest_frontier);
    tcase_add_test(tests, the_best_tour_of_a_u_is_found);
    tcase_add_loop_test(tests, a_replayed_session_goes_on_the_same, 0, 4);
}
