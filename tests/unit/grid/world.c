#include "tests/unit/grid/world.h"

void add_wall(world *place, material kind, double x1, double y1, double x2, double y2) {
    ck_assert_uint_lt(place->count, MAX_WALLS);
    place->materials[place->count] = kind;
    place->walls[place->count++] = (ss_segment){{x1, y1}, {x2, y2}};
}

void add_box(world *place, double x1, double y1, double x2, double y2) {
    add_wall(place, SOLID, x1, y1, x2, y1);
    add_wall(place, SOLID, x2, y1, x2, y2);
    add_wall(place, SOLID, x2, y2, x1, y2);
    add_wall(place, SOLID, x1, y2, x1, y1);
}

world offices(void) {
    world place = {0};
    add_box(&place, 0, 0, 12, 8);
    for (int x = 0; x <= 12; x += 4) {
        add_box(&place, ss_max(x - 1.55, 0), 2, ss_min(x + 1.55, 12), 2.15);
    }
    add_box(&place, 3.9, 2, 4.1, 8);
    add_box(&place, 7.9, 2, 8.1, 8);
    return place;
}

ss_settings laser_settings(double fov_degrees, double range) {
    ss_settings settings = ss_settings_default();
    settings.sensor = (ss_sensor){SS_SENSOR_RANGES, range, fov_degrees * SS_PI / 180};
    settings.coverage = SS_COVERAGE_STITCHED;
    settings.metric = SS_METRIC_L2;
    settings.scan_cost = 10;
    settings.robot_radius = RADIUS;
    return settings;
}

static double cast(const world *place, ss_point from, double angle, double range) {
    ss_point direction = {cos(angle), sin(angle)};
    double reading = INFINITY;
    for (size_t i = 0; i < place->count; i++) {
        ss_point along = ss_sub(place->walls[i].b, place->walls[i].a);
        ss_point offset = ss_sub(place->walls[i].a, from);
        double cross = ss_cross(direction, along);
        if (cross == 0 || place->materials[i] == GLASS) {
            continue;
        }
        double distance = ss_cross(offset, along) / cross;
        double share = ss_cross(offset, direction) / cross;
        if (share >= 0 && share <= 1 && distance > 0 && distance < range) {
            range = distance;
            reading = place->materials[i] == BLACK ? NAN : distance;
        }
    }
    return reading;
}

ss_scan take_scan(world *place, ss_sensor sensor, ss_point position, double heading) {
    size_t beams = (size_t)lround(sensor.fov * 360 / SS_PI);
    ss_scan scan = {.position = position,
                    .heading = heading,
                    .laser = {.angle_min = -sensor.fov / 2,
                              .angle_increment = sensor.fov / (double)beams,
                              .range_min = 0.05,
                              .range_max = sensor.range_max}};
    ASSERT_OK(SS_ASSIGN(&scan.laser.ranges, NULL, beams));
    for (size_t i = 0; i < beams; i++) {
        double angle = heading + scan.laser.angle_min + (double)i * scan.laser.angle_increment;
        double noise = 0.035 * (ss_random_unit(&place->random) - 0.5);
        scan.laser.ranges.items[i] = ss_random_unit(&place->random) < 0.01
                                         ? NAN
                                         : cast(place, position, angle, sensor.range_max) + noise;
    }
    return scan;
}

ss_cell raster_cell(const ss_raster *raster, ss_point point) {
    double x = (point.x - raster->origin.x) / raster->resolution;
    double y = (point.y - raster->origin.y) / raster->resolution;
    return x >= 0 && y >= 0 && x < (double)raster->columns && y < (double)raster->rows
               ? raster->cells.items[(size_t)y * raster->columns + (size_t)x]
               : SS_CELL_UNKNOWN;
}

trip begin_trip(world *place, ss_settings settings, ss_point start) {
    trip run = {.place = place,
                .settings = settings,
                .position = start,
                .least_clearance = INFINITY,
                .roamed = ss_box_empty()};
    ASSERT_OK(ss_planner_create(&settings, &run.planner, NULL));
    ASSERT_OK(ss_planner_join(run.planner, start, NULL));
    return run;
}

void plan_step(trip *run) {
    ss_decision_free(&run->decision);
    run->decision = (ss_decision){0};
    ASSERT_OK(ss_planner_plan(run->planner, run->robot, &run->decision, NULL));
    ASSERT_OK(ss_planner_adopt(run->planner, run->robot, &run->decision));
    ck_assert(ss_same(run->decision.step.path.items[0], run->position));
}

static double clearance(const world *place, ss_point point, bool solid_only) {
    double least = INFINITY;
    for (size_t i = 0; i < place->count; i++) {
        if (!solid_only || place->materials[i] == SOLID) {
            least = ss_min(least, ss_segment_distance(place->walls[i], point));
        }
    }
    return least;
}

/* False if the robot touches something, at `at`; it then backs off a little. */
static bool drive_leg(trip *run, ss_point to, ss_point *at) {
    ss_point from = run->position;
    int steps = (int)ceil(ss_distance(from, to) / 0.02);
    for (int i = 1; i <= steps; i++) {
        *at = ss_between(from, to, (double)i / steps);
        if (clearance(run->place, *at, false) < run->settings.robot_radius - 0.05) {
            run->position = ss_between(from, to, ss_max(i - 10, 0) / steps);
            return false;
        }
        run->least_clearance = ss_min(run->least_clearance, clearance(run->place, *at, true));
        run->roamed = ss_box_with(run->roamed, *at);
    }
    run->position = to;
    run->legs++;
    return true;
}

bool carry_out_step(trip *run) {
    const ss_step *step = &run->decision.step;
    for (size_t i = 1; i < step->path.count; i++) {
        ss_point to = step->path.items[i], at;
        if (i + 1 == step->path.count && step->action == SS_ACTION_SCAN) {
            to = ss_step_from(to, ss_direction(to, run->position),
                              ss_min(run->stops_short, ss_distance(to, run->position)));
        }
        if (!drive_leg(run, to, &at)) {
            run->bumps++;
            ASSERT_OK(ss_planner_add_blocked(run->planner, run->robot, run->position, at, NULL));
            return true;
        }
    }
    if (step->action == SS_ACTION_SCAN) {
        ss_scan scan = take_scan(run->place, run->settings.sensor, run->position, step->heading);
        ASSERT_OK(ss_planner_add_scan(run->planner, run->robot, &scan, NULL));
        ASSERT_OK(SS_PUSH(&run->stops, run->position));
        ss_scan_free(&scan);
    }
    return step->action != SS_ACTION_FINISH;
}

ss_status explore(trip *run) {
    do {
        ck_assert_uint_lt(run->stops.count + run->bumps, 150);
        plan_step(run);
    } while (carry_out_step(run));
    return ss_planner_summary(run->planner).status;
}

ss_cell mapped_cell(const trip *run, ss_point point) {
    ss_raster raster = {0};
    ASSERT_OK(ss_planner_rasterize(run->planner, &raster, NULL));
    ss_cell cell = raster_cell(&raster, point);
    SS_FREE(&raster.cells);
    return cell;
}

double share_seen(const trip *run, ss_box box) {
    ss_raster raster = {0};
    ASSERT_OK(ss_planner_rasterize(run->planner, &raster, NULL));
    double points = 0, seen = 0;
    for (int row = 0; box.low.y + 0.1 * row < box.high.y; row++) {
        for (int column = 0; box.low.x + 0.1 * column < box.high.x; column++) {
            ss_point point = ss_step_from(box.low, (ss_point){column, row}, 0.1);
            if (clearance(run->place, point, false) >= 0.3) {
                points++;
                seen += raster_cell(&raster, point) == SS_CELL_FREE;
            }
        }
    }
    SS_FREE(&raster.cells);
    return seen / points;
}

void end_trip(trip *run) {
    ss_planner_destroy(run->planner);
    ss_decision_free(&run->decision);
    SS_FREE(&run->stops);
}
