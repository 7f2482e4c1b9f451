#include "server/map/grid/beams.h"

#include "proto/geometry/tolerance.h"

/* A run of dropouts is bridged if the beams around it are at most this many radians apart. */
#define MAX_BRIDGED_ANGLE 0.04

/* A return within this share of the radius is of the robot's own mast or load. */
#define OWN_BODY 0.75

static ss_code check_laser(const ss_scan *scan, ss_error *error) {
    const ss_laser *laser = &scan->laser;
    if (laser->ranges.count < 2 || laser->ranges.count > SS_MAX_BEAMS) {
        return ss_fail(error, SS_INVALID_SCAN, "/laser/ranges",
                       "A range scan needs 2 to %d beams, not %zu.", SS_MAX_BEAMS,
                       laser->ranges.count);
    }
    if (!(fabs(scan->heading) <= 1e6) || !(fabs(laser->angle_min) <= 4 * SS_PI)) {
        return ss_fail(error, SS_INVALID_SCAN,
                       fabs(scan->heading) <= 1e6 ? "/laser/angle_min" : "/heading",
                       "The angle is out of range. Give angles in radians.");
    }
    double spacing = fabs(laser->angle_increment);
    if (!(spacing >= 1e-6) || spacing * (double)(laser->ranges.count - 1) > 2.1 * SS_PI) {
        return ss_fail(error, SS_INVALID_SCAN, "/laser/angle_increment",
                       "%zu beams that are %g apart must span more than nothing and at most one "
                       "turn. Give angles in radians.",
                       laser->ranges.count, laser->angle_increment);
    }
    if (!(laser->range_max > ss_max(laser->range_min, 0))) {
        return ss_fail(error, SS_INVALID_SCAN, "/laser/range_max",
                       "range_max must be positive, and above range_min.");
    }
    return SS_OK;
}

/* As the LaserScan message prescribes, a reading outside the laser's own limits is discarded. */
static ss_beam read_beam(const ss_settings *settings, const ss_laser *laser, double reading) {
    double cell = settings->resolution;
    double world_range = ss_min(laser->range_max, settings->sensor.range_max);
    double own_body = OWN_BODY * settings->robot_radius;
    if (reading == INFINITY) {
        return (ss_beam){.length = world_range / cell};
    }
    if (!(reading > own_body && reading >= laser->range_min && reading <= laser->range_max)) {
        return (ss_beam){.length = NAN};
    }
    return (ss_beam){.length = ss_min(reading, world_range) / cell, .hits = reading < world_range};
}

ss_beam ss_fan_beam(const ss_fan *fan, int index) {
    int count = (int)fan->beams.count;
    if (index >= 0 && index < count) {
        return fan->beams.items[index];
    }
    return fan->all_round ? fan->beams.items[(index % count + count) % count]
                          : (ss_beam){.length = NAN};
}

static void bridge_dropouts(ss_fan *fan) {
    int count = (int)fan->beams.count;
    int longest = (int)ss_max(MAX_BRIDGED_ANGLE / fan->spacing - 1, 1);
    for (int before = 0; before < count; before++) {
        double length = fan->beams.items[before].length;
        int after = before + 1;
        while (!isnan(length) && after <= before + longest &&
               isnan(ss_fan_beam(fan, after).length)) {
            after++;
        }
        double other = ss_fan_beam(fan, after).length;
        for (int i = before + 1; i < after && !isnan(other); i++) {
            fan->beams.items[i % count] =
                (ss_beam){.length = ss_min(length, other), .bridged = true};
        }
    }
}

ss_code ss_fan_from_scan(const ss_grid *grid, const ss_scan *scan, ss_fan *fan, ss_error *error) {
    const ss_laser *laser = &scan->laser;
    double cell = grid->settings->resolution;
    SS_TRY(check_laser(scan, error));
    fan->origin = ss_grid_from_world(grid, scan->position);
    if (!ss_near(scan->position, (ss_point){0, 0}, SS_MAX_COORDINATE) ||
        !ss_grid_spans(fan->origin)) {
        return ss_fail(error, SS_LIMIT_EXCEEDED, "/position",
                       "A scan must lie within %g of the first one (%d cells), and within %g of "
                       "the origin. Check the frame, or use a coarser resolution.",
                       SS_GRID_MAX_OFFSET * cell, SS_GRID_MAX_OFFSET, SS_MAX_COORDINATE);
    }
    size_t count = laser->ranges.count;
    bool clockwise = laser->angle_increment < 0;
    fan->spacing = fabs(laser->angle_increment);
    fan->first_angle =
        scan->heading + laser->angle_min - (clockwise ? fan->spacing * (double)(count - 1) : 0);
    fan->range = ss_min(laser->range_max, grid->settings->sensor.range_max) / cell;
    fan->all_round = fan->spacing * ((double)count + 1.5) >= 2 * SS_PI;
    SS_TRY(SS_ASSIGN(&fan->beams, NULL, count));
    for (size_t i = 0; i < count; i++) {
        fan->beams.items[i] =
            read_beam(grid->settings, laser, laser->ranges.items[clockwise ? count - 1 - i : i]);
    }
    bridge_dropouts(fan);
    return SS_OK;
}
