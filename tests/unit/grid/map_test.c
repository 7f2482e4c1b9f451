/* The grid, through the interface that every map model has. */
#include "server/map/grid/grid_map.h"
#include "tests/unit/grid/world.h"

static ss_settings settings;
static ss_map *map;
static world place;

static void create_map(void) {
    ASSERT_OK(ss_grid_check_settings(&settings, NULL));
    ASSERT_OK(ss_grid_map_create(&settings, &map));
}

static void set_up(void) {
    settings = laser_settings(360, 12);
    place = (world){0};
    create_map();
}

static void tear_down(void) {
    map->model->destroy(map);
}

static void restart(void) {
    tear_down();
    create_map();
}

static double add(ss_scan scan) {
    double overlap;
    ASSERT_OK(map->model->add_scan(map, &scan, &overlap, NULL));
    ss_scan_free(&scan);
    return overlap;
}

static ss_scan scan_at(double x, double y) {
    return take_scan(&place, settings.sensor, (ss_point){x, y}, 0.3);
}

static ss_raster rasterize(void) {
    ss_raster raster = {0};
    ASSERT_OK(map->model->rasterize(map, &raster, NULL));
    return raster;
}

static size_t count_cells(ss_cell kind, ss_box box) {
    ss_raster raster = rasterize();
    size_t count = 0;
    for (size_t i = 0; i < raster.cells.count; i++) {
        size_t row = i / raster.columns, column = i % raster.columns;
        ss_point centre = ss_step_from(
            raster.origin, (ss_point){(double)column + 0.5, (double)row + 0.5}, raster.resolution);
        count += raster.cells.items[i] == kind && ss_box_holds(box, centre);
    }
    SS_FREE(&raster.cells);
    return count;
}

static bool is_drivable(double x1, double y1, double x2, double y2) {
    return map->model->is_drivable(map, (ss_point){x1, y1}, (ss_point){x2, y2});
}

static ss_point random_point(void) {
    double x = 12 * ss_random_unit(&place.random);
    return (ss_point){x, 8 * ss_random_unit(&place.random)};
}

START_TEST(one_scan_with_dropouts_closes_a_room_at_any_resolution) {
    settings.resolution = (double[]){0.02, 0.05, 0.1}[_i];
    restart();
    add_box(&place, -3, -2, 3, 2);
    add(scan_at(0.5, 0.2));
    ss_progress progress = map->model->progress(map);
    ck_assert_uint_eq(progress.open_edges, 0);
    ck_assert_double_eq_tol(progress.floor_area, 24, 25 * settings.resolution);
    ck_assert_uint_eq(count_cells(SS_CELL_UNKNOWN, (ss_box){{-2.8, -1.8}, {2.8, 1.8}}), 0);
}
END_TEST

START_TEST(a_clockwise_scan_gives_the_same_map) {
    place = offices();
    add(scan_at(2, 1));
    ss_raster expected = rasterize();
    restart();
    place = offices();
    ss_scan scan = scan_at(2, 1);
    ss_doubles *ranges = &scan.laser.ranges;
    for (size_t i = 0, j = ranges->count - 1; i < j; i++, j--) {
        double first = ranges->items[i];
        ranges->items[i] = ranges->items[j];
        ranges->items[j] = first;
    }
    scan.laser.angle_min += (double)(ranges->count - 1) * scan.laser.angle_increment;
    scan.laser.angle_increment *= -1;
    add(scan);
    ss_raster raster = rasterize();
    ck_assert_uint_eq(raster.cells.count, expected.cells.count);
    ck_assert_mem_eq(raster.cells.items, expected.cells.items, raster.cells.count);
    SS_FREE(&raster.cells);
    SS_FREE(&expected.cells);
}
END_TEST

START_TEST(no_return_is_floor_and_invalid_readings_say_nothing) {
    const double readings[] = {INFINITY, NAN, -INFINITY, 0, -1, 0.01, 65.535};
    ss_scan scan = scan_at(0, 0);
    for (size_t i = 0; i < scan.laser.ranges.count; i++) {
        scan.laser.ranges.items[i] = readings[_i];
    }
    add(scan);
    double radius = _i == 0 ? 12 : RADIUS;
    ck_assert_double_eq_tol(map->model->progress(map).floor_area / (SS_PI * radius * radius), 1,
                            0.05);
    ck_assert_uint_eq(count_cells(SS_CELL_OCCUPIED, (ss_box){{-13, -13}, {13, 13}}), 0);
}
END_TEST

START_TEST(a_passer_by_does_not_become_a_wall) {
    add_box(&place, 0, 0, 8, 4);
    add_box(&place, 3.8, 1.8, 4.2, 2.2);
    add(scan_at(1, 2));
    ss_box around = {{3, 1}, {5, 3}};
    ck_assert_uint_gt(count_cells(SS_CELL_OCCUPIED, around), 5);
    ck_assert(!is_drivable(1, 2, 7, 2));
    place.count -= 4;
    add(scan_at(2, 1));
    ck_assert_uint_eq(count_cells(SS_CELL_OCCUPIED, around), 0);
    ck_assert(is_drivable(1, 2, 7, 2));
}
END_TEST

START_TEST(the_robots_own_mast_is_no_wall) {
    add_box(&place, 0, 0, 8, 4);
    add_box(&place, 1.88, 1.98, 1.9, 2.02);
    add(scan_at(2, 2));
    ck_assert_uint_eq(count_cells(SS_CELL_OCCUPIED, (ss_box){{1, 1}, {3, 3}}), 0);
    ck_assert(is_drivable(2.1, 2, 7, 2));
}
END_TEST

START_TEST(a_wall_is_presumed_to_go_on_behind_a_shadow_but_stays_open) {
    add_box(&place, 0, 0, 8, 4);
    add_box(&place, 3.8, 2.4, 4.2, 2.6);
    add(scan_at(4, 1));
    const ss_grid *grid = ss_grid_of(map);
    for (int behind = 0; behind < 2; behind++) {
        ss_spot spot = ss_spot_at(ss_grid_from_world(grid, (ss_point){4, behind ? 4.07 : 3.5}));
        ck_assert_int_eq(ss_evidence_at(grid, spot), SS_UNSEEN);
        ck_assert_int_eq((ss_tile_at(grid, spot)->marks[ss_slot(spot)] & SS_MARK_PRESUMED) != 0,
                         behind);
    }
    ck_assert_uint_gt(map->model->progress(map).open_edges, 0);
}
END_TEST

START_TEST(pose_error_wears_away_neither_walls_nor_a_thin_post) {
    add_box(&place, 0, 0, 12, 8);
    add_box(&place, 5.98, 3.98, 6.02, 4.02);
    for (int i = 0; i < 30; i++) {
        ss_point position = ss_add(ss_scale(random_point(), 0.9), (ss_point){0.5, 0.4});
        ss_scan scan = scan_at(position.x, position.y);
        scan.position = ss_step_from(position, ss_sub(random_point(), (ss_point){6, 4}), 0.005);
        add(scan);
    }
    ck_assert_uint_eq(map->model->progress(map).open_edges, 0);
    ck_assert(!is_drivable(5, 4, 7, 4));
    ck_assert(is_drivable(0.4, 0.4, 11.6, 0.4));
}
END_TEST

START_TEST(memory_follows_the_area_seen) {
    add(scan_at(5e6, -4e6));
    size_t tiles = ss_grid_of(map)->tiles.count;
    add(scan_at(5e6 - 900, -4e6 + 900));
    ck_assert_uint_le(tiles, 90);
    ck_assert_uint_le(ss_grid_of(map)->tiles.count, 180);
    ck_assert(is_drivable(5e6 - 905, -4e6 + 900, 5e6 - 895, -4e6 + 905));
    ss_raster raster = {0};
    ck_assert_int_eq(map->model->rasterize(map, &raster, NULL), SS_LIMIT_EXCEEDED);
}
END_TEST

START_TEST(a_refused_scan_names_its_field_and_changes_nothing) {
    const char *pointers[] = {
        "/position",        "/laser/angle_increment", "/laser/angle_increment",
        "/laser/range_max", "/laser/ranges",          "/laser/angle_min"};
    place = offices();
    add(scan_at(2, 1));
    double area = map->model->progress(map).floor_area, overlap;
    ss_scan scan = scan_at(6, 1);
    scan.position.x = _i == 0 ? 2000 : scan.position.x;
    scan.laser.angle_increment = _i == 1 ? 0 : _i == 2 ? 0.5 : scan.laser.angle_increment;
    scan.laser.range_max = _i == 3 ? 0 : scan.laser.range_max;
    scan.laser.ranges.count = _i == 4 ? 0 : scan.laser.ranges.count;
    scan.laser.angle_min = _i == 5 ? -180 : scan.laser.angle_min;
    ss_error error;
    ck_assert_int_ne(map->model->add_scan(map, &scan, &overlap, &error), SS_OK);
    ck_assert_str_eq(error.pointer, pointers[_i]);
    ck_assert_double_eq(map->model->progress(map).floor_area, area);
    ss_scan_free(&scan);
}
END_TEST

START_TEST(settings_beyond_the_limits_are_refused) {
    const char *pointers[] = {"/resolution", "/sensor/range_max", "/robot_radius", "/min_gap",
                              "/sensor/fov"};
    double *fields[] = {&settings.resolution, &settings.sensor.range_max, &settings.robot_radius,
                        &settings.min_gap, &settings.sensor.fov};
    *fields[_i] = (double[]){0, 12000, 3, 6, 0.1}[_i];
    ss_error error;
    ck_assert_int_eq(ss_grid_check_settings(&settings, &error), SS_INVALID_SETTING);
    ck_assert_str_eq(error.pointer, pointers[_i]);
}
END_TEST

START_TEST(overlap_is_the_share_of_returns_on_known_walls) {
    add_box(&place, -3, -3, 3, 3);
    ck_assert_double_eq(add(take_scan(&place, laser_settings(180, 12).sensor, (ss_point){0}, 0)),
                        0);
    ck_assert_double_eq_tol(add(scan_at(0, 0)), 0.5, 0.03);
    ck_assert_double_eq_tol(add(scan_at(1, 1)), 1, 0.01);
}
END_TEST

static void scan_cluttered_offices(bool querying) {
    place = offices();
    for (int i = 0; i < 8; i++) {
        ss_point corner = random_point();
        add_box(&place, corner.x, corner.y, corner.x + 0.3, corner.y + 0.3);
    }
    for (int i = 0; i < 6; i++) {
        add(scan_at(2 + 4 * (i % 3), i < 3 ? 1 : 3));
        ss_points path = {0};
        ASSERT_OK(querying ? ss_map_route(map, (ss_point){1, 1}, (ss_point){2, 6}, &path) : SS_OK);
        SS_FREE(&path);
    }
}

START_TEST(clearance_agrees_with_brute_force) {
    settings.robot_radius = (double[]){0.2, 0.33, 0.9}[_i];
    restart();
    scan_cluttered_offices(true);
    ss_raster raster = rasterize();
    for (int i = 0; i < 300; i++) {
        ss_point point = random_point();
        double nearest = INFINITY;
        for (int j = 0; j < 61 * 61; j++) {
            int row = j / 61;
            ss_point other = ss_step_from(point, (ss_point){j % 61 - 30, row - 30}, 0.05);
            if (raster_cell(&raster, other) != SS_CELL_FREE) {
                nearest = ss_min(nearest, ss_distance(point, other));
            }
        }
        bool fits = map->model->is_drivable(map, point, point);
        ck_assert(fits ? nearest >= settings.robot_radius : nearest < settings.robot_radius + 0.09);
    }
    SS_FREE(&raster.cells);
}
END_TEST

static ss_points standing_places(void) {
    ss_points places = {0};
    while (places.count < 40) {
        ss_point point = random_point();
        ASSERT_OK(map->model->is_drivable(map, point, point) ? SS_PUSH(&places, point) : SS_OK);
    }
    return places;
}

START_TEST(roads_are_drivable_and_do_not_depend_on_earlier_queries) {
    ss_graph graphs[2] = {0};
    for (int querying = 0; querying < 2; querying++) {
        restart();
        scan_cluttered_offices(querying);
        ss_points places = standing_places();
        ASSERT_OK(ss_map_connect(map, &places, &graphs[querying]));
        SS_FREE(&places);
    }
    const ss_point *nodes = graphs[0].nodes.items;
    ck_assert_uint_eq(graphs[0].nodes.count, graphs[1].nodes.count);
    ck_assert_uint_eq(graphs[0].links.count, graphs[1].links.count);
    ck_assert_mem_eq(nodes, graphs[1].nodes.items, graphs[0].nodes.count * sizeof *nodes);
    for (size_t i = 0; i < graphs[0].links.count; i++) {
        ss_link link = graphs[0].links.items[i];
        ck_assert(map->model->is_drivable(map, nodes[link.from], nodes[link.to]));
    }
    ss_graph_free(&graphs[0]);
    ss_graph_free(&graphs[1]);
}
END_TEST

START_TEST(a_route_through_two_doors_is_short_and_has_few_legs) {
    place = offices();
    for (int i = 0; i < 6; i++) {
        add(scan_at(2 + 4 * (i % 3), i < 3 ? 1 : 3));
    }
    ss_points path = {0};
    ASSERT_OK(ss_map_route(map, (ss_point){2, 6}, (ss_point){10, 6}, &path));
    ck_assert_uint_ge(path.count, 4);
    ck_assert_uint_le(path.count, 6);
    ck_assert_double_le(ss_path_length(SS_METRIC_L2, &path), 16.6);
    SS_FREE(&path);
}
END_TEST

START_TEST(the_drawing_has_the_floor_its_walls_and_its_open_edges) {
    place = offices();
    add(scan_at(2, 1));
    ss_drawing drawing = {0};
    ASSERT_OK(map->model->draw(map, &drawing));
    double area = 0;
    for (size_t i = 0; i < drawing.floor.count; i++) {
        area += ss_ring_area(&drawing.floor.items[i]);
    }
    ck_assert_double_eq_tol(area, map->model->progress(map).floor_area, 1);
    ck_assert_uint_eq(drawing.open_edges.count, map->model->progress(map).open_edges);
    ck_assert_uint_gt(drawing.open_edges.count, 0);
    ck_assert_uint_gt(drawing.whole_walls.count, 0);
    for (size_t i = 0; i < drawing.whole_walls.count; i++) {
        double nearest = INFINITY;
        for (size_t j = 0; j < place.count; j++) {
            nearest =
                ss_min(nearest, ss_segments_gap(drawing.whole_walls.items[i], place.walls[j]));
        }
        ck_assert_double_lt(nearest, 0.2);
    }
    ss_drawing_free(&drawing);
}
END_TEST

TEST_SUITE(grid_map) {
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, one_scan_with_dropouts_closes_a_room_at_any_resolution, 0, 3);
    tcase_add_test(tests, a_clockwise_scan_gives_the_same_map);
    tcase_add_loop_test(tests, no_return_is_floor_and_invalid_readings_say_nothing, 0, 7);
    tcase_add_test(tests, a_passer_by_does_not_become_a_wall);
    tcase_add_test(tests, the_robots_own_mast_is_no_wall);
    tcase_add_test(tests, a_wall_is_presumed_to_go_on_behind_a_shadow_but_stays_open);
    tcase_add_test(tests, pose_error_wears_away_neither_walls_nor_a_thin_post);
    tcase_add_test(tests, memory_follows_the_area_seen);
    tcase_add_loop_test(tests, a_refused_scan_names_its_field_and_changes_nothing, 0, 6);
    tcase_add_loop_test(tests, settings_beyond_the_limits_are_refused, 0, 5);
    tcase_add_test(tests, overlap_is_the_share_of_returns_on_known_walls);
    tcase_add_loop_test(tests, clearance_agrees_with_brute_force, 0, 3);
    tcase_add_test(tests, roads_are_drivable_and_do_not_depend_on_earlier_queries);
    tcase_add_test(tests, a_route_through_two_doors_is_short_and_has_few_legs);
    tcase_add_test(tests, the_drawing_has_the_floor_its_walls_and_its_open_edges);
}
