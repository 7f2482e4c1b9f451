#include "server/map/grid/driving.h"

#include "server/map/grid/regions.h"
#include "server/map/grid/walk.h"

enum {
    EXIT_RAYS = 32,
    EXIT_REACH = 16, /* beyond the robot's diameter */
    MAX_DOUBLINGS = 4,
};

bool ss_grid_is_drivable(const ss_grid *grid, ss_point from, ss_point to) {
    ss_walk walk = ss_walk_begin(from, to);
    do {
        if (!ss_is_of_layer(grid, SS_LAYER_STANDING, walk.spot)) {
            return false;
        }
    } while (ss_walk_on(&walk));
    return true;
}

static bool is_solid(const ss_grid *grid, ss_spot spot) {
    const ss_tile *tile = ss_tile_at(grid, spot);
    return tile == NULL || tile->evidence[ss_slot(spot)] > SS_UNSEEN ||
           (tile->marks[ss_slot(spot)] & SS_MARK_OBSTACLE) != 0;
}

/* Follows a ray to the first cell of the standing layer. Clearance may dip by the grid's grain. */
static bool drive_out(const ss_grid *grid, ss_point from, ss_point to, ss_spot *exit) {
    ss_walk walk = ss_walk_begin(from, to);
    int best = ss_clearance_at(grid, walk.spot);
    while (ss_walk_on(&walk)) {
        int clearance = ss_clearance_at(grid, walk.spot);
        if (is_solid(grid, walk.spot) || (clearance == 0 && best > 0) ||
            clearance < best - SS_GAP_UNIT / 2) {
            return false;
        }
        if (ss_is_of_layer(grid, SS_LAYER_STANDING, walk.spot)) {
            *exit = walk.spot;
            return true;
        }
        best = clearance > best ? clearance : best;
    }
    return false;
}

int ss_grid_find_exits(const ss_grid *grid, ss_point point, ss_spot exits[SS_MAX_EXITS]) {
    if (!ss_grid_spans(point)) {
        return 0;
    }
    exits[0] = ss_spot_at(point);
    if (ss_is_of_layer(grid, SS_LAYER_STANDING, exits[0])) {
        return 1;
    }
    int count = 0;
    for (int ray = 0; ray < EXIT_RAYS; ray++) {
        ss_point direction = ss_unit_vector(2 * SS_PI * ray / EXIT_RAYS);
        ss_spot exit;
        if (!drive_out(grid, point, ss_step_from(point, direction, 2 * grid->radius + EXIT_REACH),
                       &exit)) {
            continue;
        }
        int same = 0;
        while (same < count && ss_region_at(grid, SS_LAYER_STANDING, exits[same]) !=
                                   ss_region_at(grid, SS_LAYER_STANDING, exit)) {
            same++;
        }
        if (same == count && count < SS_MAX_EXITS) {
            exits[count++] = exit;
        } else if (same < count && ss_distance(ss_spot_centre(exit), point) <
                                       ss_distance(ss_spot_centre(exits[same]), point)) {
            exits[same] = exit;
        }
    }
    return count;
}

static void add_mark(ss_grid *grid, ss_spot spot, uint8_t mark) {
    ss_tile *tile = ss_tile_at(grid, spot);
    if (tile != NULL && (tile->marks[ss_slot(spot)] & mark) == 0) {
        tile->marks[ss_slot(spot)] |= mark;
        ss_spot_box_add(&tile->changed, spot);
    }
}

/* Leaves no diagonal gap. */
static void mark_line(ss_grid *grid, ss_point from, ss_point to, uint8_t mark) {
    ss_walk walk = ss_walk_begin(from, to);
    int last_y = walk.spot.y;
    do {
        add_mark(grid, (ss_spot){walk.spot.x, last_y}, mark);
        add_mark(grid, walk.spot, mark);
        last_y = walk.spot.y;
    } while (ss_walk_on(&walk));
}

void ss_grid_mark_driven(ss_grid *grid, ss_point from, ss_point to) {
    mark_line(grid, from, to, SS_MARK_DRIVEN);
}

/* How far a bar may run from `at` before it meets a wall. */
static ss_point bar_end(const ss_grid *grid, ss_point at, ss_point direction, double length) {
    ss_point end = ss_step_from(at, direction, length);
    ss_walk walk = ss_walk_begin(at, end);
    while (ss_walk_on(&walk)) {
        if (ss_evidence_at(grid, walk.spot) > SS_UNSEEN) {
            return ss_spot_centre(walk.spot);
        }
    }
    return end;
}

/* An obstacle's size is unknown. At first it is taken as a point. Each further report near it lays
 * a bar across the way, twice as wide as the last, so that a few reports close a door. */
ss_code ss_grid_mark_obstacle(ss_grid *grid, ss_point position, ss_point at) {
    double unit = ss_max(grid->radius, 4), half_width = 0;
    int doublings = 0;
    for (size_t i = 0; i < grid->obstacles.count; i++) {
        ss_obstacle *earlier = &grid->obstacles.items[i];
        if (ss_distance(earlier->at, at) <= 4 * unit + 2 * half_width) {
            earlier->is_lone = false;
            doublings += doublings < MAX_DOUBLINGS;
            half_width = unit * (1 << doublings);
        }
    }
    ss_point ahead = ss_direction(position, at), left = ss_left_of(ahead);
    /* The robot must be left room to back away. */
    at = ss_step_from(position, ahead, ss_max(ss_distance(position, at), 3));
    SS_TRY(SS_PUSH(&grid->obstacles, (ss_obstacle){at, doublings == 0}));
    mark_line(grid, bar_end(grid, at, left, half_width), bar_end(grid, at, left, -half_width),
              SS_MARK_OBSTACLE);
    return ss_grid_spread_changes(grid);
}

ss_code ss_grid_lift_lone_obstacles(ss_grid *grid, ss_point position) {
    for (size_t i = 0; i < grid->obstacles.count; i++) {
        const ss_obstacle *obstacle = &grid->obstacles.items[i];
        ss_spot spot = ss_spot_at(obstacle->at);
        ss_tile *tile = ss_tile_at(grid, spot);
        if (obstacle->is_lone && tile != NULL &&
            ss_distance(obstacle->at, position) <= 2 * grid->radius + EXIT_REACH) {
            tile->marks[ss_slot(spot)] &= (uint8_t)~SS_MARK_OBSTACLE;
            ss_spot_box_add(&tile->changed, spot);
        }
    }
    return ss_grid_spread_changes(grid);
}
