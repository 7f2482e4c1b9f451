#include "tests/unit/planner/fleet.h"

#include "tests/unit/client/plans.h"

static ss_plan office(int seed, size_t edges) {
    return generated((ss_recipe){.seed = (uint64_t)seed, .edges = edges, .holes = seed % 2 == 1});
}

START_TEST(any_fleet_ends_complete_and_at_home) {
    static const size_t counts[] = {2, 3, 4, 8, 16, 2, 64};
    ss_plan plan = generated(varied_recipe(_i));
    fleet run = fleet_of(counts[_i % 7], _i % 4 == 3 ? SS_STRATEGY_FRONTIER : SS_STRATEGY_AUTO,
                         _i % 3 == 0 ? 1 : 10);
    run.death_after = _i % 3 == 1 ? run.count + (size_t)_i % 5 : 0;
    fleet_play(&run, &plan, SS_STATUS_COMPLETE);
    fleet_free(&run);
    ss_plan_free(&plan);
}

START_TEST(four_robots_split_the_work) {
    ss_plan plan = office(_i, 300);
    fleet alone = fleet_of(1, SS_STRATEGY_AUTO, 10), four = fleet_of(4, SS_STRATEGY_AUTO, 10);
    fleet_play(&alone, &plan, SS_STATUS_COMPLETE);
    fleet_play(&four, &plan, SS_STATUS_COMPLETE);
    ck_assert_double_lt(four.makespan, alone.makespan / 2);
    for (size_t i = 0; i < 4; i++) {
        ck_assert_uint_gt(8 * ss_planner_robot_cost(four.planner, i).scans, four.scanned.count);
    }
    fleet_free(&alone);
    fleet_free(&four);
    ss_plan_free(&plan);
}

START_TEST(no_robot_is_sent_after_work_that_is_under_way) {
    ss_plan plan = plan_from(U_SHAPE);
    plan.start = (ss_point){1, 1};
    fleet run = fleet_of(3, SS_STRATEGY_AUTO, 1);
    fleet_play(&run, &plan, SS_STATUS_COMPLETE);
    ck_assert_uint_eq(run.scanned.count, 3 + 1);
    fleet_free(&run);
    ss_plan_free(&plan);
}

START_TEST(robots_keep_to_the_floor_that_they_can_reach) {
    /* The slit in the middle lets the laser through, but not a body. */
    ss_plan plan = plan_from("POLYGON((0 0, 10 0, 10 0.9, 11 0.9, 11 0, 21 0, 21 6, 18 6, 18 2, 14 "
                             "2, 14 6, 11 6, 11 1.1, 10 1.1, 10 6, 7 6, 7 2, 3 2, 3 6, 0 6))");
    static const ss_point starts[] = {{1, 4}, {20, 4}, {2, 1}};
    fleet run = fleet_of(3, _i == 0 ? SS_STRATEGY_AUTO : SS_STRATEGY_FRONTIER, 1);
    run.starts = starts;
    run.settings.robot_radius = 0.3;
    run.settings.coverage = SS_COVERAGE_STITCHED;
    fleet_play(&run, &plan, SS_STATUS_COMPLETE);
    for (size_t leg = 0; leg < run.driven.count; leg += 2) {
        ck_assert((run.driven.items[leg].x < 10.5) == (run.driven.items[leg + 1].x < 10.5));
    }
    fleet_free(&run);
    ss_plan_free(&plan);
}

START_TEST(each_robot_has_its_own_budget) {
    ss_plan plan = office(_i, 200);
    fleet run = fleet_of(3, SS_STRATEGY_AUTO, 1);
    run.settings.budget = 25;
    run.settings.robot_radius = 0.1 * _i;
    fleet_play(&run, &plan, SS_STATUS_OUT_OF_BUDGET);
    for (size_t i = 0; i < 3; i++) {
        ck_assert_double_le(ss_planner_robot_cost(run.planner, i).total, 25);
    }
    ck_assert_double_gt(run.summary.cost.total, 2 * 25);
    fleet_free(&run);
    ss_plan_free(&plan);
}

TEST_SUITE(fleet) {
    tcase_add_loop_test(tests, any_fleet_ends_complete_and_at_home, 0, 28);
    tcase_add_loop_test(tests, four_robots_split_the_work, 0, 2);
    tcase_add_test(tests, no_robot_is_sent_after_work_that_is_under_way);
    tcase_add_loop_test(tests, robots_keep_to_the_floor_that_they_can_reach, 0, 2);
    tcase_add_loop_test(tests, each_robot_has_its_own_budget, 0, 3);
}
