#include "client/sim/terrain.h"
#include "client/sim/world.h"
#include "proto/base/random.h"

#define NEEDED_COVERAGE 0.98
#define MAX_RAYS_PER_BEAM 32

typedef struct {
    ss_world base;
    const ss_ros_map *map;
    const ss_settings *settings;
    ss_robot_model model;
    ss_terrain terrain;
    double cell;
    double play; /* the planner knows a wall no better than this */
    ss_random random;
    ss_scan scan;
} laser_world;

static ss_point turned(ss_point point, double angle) {
    return ss_add(ss_scale(point, cos(angle)), ss_scale(ss_left_of(point), sin(angle)));
}

static ss_point in_cells(const laser_world *world, ss_point point) {
    ss_point offset = ss_sub(point, world->map->raster.origin);
    return ss_scale(turned(offset, -world->map->yaw), 1 / world->cell);
}

static double clearance_at(const laser_world *world, ss_point point) {
    return ss_terrain_at(&world->terrain, in_cells(world, point))->clearance * world->cell;
}

static bool touches(const laser_world *world, ss_point point) {
    return clearance_at(world, point) < ss_max(0, world->model.body_radius - world->play);
}

/* The robot brakes a body's radius before the place where it would touch, or at the leg's start. */
static void drive_leg(const laser_world *world, ss_point to, ss_drive *outcome) {
    ss_point from = outcome->position, way = ss_direction(from, to);
    double length = ss_distance(from, to), stride = world->cell / 2;
    for (size_t i = 1; (double)(i - 1) * stride < length && !outcome->blocked; i++) {
        double distance = ss_min((double)i * stride, length);
        outcome->at = ss_step_from(from, way, distance);
        outcome->blocked = touches(world, outcome->at);
        if (outcome->blocked) {
            double back = ceil(ss_max(world->model.body_radius / stride, 1));
            to = ss_step_from(from, way, ss_max(0, (double)i - back) * stride);
        }
    }
    outcome->travel += ss_travel(world->settings->metric, from, to);
    outcome->position = to;
}

static ss_code drive(ss_world *base, ss_point from, const ss_step *step, ss_drive *outcome,
                     ss_error *error) {
    const laser_world *world = (laser_world *)base;
    if (step->path.count == 0 || !ss_near(step->path.items[0], from, 1e-4 * world->cell)) {
        return ss_fail(error, SS_RULE_BROKEN, NULL,
                       "the path does not begin at the robot, at (%.12g, %.12g)", from.x, from.y);
    }
    *outcome = (ss_drive){.position = from};
    for (size_t i = 1; i < step->path.count && !outcome->blocked; i++) {
        drive_leg(world, step->path.items[i], outcome);
    }
    return SS_OK;
}

static double signed_unit(ss_random *random) {
    return 2 * ss_random_unit(random) - 1;
}

static double normal(ss_random *random) {
    double radius = sqrt(-2 * log(1 - ss_random_unit(random)));
    return radius * cos(SS_PI * signed_unit(random));
}

static double read_beam(laser_world *world, ss_point eye, double angle, double increment) {
    double reach = world->settings->sensor.range_max / world->cell;
    double cells = ss_terrain_cast(&world->terrain, eye, angle, reach);
    /* The floor between two beams counts as seen too, so rays there must not skip a cell. */
    int rays = (int)ss_clamp(ceil(ss_min(cells, reach) * increment), 2, MAX_RAYS_PER_BEAM);
    for (int i = 1; i < rays; i++) {
        (void)ss_terrain_cast(&world->terrain, eye, angle + increment * i / rays, reach);
    }
    double range = cells * world->cell;
    double digit = pow(10, 1 - floor(log10(world->cell)));
    range += world->model.noise * normal(&world->random);
    return ss_random_unit(&world->random) < world->model.dropouts
               ? NAN
               : round(ss_max(range, 0) * digit) / digit;
}

/* Somewhere within `most` along each axis, if the robot has room there. */
static ss_point shifted(laser_world *world, ss_point position, double most) {
    if (most == 0) {
        return position;
    }
    ss_point off = position;
    off.x += most * signed_unit(&world->random);
    off.y += most * signed_unit(&world->random);
    return clearance_at(world, off) > world->model.body_radius ? off : position;
}

static ss_code take_scan(ss_world *base, ss_point position, const ss_step *step,
                         const ss_scan **scan, ss_error *error) {
    laser_world *world = (laser_world *)base;
    ss_sensor sensor = world->settings->sensor;
    if (ss_sensor_has_heading(sensor) && !step->has_heading) {
        return ss_fail(error, SS_RULE_BROKEN, NULL, "a step for a narrow laser has no heading");
    }
    world->scan.position = shifted(world, position, world->model.stop_error);
    world->scan.heading = step->has_heading ? step->heading : SS_PI * signed_unit(&world->random);

    double beams = round(world->model.beams_per_degree * sensor.fov * 180 / SS_PI);
    ss_laser *laser = &world->scan.laser;
    SS_TRY(SS_ASSIGN(&laser->ranges, NULL, (size_t)ss_clamp(beams, 2, SS_MAX_BEAMS)));
    laser->angle_min = -sensor.fov / 2;
    laser->angle_increment = sensor.fov / (double)laser->ranges.count;
    laser->range_max = sensor.range_max;
    ss_point eye = in_cells(world, shifted(world, world->scan.position, world->model.pose_error));
    double first = world->scan.heading - world->map->yaw + laser->angle_min;
    if (world->model.heading_error > 0) {
        first += world->model.heading_error * signed_unit(&world->random);
    }
    for (size_t i = 0; i < laser->ranges.count; i++) {
        laser->ranges.items[i] = read_beam(world, eye, first + (double)i * laser->angle_increment,
                                           laser->angle_increment);
    }
    *scan = &world->scan;
    return SS_OK;
}

static ss_code check_coverage(ss_world *base, double *coverage, ss_error *error) {
    *coverage = ss_terrain_coverage(&((laser_world *)base)->terrain);
    return *coverage >= NEEDED_COVERAGE
               ? SS_OK
               : ss_fail(error, SS_RULE_BROKEN, NULL,
                         "only %.1f%% of the floor that the robot could drive over was seen",
                         100 * *coverage);
}

static void destroy(ss_world *base) {
    laser_world *world = (laser_world *)base;
    SS_FREE(&world->terrain.cells);
    ss_scan_free(&world->scan);
    free(world);
}

static ss_code start_anywhere(laser_world *world, double room, ss_error *error) {
    ss_point place = {NAN, NAN};
    SS_TRY(ss_terrain_mark_drivable(&world->terrain, room, &place));
    if (isnan(place.x)) {
        return ss_fail(error, SS_INVALID_PLAN, NULL,
                       "the map has no free place with room for a robot of radius %g",
                       world->model.body_radius);
    }
    world->base.start =
        ss_add(world->map->raster.origin, turned(ss_scale(place, world->cell), world->map->yaw));
    return SS_OK;
}

static ss_code settle(laser_world *world, const ss_points *starts, ss_error *error) {
    double room = (world->model.body_radius + 3 * world->settings->resolution) / world->cell;
    SS_TRY(ss_terrain_build(&world->map->raster, 3 * room, &world->terrain));
    for (size_t i = starts->count; i-- > 0;) {
        ss_point start = starts->items[i], place = in_cells(world, start);
        if (touches(world, start)) {
            return ss_fail(error, SS_INVALID_PLAN, NULL,
                           "the start (%.10g, %.10g) is not on free floor with room for a robot of "
                           "radius %g: choose another",
                           start.x, start.y, world->model.body_radius);
        }
        SS_TRY(ss_terrain_mark_drivable(&world->terrain, room, &place));
        world->base.start = start;
    }
    return starts->count > 0 ? SS_OK : start_anywhere(world, room, error);
}

ss_robot_model ss_robot_model_default(const ss_settings *settings) {
    return (ss_robot_model){.seed = 1,
                            .beams_per_degree = 2,
                            .noise = 0.01,
                            .dropouts = 0.01,
                            .stop_error = 0.02,
                            .body_radius = settings->robot_radius};
}

ss_code ss_laser_world(const ss_ros_map *map, const ss_points *starts, const ss_settings *settings,
                       ss_robot_model model, ss_world **world, ss_error *error) {
    laser_world *made = malloc(sizeof *made);
    if (made == NULL) {
        return SS_NO_MEMORY;
    }
    double cell = map->raster.resolution, play = ss_max(cell, settings->resolution);
    *made = (laser_world){.base = {.drive = drive,
                                   .scan = take_scan,
                                   .check_coverage = check_coverage,
                                   .destroy = destroy,
                                   .home_radius = ss_max(model.body_radius, 2 * play),
                                   .step_limit = 5000 + (double)map->raster.cells.count / 100},
                          .map = map,
                          .settings = settings,
                          .model = model,
                          .cell = cell,
                          .play = play,
                          .random = {model.seed}};
    ss_code code = settle(made, starts, error);
    if (code == SS_OK) {
        *world = &made->base;
    } else {
        destroy(&made->base);
    }
    return code;
}
