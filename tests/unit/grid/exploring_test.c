/* Whole sessions with range scans. A loop test runs `auto` at even indices, `frontier` at odd. */
#include "tests/unit/grid/world.h"

static const ss_box all_offices = {{0, 0}, {12, 8}};
static const ss_point corridor = {1, 1};

static ss_settings settings_for(int index, double fov_degrees, double range) {
    ss_settings settings = laser_settings(fov_degrees, range);
    settings.strategy = index % 2 == 0 ? SS_STRATEGY_AUTO : SS_STRATEGY_FRONTIER;
    return settings;
}

static void expect_end(trip *run, ss_status status, ss_point home) {
    ck_assert_int_eq(explore(run), status);
    ck_assert(ss_same(run->position, home));
}

static void take_steps(trip *run, int count) {
    for (int i = 0; i < count; i++) {
        plan_step(run);
        ck_assert(carry_out_step(run));
    }
}

START_TEST(complete_means_that_every_room_is_seen) {
    world place = offices();
    add_box(&place, 5, 5, 5.2, 5.2);
    trip run = begin_trip(&place, settings_for(_i, 360, _i < 2 ? 12 : 3), corridor);
    expect_end(&run, SS_STATUS_COMPLETE, corridor);
    ck_assert_double_ge(share_seen(&run, all_offices), 0.99);
    ck_assert_uint_eq(ss_planner_summary(run.planner).progress.open_edges, 0);
    ck_assert_uint_eq(run.bumps, 0);
    ck_assert_double_ge(run.least_clearance, RADIUS - 0.02);
    ck_assert_uint_le(run.legs, 3 * run.stops.count + 3);
    end_trip(&run);
}
END_TEST

START_TEST(a_narrow_laser_does_not_stop_early) {
    world place = offices();
    /* The first scan faces east: from the second start, a wall is all that it sees. */
    ss_point start = _i < 2 ? corridor : (ss_point){11.79, 0.21};
    trip run = begin_trip(&place, settings_for(_i, 70, 5), start);
    expect_end(&run, SS_STATUS_COMPLETE, start);
    ck_assert_double_ge(share_seen(&run, all_offices), 0.98);
    ck_assert_uint_eq(run.bumps, 0);
    end_trip(&run);
}
END_TEST

START_TEST(a_robot_without_a_body_looks_round_too) {
    world place = {0};
    add_box(&place, 0, 0, 4, 3);
    ss_settings settings = settings_for(_i, 90, 5);
    settings.robot_radius = 0;
    trip run = begin_trip(&place, settings, (ss_point){3.95, 1.5});
    expect_end(&run, SS_STATUS_COMPLETE, (ss_point){3.95, 1.5});
    ck_assert_double_ge(share_seen(&run, (ss_box){{0, 0}, {4, 3}}), 0.98);
    end_trip(&run);
}
END_TEST

START_TEST(no_goal_is_under_the_wheels_of_a_robot_that_stops_short) {
    world place = offices();
    trip run = begin_trip(&place, settings_for(_i, 360, 12), corridor);
    run.stops_short = 0.3;
    take_steps(&run, 1);
    do {
        ck_assert_uint_lt(run.stops.count, 30);
        plan_step(&run);
        ck_assert(run.decision.step.action == SS_ACTION_FINISH ||
                  ss_distance(run.decision.step.point, run.position) > 0.15);
    } while (carry_out_step(&run));
    ck_assert_double_ge(share_seen(&run, all_offices), 0.98);
    end_trip(&run);
}
END_TEST

START_TEST(the_robot_does_not_pace_at_a_junction) {
    world place = {0};
    add_box(&place, -15, -15, 15, 15);
    for (int i = 0; i < 4; i++) {
        double x = i % 2 == 0 ? 1 : -1, y = i < 2 ? 1 : -1;
        add_box(&place, x, y, 15 * x, 15 * y);
    }
    trip run = begin_trip(&place, settings_for(_i, 360, 4), (ss_point){0, 0});
    expect_end(&run, SS_STATUS_COMPLETE, (ss_point){0, 0});
    /* Driving to the end of each arm and back takes 120 m. */
    ck_assert_double_le(ss_planner_summary(run.planner).cost.travel, 130);
    end_trip(&run);
}
END_TEST

START_TEST(a_glass_door_is_not_tried_for_ever) {
    world place = offices();
    add_wall(&place, GLASS, 5.5, 2, 6.5, 2);
    trip run = begin_trip(&place, settings_for(_i, 360, 12), corridor);
    expect_end(&run, SS_STATUS_BLOCKED, corridor);
    ck_assert_uint_ge(run.bumps, 1);
    ck_assert_uint_le(run.bumps, 5);
    ck_assert_uint_gt(ss_planner_summary(run.planner).progress.open_edges, 0);
    ck_assert_double_ge(share_seen(&run, (ss_box){{8.2, 0}, {12, 8}}), 0.99);
    ck_assert_double_ge(share_seen(&run, (ss_box){{4.2, 2.2}, {7.8, 8}}), 0.7);
    end_trip(&run);
}
END_TEST

START_TEST(a_wall_that_never_answers_is_not_scanned_for_ever) {
    world place = {0};
    add_box(&place, 0, 0, 6, 4);
    place.materials[1] = BLACK;
    trip run = begin_trip(&place, settings_for(_i, 360, 12), corridor);
    expect_end(&run, SS_STATUS_BLOCKED, corridor);
    ck_assert_uint_le(run.stops.count, 30);
    ck_assert_uint_eq(run.bumps, 0);
    end_trip(&run);
}
END_TEST

START_TEST(a_gap_under_min_gap_keeps_no_session_alive) {
    world place = {0};
    add_box(&place, 0, 0, 8, 4);
    add_box(&place, 4, 0, 4.1, 1.82);
    add_box(&place, 4, 2.18, 4.1, 4);
    ss_settings settings = settings_for(_i, 360, 12);
    settings.min_gap = _i < 2 ? 0 : 0.25;
    trip run = begin_trip(&place, settings, (ss_point){2, 2});
    expect_end(&run, _i < 2 ? SS_STATUS_COMPLETE : SS_STATUS_BLOCKED, (ss_point){2, 2});
    ck_assert(_i >= 2 || run.stops.count == 1);
    ck_assert_double_ge(share_seen(&run, (ss_box){{4, 0}, {8, 4}}), _i < 2 ? 0.1 : 0.5);
    ck_assert_double_lt(run.roamed.high.x, 4);
    end_trip(&run);
}
END_TEST

START_TEST(the_robot_stays_in_its_area) {
    world place = offices();
    ss_settings settings = settings_for(_i, 360, 12);
    ss_point ring[] = {{-1, -1}, {7, -1}, {7, 9}, {-1, 9}};
    settings.area = (ss_points){ring, 4, 4};
    trip run = begin_trip(&place, settings, corridor);
    expect_end(&run, SS_STATUS_COMPLETE, corridor);
    ck_assert_double_le(run.roamed.high.x, 7 - RADIUS);
    ck_assert_double_ge(share_seen(&run, (ss_box){{0, 0}, {7, 8}}), 0.99);
    end_trip(&run);
}
END_TEST

START_TEST(a_keep_out_ring_thinner_than_a_cell_bars_the_way) {
    world place = offices();
    ss_settings settings = settings_for(_i, 360, 12);
    ss_point corners[] = {{8.005, -1}, {8.015, -1}, {8.015, 3}, {8.005, 3}};
    ss_points ring = {corners, 4, 4};
    settings.keep_out = (ss_rings){&ring, 1, 1};
    trip run = begin_trip(&place, settings, corridor);
    expect_end(&run, SS_STATUS_BLOCKED, corridor);
    ck_assert_double_le(run.roamed.high.x, 8.005 - RADIUS);
    end_trip(&run);
}
END_TEST

START_TEST(the_budget_includes_the_way_home) {
    world place = offices();
    ss_settings settings = settings_for(_i, 360, 12);
    settings.budget = 45;
    trip run = begin_trip(&place, settings, corridor);
    expect_end(&run, SS_STATUS_OUT_OF_BUDGET, corridor);
    ck_assert_uint_ge(run.stops.count, 2);
    ck_assert_double_le(ss_planner_summary(run.planner).cost.total, 45);
    end_trip(&run);
}
END_TEST

/* Someone stands in the first room's door, behind the robot: seen by one scan, or only bumped. */
START_TEST(a_passer_by_does_not_cut_off_the_way_home) {
    world place = offices();
    ss_point home = {3.4, 7};
    trip run = begin_trip(&place, settings_for(_i, 360, 12), home);
    while (run.position.y > 1.6) {
        take_steps(&run, 1);
    }
    size_t walls = place.count;
    add_wall(&place, _i < 2 ? SOLID : GLASS, 1.8, 2.1, 2.2, 2.1);
    if (_i < 2) {
        ss_scan scan = take_scan(&place, run.settings.sensor, run.position = (ss_point){2, 1}, 0);
        ASSERT_OK(ss_planner_add_scan(run.planner, 0, &scan, NULL));
        ss_scan_free(&scan);
    }
    while (_i >= 2 && run.bumps == 0) {
        take_steps(&run, 1);
    }
    place.count = walls;
    expect_end(&run, SS_STATUS_COMPLETE, home);
    end_trip(&run);
}
END_TEST

/* The robot has looked into the first room, and then finds its door shut: for a while, or for good.
 */
START_TEST(a_room_behind_a_door_that_was_shut_is_not_forgotten) {
    world place = offices();
    ss_point home = {2, 0.6};
    trip run = begin_trip(&place, settings_for(_i, 360, 12), home);
    take_steps(&run, 1);
    add_wall(&place, SOLID, 1.5, 2.05, 2.5, 2.05);
    ss_scan scan = take_scan(&place, run.settings.sensor, run.position = (ss_point){2, 1.2}, 0);
    ASSERT_OK(ss_planner_add_scan(run.planner, 0, &scan, NULL));
    ss_scan_free(&scan);
    bool for_good = _i >= 2;
    while (!for_good && run.position.x < 9) {
        take_steps(&run, 1);
    }
    place.count -= !for_good;
    expect_end(&run, for_good ? SS_STATUS_BLOCKED : SS_STATUS_COMPLETE, home);
    ck_assert(for_good || share_seen(&run, all_offices) >= 0.99);
    ck_assert_uint_eq(run.bumps, 0);
    end_trip(&run);
}
END_TEST

START_TEST(a_stopped_robot_drives_home_and_the_rest_is_on_the_map) {
    world place = offices();
    trip run = begin_trip(&place, settings_for(_i, 360, 12), corridor);
    take_steps(&run, 2);
    ss_planner_stop(run.planner);
    expect_end(&run, SS_STATUS_STOPPED, corridor);
    ck_assert_uint_eq(run.stops.count, 2);
    ss_drawing drawing = {0};
    ASSERT_OK(ss_planner_draw(run.planner, &drawing));
    ck_assert_uint_gt(drawing.open_edges.count, 0);
    ss_drawing_free(&drawing);
    end_trip(&run);
}
END_TEST

START_TEST(scans_keep_the_overlap_asked_for) {
    double least[2] = {1, 1};
    for (int asked = 0; asked < 2; asked++) {
        world place = offices();
        ss_settings settings = settings_for(_i, 360, 12);
        settings.min_overlap = 0.5 * asked;
        trip run = begin_trip(&place, settings, corridor);
        take_steps(&run, 1);
        for (plan_step(&run); carry_out_step(&run); plan_step(&run)) {
            least[asked] = ss_min(least[asked], ss_planner_summary(run.planner).overlap);
        }
        ck_assert_double_ge(share_seen(&run, all_offices), 0.99);
        end_trip(&run);
    }
    ck_assert_double_lt(least[0], 0.5);
    ck_assert_double_ge(least[1], 0.5);
}
END_TEST

/* The second planner gets the reports and the decisions, as after a reboot, and plans only now and
 * then. Each time it must choose what the first one does. */
START_TEST(a_resumed_session_plans_the_same_goals) {
    world place = offices(), same_place = offices();
    trip run = begin_trip(&place, settings_for(_i, 180, 6), corridor);
    trip resumed = begin_trip(&same_place, run.settings, corridor);
    do {
        plan_step(&run);
        if (run.stops.count % 4 == 3) {
            plan_step(&resumed);
            const ss_step *step = &run.decision.step, *again = &resumed.decision.step;
            ck_assert(ss_same(step->point, again->point) && step->heading == again->heading);
            ck_assert_uint_eq(step->path.count, again->path.count);
        } else {
            ASSERT_OK(ss_planner_adopt(resumed.planner, 0, &run.decision));
        }
        ss_decision own = resumed.decision;
        resumed.decision = run.decision;
        carry_out_step(&resumed);
        resumed.decision = own;
    } while (carry_out_step(&run));
    ck_assert_uint_gt(run.stops.count, 4);
    end_trip(&run);
    end_trip(&resumed);
}
END_TEST

START_TEST(a_goal_does_not_change_and_progress_is_reported) {
    world place = offices();
    trip run = begin_trip(&place, settings_for(_i, 360, 12), corridor);
    for (int i = 0; i < 4; i++) {
        double area = ss_planner_summary(run.planner).progress.floor_area;
        ss_decision first = {0};
        ASSERT_OK(ss_planner_plan(run.planner, 0, &first, NULL));
        take_steps(&run, 1);
        ck_assert(ss_same(first.step.point, run.position));
        ck_assert_double_gt(ss_planner_summary(run.planner).progress.floor_area, area);
        ss_decision_free(&first);
    }
    end_trip(&run);
}
END_TEST

START_TEST(a_scan_on_unseen_floor_is_taken_where_it_is) {
    world place = offices();
    trip run = begin_trip(&place, settings_for(_i, 360, 12), corridor);
    take_steps(&run, 1);
    run.position = (ss_point){11, 7};
    ck_assert_int_eq(mapped_cell(&run, run.position), SS_CELL_UNKNOWN);
    ss_scan scan = take_scan(&place, run.settings.sensor, run.position, 1);
    ASSERT_OK(ss_planner_add_scan(run.planner, 0, &scan, NULL));
    ss_scan_free(&scan);
    expect_end(&run, SS_STATUS_COMPLETE, corridor);
    end_trip(&run);
}
END_TEST

START_TEST(a_second_robot_counts_on_the_scan_under_way) {
    world place = {0};
    add_box(&place, -20, -1, 20, 1);
    trip run = begin_trip(&place, settings_for(_i, 360, 6), (ss_point){0, 0});
    ASSERT_OK(ss_planner_join(run.planner, (ss_point){0, 0}, NULL));
    for (run.robot = 0; run.robot < 2; run.robot++) {
        take_steps(&run, 1);
    }
    double goals[2];
    for (run.robot = 0; run.robot < 2; run.robot++) {
        plan_step(&run);
        goals[run.robot] = run.decision.step.point.x;
    }
    ck_assert_double_lt(goals[0] * goals[1], -4);
    end_trip(&run);
}
END_TEST

/* Without the cap on a step's work, this takes minutes. */
START_TEST(a_long_laser_in_an_open_yard_gets_a_far_goal) {
    world place = {0};
    trip run = begin_trip(&place, settings_for(0, 360, 100), corridor);
    take_steps(&run, 1);
    plan_step(&run);
    ck_assert_double_gt(ss_distance(run.decision.step.point, corridor), 50);
    end_trip(&run);
}
END_TEST

TEST_SUITE(grid_exploring) {
    tcase_add_test(tests, a_long_laser_in_an_open_yard_gets_a_far_goal);
    tcase_add_loop_test(tests, complete_means_that_every_room_is_seen, 0, 4);
    tcase_add_loop_test(tests, a_narrow_laser_does_not_stop_early, 0, 4);
    tcase_add_loop_test(tests, a_robot_without_a_body_looks_round_too, 0, 2);
    tcase_add_loop_test(tests, no_goal_is_under_the_wheels_of_a_robot_that_stops_short, 0, 2);
    tcase_add_loop_test(tests, the_robot_does_not_pace_at_a_junction, 0, 2);
    tcase_add_loop_test(tests, a_glass_door_is_not_tried_for_ever, 0, 2);
    tcase_add_loop_test(tests, a_wall_that_never_answers_is_not_scanned_for_ever, 0, 2);
    tcase_add_loop_test(tests, a_gap_under_min_gap_keeps_no_session_alive, 0, 4);
    tcase_add_loop_test(tests, the_robot_stays_in_its_area, 0, 2);
    tcase_add_loop_test(tests, a_keep_out_ring_thinner_than_a_cell_bars_the_way, 0, 2);
    tcase_add_loop_test(tests, the_budget_includes_the_way_home, 0, 2);
    tcase_add_loop_test(tests, a_passer_by_does_not_cut_off_the_way_home, 0, 4);
    tcase_add_loop_test(tests, a_room_behind_a_door_that_was_shut_is_not_forgotten, 0, 4);
    tcase_add_loop_test(tests, a_stopped_robot_drives_home_and_the_rest_is_on_the_map, 0, 2);
    tcase_add_loop_test(tests, scans_keep_the_overlap_asked_for, 0, 2);
    tcase_add_loop_test(tests, a_resumed_session_plans_the_same_goals, 0, 2);
    tcase_add_loop_test(tests, a_goal_does_not_change_and_progress_is_reported, 0, 2);
    tcase_add_loop_test(tests, a_scan_on_unseen_floor_is_taken_where_it_is, 0, 2);
    tcase_add_loop_test(tests, a_second_robot_counts_on_the_scan_under_way, 0, 2);
}
