/* A robot with a body, fences, a budget or bad luck, and outline scans. */
#include "tests/unit/client/plans.h"
#include "tests/unit/planner/fleet.h"

/* A corridor around a block. */
#define LOOP "POLYGON((0 0, 12 0, 12 8, 0 8), (2 2, 2 6, 10 6, 10 2))"

static ss_plan plan;
static fleet run;

static void begin(const char *building, int index) {
    plan = building != NULL ? plan_from(building)
                            : generated((ss_recipe){
                                  .seed = (uint64_t)index, .edges = 100, .holes = index % 3 == 0});
    plan.start = building != NULL ? (ss_point){1, 1} : plan.start;
    run = fleet_of(1, index % 2 == 0 ? SS_STRATEGY_AUTO : SS_STRATEGY_FRONTIER, 1);
}

static void tear_down(void) {
    fleet_free(&run);
    ss_plan_free(&plan);
}

static double least_gap(const ss_points *ring) {
    double least = INFINITY;
    for (size_t leg = 0; leg < run.driven.count; leg += 2) {
        for (size_t i = 0; i < ring->count; i++) {
            least = ss_min(least, ss_segments_gap((ss_segment){run.driven.items[leg],
                                                               run.driven.items[leg + 1]},
                                                  ss_ring_edge(ring, i)));
        }
    }
    return least;
}

START_TEST(paths_keep_the_radius_from_walls) {
    begin(_i < 2 ? U_SHAPE : LOOP, _i);
    run.settings.robot_radius = 0.4;
    fleet_play(&run, &plan, SS_STATUS_COMPLETE);
    for (size_t r = 0; r < plan.rings.count; r++) {
        ck_assert_double_ge(least_gap(&plan.rings.items[r]), 0.4 - 1e-6);
    }
}

START_TEST(a_room_behind_a_slit_is_seen_from_the_slit) {
    begin("POLYGON((0 0, 6 0, 6 2.8, 6.2 2.8, 6.2 0, 10 0, 10 6, 6.2 6, 6.2 3.2, 6 3.2, 6 6, 0 6))",
          _i);
    run.settings.robot_radius = 0.3;
    fleet_play(&run, &plan, SS_STATUS_BLOCKED);
    ck_assert_double_gt(run.summary.progress.floor_area,
                        36 + 6); /* the cone from in front of the slit */
    ck_assert_uint_gt(run.summary.progress.open_edges, 0);
    ck_assert_uint_lt(run.scanned.count, 16);
}

START_TEST(the_area_bounds_the_work_and_the_paths) {
    static ss_point area[] = {{-1, -1}, {5, -1}, {5, 9}, {-1, 9}};
    begin(LOOP, _i);
    run.settings.area = (ss_points){area, 4, 4};
    fleet_play(&run, &plan, SS_STATUS_COMPLETE);
    ck_assert_uint_ge(run.scanned.count, 2);
    for (size_t i = 0; i < run.driven.count; i++) {
        ck_assert_double_le(run.driven.items[i].x, 5 + 1e-6);
    }
}

START_TEST(keep_out_is_driven_round) {
    static ss_point zone[] = {{5, -1}, {7, -1}, {7, 3}, {5, 3}};
    static ss_point core[] = {{5.001, -1}, {6.999, -1}, {6.999, 2.999}, {5.001, 2.999}};
    ss_points ring = {zone, 4, 4};
    begin(LOOP, _i);
    run.settings.keep_out = (ss_rings){&ring, 1, 1};
    fleet_play(&run, &plan, SS_STATUS_COMPLETE);
    ck_assert_double_gt(least_gap(&(ss_points){core, 4, 4}), 0);
}

START_TEST(a_blocked_corridor_is_reached_from_the_other_end) {
    begin(LOOP, _i);
    run.barrier = _i % 4 < 2 ? (ss_segment){{6, -1}, {6, 3}} : (ss_segment){{-1, 4}, {3, 4}};
    run.reports_own_position = _i >= 4;
    fleet_play(&run, &plan, SS_STATUS_COMPLETE);
    ck_assert_uint_le(run.blocked, 12);
}

START_TEST(an_unreachable_goal_is_given_up) {
    begin(U_SHAPE, _i);
    run.barrier = (ss_segment){{5, -1}, {5, 3}};
    run.reports_own_position = _i >= 2;
    fleet_play(&run, &plan, SS_STATUS_BLOCKED);
    ck_assert_uint_ge(run.blocked, 1);
    ck_assert_uint_le(run.blocked, 12);
    ck_assert_uint_gt(run.summary.progress.open_edges, 0);
}

START_TEST(a_robot_that_stops_short_still_sees_all) {
    begin(NULL, _i);
    run.shortfall = _i % 4 < 2 ? 0.03 : 1e-4;
    fleet_play(&run, &plan, SS_STATUS_COMPLETE);
}

START_TEST(a_robot_that_never_moves_is_given_up) {
    begin(U_SHAPE, _i);
    run.shortfall = INFINITY;
    fleet_play(&run, &plan, SS_STATUS_BLOCKED);
}

START_TEST(the_way_home_stays_within_the_budget) {
    begin(NULL, _i);
    run.settings.budget = 12 + 4 * _i;
    run.settings.robot_radius = _i % 4 < 2 ? 0 : 0.15;
    fleet_play(&run, &plan, SS_STATUS_OUT_OF_BUDGET);
    ck_assert_double_le(run.summary.cost.total, run.settings.budget);
    ck_assert_double_gt(run.summary.cost.total, run.settings.budget / 2);
}

START_TEST(stop_leads_home_at_once) {
    begin(NULL, _i);
    run.stop_after = 4;
    fleet_play(&run, &plan, SS_STATUS_STOPPED);
    ck_assert_uint_eq(run.scanned.count, 4);
}

static double share_short_of(double overlap) {
    double count = 0;
    for (size_t i = 1; i < run.overlaps.count; i++) {
        count += run.overlaps.items[i] < overlap;
    }
    return count / (double)run.overlaps.count;
}

START_TEST(min_overlap_makes_poor_overlaps_rare) {
    double shares[2] = {0};
    for (int i = 0; i < 8; i++) {
        if (i > 0) {
            tear_down();
        }
        begin(NULL, i / 2);
        run.settings.min_overlap = i % 2 * 0.5;
        fleet_play(&run, &plan, SS_STATUS_COMPLETE);
        shares[i % 2] += share_short_of(0.5);
    }
    ck_assert_double_lt(shares[1], shares[0] / 2);
}

START_TEST(an_overlap_that_cannot_be_kept_still_ends) {
    begin(LOOP, _i);
    run.settings.min_overlap = 0.9;
    fleet_play(&run, &plan, SS_STATUS_COMPLETE);
}

TEST_SUITE(confined) {
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_loop_test(tests, paths_keep_the_radius_from_walls, 0, 4);
    tcase_add_loop_test(tests, a_room_behind_a_slit_is_seen_from_the_slit, 0, 2);
    tcase_add_loop_test(tests, the_area_bounds_the_work_and_the_paths, 0, 2);
    tcase_add_loop_test(tests, keep_out_is_driven_round, 0, 2);
    tcase_add_loop_test(tests, a_blocked_corridor_is_reached_from_the_other_end, 0, 8);
    tcase_add_loop_test(tests, an_unreachable_goal_is_given_up, 0, 4);
    tcase_add_loop_test(tests, a_robot_that_stops_short_still_sees_all, 0, 12);
    tcase_add_loop_test(tests, a_robot_that_never_moves_is_given_up, 0, 2);
    tcase_add_loop_test(tests, the_way_home_stays_within_the_budget, 0, 8);
    tcase_add_loop_test(tests, stop_leads_home_at_once, 0, 2);
    tcase_add_test(tests, min_overlap_makes_poor_overlaps_rare);
    tcase_add_loop_test(tests, an_overlap_that_cannot_be_kept_still_ends, 0, 2);
}
