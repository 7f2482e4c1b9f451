#include "server/map/outline/outline_map.h"

#include "proto/geometry/visibility.h"
#include "tests/unit/client/plans.h"

static ss_settings settings;
static ss_map *map;
static ss_error error;
static double overlap;

static void set_up(void) {
    settings = ss_settings_default();
    ASSERT_OK(ss_outline_map_create(&settings, &map));
}

static void tear_down(void) {
    map->model->destroy(map);
}

static ss_code scan_in(const char *building, ss_point position) {
    ss_plan plan = plan_from(building);
    ss_scan scan = {0};
    ASSERT_OK(ss_visibility_scan(&plan, position, &scan, NULL));
    ss_code code = map->model->add_scan(map, &scan, &overlap, &error);
    ss_scan_free(&scan);
    ss_plan_free(&plan);
    return code;
}

static void assert_progress(double area, size_t whole, size_t open) {
    ss_progress progress = map->model->progress(map);
    ck_assert_double_eq_tol(progress.floor_area, area, 1e-9);
    ck_assert_uint_eq(progress.walls_whole, whole);
    ck_assert_uint_eq(progress.open_edges, open);
}

START_TEST(scans_add_up_to_the_building) {
    ASSERT_OK(scan_in(U_SHAPE, (ss_point){1, 1}));
    assert_progress(32.75, 5, 1);
    ck_assert_double_eq(overlap, 0);
    ASSERT_OK(scan_in(U_SHAPE, (ss_point){9, 1}));
    assert_progress(44, 8, 0);
    ck_assert_double_eq_tol(overlap, 19 / 29.5, 1e-9);
    ck_assert(ss_outline_map_is_complete(ss_map_as_outline(map)));
}

START_TEST(a_wall_seen_in_pieces_is_not_whole) {
    const char *hall = "POLYGON((0 0, 10 0, 10 4, 0 4), (4 1, 4 3, 6 3, 6 1))";
    ss_point eyes[] = {{1, 2}, {9, 2}, {5, 3}, {5, 0.5}};
    for (size_t i = 0; i < 2; i++) {
        ASSERT_OK(scan_in(hall, eyes[i]));
    }
    ck_assert_uint_eq(map->model->progress(map).walls_whole, 4);
    for (size_t i = 2; i < 4; i++) {
        ASSERT_OK(scan_in(hall, eyes[i]));
    }
    assert_progress(36, 8, 0);
}

START_TEST(a_contradiction_changes_nothing) {
    static const char *const others[] = {
        "POLYGON((0 0, 10 0, 10 6, 0 6))", /* floor where a wall was */
        "POLYGON((0 0, 2 0, 2 6, 0 6))",   /* a wall where floor was */
    };
    ASSERT_OK(scan_in(U_SHAPE, (ss_point){1, 1}));
    ck_assert_int_eq(scan_in(others[_i], (ss_point){1, 1}), SS_CONTRADICTORY_SCAN);
    ck_assert_str_eq(error.pointer, "/outline");
    assert_progress(32.75, 5, 1);
}

START_TEST(an_outline_must_be_visible_from_its_position) {
    static ss_point square[] = {{0, 0}, {4, 0}, {4, 4}, {0, 4}};
    static ss_point bow_tie[] = {{0, 0}, {4, 4}, {4, 0}, {0, 4}};
    static ss_point bent[] = {{0, 0}, {4, 0}, {4, 4}, {3, 4}, {3, 1}, {0, 1}};
    ss_scan scans[] = {{.position = {5, 5}, .outline = {square, 4, 4}},
                       {.position = {1, 2}, .outline = {bow_tie, 4, 4}},
                       {.position = {0.5, 0.5}, .outline = {bent, 6, 6}},
                       {.position = {1, 0}, .outline = {square, 2, 2}}};
    ck_assert_int_eq(map->model->add_scan(map, &scans[_i], &overlap, &error), SS_INVALID_SCAN);
    assert_progress(0, 0, 0);
}

START_TEST(too_many_open_edges_are_refused) {
    static ss_point square[] = {{0, 0}, {4, 0}, {4, 4}, {0, 4}};
    static int open[SS_MAX_OPEN_EDGES + 1];
    ss_scan scan = {{1, 1}, {square, 4, 4}, .open = {open, SS_COUNT_OF(open), 0}};
    ck_assert_int_eq(map->model->add_scan(map, &scan, &overlap, &error), SS_LIMIT_EXCEEDED);
    ck_assert_str_eq(error.pointer, "/open");
}

START_TEST(routes_bend_at_corners_and_stay_on_seen_floor) {
    ss_point from = {1, 5}, to = {9, 5};
    ss_points path = {0};
    ASSERT_OK(scan_in(U_SHAPE, (ss_point){1, 1}));
    ASSERT_OK(ss_map_route(map, from, to, &path));
    ck_assert_uint_eq(path.count, 0);
    ASSERT_OK(scan_in(U_SHAPE, (ss_point){9, 1}));
    ASSERT_OK(ss_map_route(map, from, to, &path));
    ck_assert_uint_eq(path.count, 4);
    ck_assert_double_eq(ss_path_length(SS_METRIC_L1, &path), 14);
    SS_FREE(&path);
}

START_TEST(a_body_steps_off_the_wall_that_it_stands_on) {
    settings.robot_radius = 0.3;
    ss_points path = {0};
    ASSERT_OK(scan_in(U_SHAPE, (ss_point){1, 1}));
    ASSERT_OK(scan_in(U_SHAPE, (ss_point){9, 1}));
    ASSERT_OK(ss_map_route(map, (ss_point){3, 5.5}, (ss_point){9, 5}, &path));
    ck_assert_uint_ge(path.count, 4);
    for (size_t i = 1; i < path.count; i++) {
        ck_assert_double_ge(
            ss_segment_distance((ss_segment){path.items[i - 1], path.items[i]}, (ss_point){3, 2}),
            0.3 - 1e-6);
    }
    SS_FREE(&path);
}

TEST_SUITE(outline_map) {
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, scans_add_up_to_the_building);
    tcase_add_test(tests, a_wall_seen_in_pieces_is_not_whole);
    tcase_add_loop_test(tests, a_contradiction_changes_nothing, 0, 2);
    tcase_add_loop_test(tests, an_outline_must_be_visible_from_its_position, 0, 4);
    tcase_add_test(tests, too_many_open_edges_are_refused);
    tcase_add_test(tests, routes_bend_at_corners_and_stay_on_seen_floor);
    tcase_add_test(tests, a_body_steps_off_the_wall_that_it_stands_on);
}
