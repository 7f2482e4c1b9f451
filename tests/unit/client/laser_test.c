#include "client/formats/carmen.h"
#include "client/sim/world.h"
#include "tests/unit/client/plans.h"

static ss_plan plan;
static ss_ros_map map;
static ss_settings settings;
static ss_world *world;

static ss_code begin_with(ss_robot_model model, ss_point start, double yaw) {
    plan = plan_from(U_SHAPE);
    settings = ss_settings_default();
    settings.sensor = (ss_sensor){SS_SENSOR_RANGES, 5, 2 * SS_PI};
    ASSERT_OK(ss_ros_map_of_plan(&plan, 0.025, &map, NULL));
    map.yaw = yaw;
    model.beams_per_degree = 1;
    model.body_radius = 0.2;
    return ss_laser_world(&map, &(ss_points){.items = &start, .count = !isnan(start.x)}, &settings,
                          model, &world, NULL);
}

static ss_code begin(ss_point start, double yaw) {
    return begin_with((ss_robot_model){0}, start, yaw);
}

static void end(void) {
    if (world != NULL) {
        world->destroy(world);
    }
    ss_ros_map_free(&map);
    ss_plan_free(&plan);
    world = NULL;
}

static const double *ranges_from(ss_point position, double heading) {
    const ss_scan *scan = NULL;
    ss_step step = {.has_heading = true, .heading = heading};
    ASSERT_OK(world->scan(world, position, &step, &scan, NULL));
    ck_assert_uint_eq(scan->laser.ranges.count, 360);
    return scan->laser.ranges.items;
}

START_TEST(beams_end_at_walls_or_at_the_range) {
    ASSERT_OK(begin((ss_point){1, 1.5}, 0));
    const double *ranges = ranges_from(world->start, 0);
    ck_assert_double_eq_tol(ranges[0], 1, 1e-3);
    ck_assert_double_eq_tol(ranges[90], 1.5, 1e-3);
    ck_assert_double_infinite(ranges[180]);
    ck_assert_double_eq_tol(ranges[225], 2 * sqrt(2), 1e-3);
    ck_assert_double_eq_tol(ranges[270], 4.5, 1e-3);
}
END_TEST

/* Beam 30 meets the wall x = 0 at a slant. */
START_TEST(only_a_stop_error_is_reported) {
    const ss_robot_model models[] = {
        {.stop_error = 0.05}, {.pose_error = 0.05}, {.heading_error = 0.05}};
    ASSERT_OK(begin_with(models[_i], (ss_point){1, 1.5}, 0));
    double moved = 0, unexplained = 0;
    for (int i = 0; i < 30; i++) {
        const ss_scan *scan = NULL;
        ASSERT_OK(world->scan(world, world->start, &(ss_step){.has_heading = true}, &scan, NULL));
        double west = scan->laser.ranges.items[30] * cos(SS_PI / 6);
        moved = ss_max(moved, fabs(scan->position.x - 1));
        unexplained = ss_max(unexplained, fabs(west - scan->position.x));
    }
    ck_assert_double_eq_tol(moved, _i == 0 ? 0.04 : 0, 0.011);
    ck_assert_double_eq_tol(unexplained, _i == 0 ? 0 : 0.035, 0.016);
}
END_TEST

START_TEST(a_map_is_turned_by_its_yaw) {
    ASSERT_OK(begin((ss_point){-1.6, 1}, SS_PI / 2));
    ck_assert_double_eq_tol(ranges_from(world->start, 0)[0], 4.5, 1e-3);
}
END_TEST

START_TEST(a_robot_stops_short_of_a_wall) {
    ASSERT_OK(begin((ss_point){1, 1}, 0));
    ss_point corners[] = {{1, 1}, {1, 4}, {9, 4}};
    ss_step step = {.point = corners[2], .path = {.items = corners, .count = 3}};
    ss_drive drive;
    ASSERT_OK(world->drive(world, world->start, &step, &drive, NULL));
    ck_assert(drive.blocked);
    ck_assert_double_eq_tol(drive.at.x, 2.85, 0.03);
    ck_assert_double_eq_tol(drive.position.x, 2.65, 0.03);
    ck_assert_double_eq_tol(drive.travel, 3 + 1.65, 0.03);
}
END_TEST

START_TEST(coverage_counts_the_drivable_floor) {
    ASSERT_OK(begin((ss_point){NAN, NAN}, 0));
    double coverage = 0;
    (void)ranges_from((ss_point){1.5, 2}, 0);
    ck_assert_int_eq(world->check_coverage(world, &coverage, NULL), SS_RULE_BROKEN);
    ck_assert_double_eq_tol(coverage, 0.55, 0.05);
    (void)ranges_from((ss_point){8.5, 2}, 0);
    ASSERT_OK(world->check_coverage(world, &coverage, NULL));
}
END_TEST

START_TEST(far_floor_between_beams_counts_as_seen) {
    plan = plan_from("POLYGON((0 0, 12 0, 12 6, 0 6))");
    settings = ss_settings_default();
    settings.sensor = (ss_sensor){SS_SENSOR_RANGES, 15, 2 * SS_PI};
    ASSERT_OK(ss_ros_map_of_plan(&plan, 0.025, &map, NULL));
    ss_robot_model sparse = {.beams_per_degree = 1, .body_radius = 0.2};
    ASSERT_OK(ss_laser_world(&map, &(ss_points){0}, &settings, sparse, &world, NULL));
    (void)ranges_from((ss_point){1, 1}, 0);
    double coverage = 0;
    ASSERT_OK(world->check_coverage(world, &coverage, NULL));
    ck_assert_double_gt(coverage, 0.999);
}
END_TEST

START_TEST(a_start_without_room_is_refused) {
    ck_assert_int_eq(begin((ss_point){0.05, 1}, 0), SS_INVALID_PLAN);
}
END_TEST

START_TEST(carmen_lines_become_scans) {
    char old_style[] = "# a log\nPARAM robot_front_laser_max 50 0 host 0\nODOM 0 0 0 0 0 0\n"
                       "FLASER 3 1.5 81.9 2 4 5 0.5 4 5 0.5 1.0 host 1.0\n";
    char new_style[] = "ROBOTLASER1 0 -1.5707963 3.1415927 1.5707963 81.9 0.05 0 3 1.5 81.9 2 1 7 "
                       "4 5 0.5 3 5 0.5 0 0 0 0 0 1.0 host 1.0\n";
    ss_scans scans = {0};
    ASSERT_OK(ss_carmen_parse(_i == 0 ? old_style : new_style, &scans, NULL));
    ck_assert_uint_eq(scans.count, 1);
    const ss_scan *scan = &scans.items[0];
    ck_assert(ss_same(scan->position, (ss_point){4, 5}) && scan->heading == 0.5);
    ck_assert_double_eq_tol(scan->laser.angle_min, -SS_PI / 2, 1e-6);
    ck_assert_double_eq_tol(scan->laser.angle_increment, SS_PI / 2, 1e-6);
    ck_assert_double_eq(scan->laser.ranges.items[0], 1.5);
    ck_assert_double_nan(scan->laser.ranges.items[1]);
    ss_scans_free(&scans);
}
END_TEST

START_TEST(a_short_carmen_line_is_named) {
    char text[] = "ODOM 0 0 0\nFLASER 3 1.5 2\n";
    ss_scans scans = {0};
    ss_error error = {0};
    ck_assert_int_eq(ss_carmen_parse(text, &scans, &error), SS_INVALID_LOG);
    ck_assert_ptr_nonnull(strstr(error.detail, "line 2"));
    ss_scans_free(&scans);
}
END_TEST

TEST_SUITE(laser) {
    tcase_add_checked_fixture(tests, NULL, end);
    tcase_add_test(tests, beams_end_at_walls_or_at_the_range);
    tcase_add_loop_test(tests, only_a_stop_error_is_reported, 0, 3);
    tcase_add_test(tests, a_map_is_turned_by_its_yaw);
    tcase_add_test(tests, a_robot_stops_short_of_a_wall);
    tcase_add_test(tests, coverage_counts_the_drivable_floor);
    tcase_add_test(tests, far_floor_between_beams_counts_as_seen);
    tcase_add_test(tests, a_start_without_room_is_refused);
    tcase_add_loop_test(tests, carmen_lines_become_scans, 0, 2);
    tcase_add_test(tests, a_short_carmen_line_is_named);
}
