#include "server/map/outline/driving.h"

#include "proto/geometry/tolerance.h"

enum {
    PUSHES = 6
};

static ss_code add_fence(ss_outline_map *map, const ss_points *ring, bool keeps_out) {
    bool reversed = (ss_ring_area(ring) > 0) == keeps_out;
    for (size_t i = 0; i < ring->count; i++) {
        ss_segment edge = ss_ring_edge(ring, i);
        if (!ss_same(edge.a, edge.b)) {
            SS_TRY(ss_boundary_add(&map->fences, reversed ? (ss_segment){edge.b, edge.a} : edge,
                                   SS_KIND_FENCE, 0));
        }
    }
    return SS_OK;
}

ss_code ss_driving_add_fences(ss_outline_map *map) {
    const ss_settings *settings = map->base.settings;
    SS_TRY(add_fence(map, &settings->area, false));
    for (size_t i = 0; i < settings->keep_out.count; i++) {
        SS_TRY(add_fence(map, &settings->keep_out.items[i], true));
    }
    return SS_OK;
}

/* The distances to the walls on the left and the right of `ahead`, and their sum. */
static double measure_passage(const ss_outline_map *map, ss_point at, ss_point ahead,
                              double room[2]) {
    for (int side = 0; side < 2; side++) {
        room[side] = ss_boundary_cast(&map->boundary, at, ss_scale(ss_left_of(ahead), 1 - 2 * side),
                                      ss_box_extent(map->box) / 4, SS_KIND_WALL)
                         .distance;
    }
    return room[0] + room[1];
}

static ss_point along_nearest_wall(const ss_outline_map *map, ss_point at) {
    ss_point along = {0, 0};
    double least = INFINITY;
    for (size_t i = 0; i < map->walls.count; i++) {
        const ss_wall *wall = &map->walls.items[i];
        if (!wall->merged && ss_segment_distance(wall->line, at) < least) {
            least = ss_segment_distance(wall->line, at);
            along = ss_direction(wall->line.a, wall->line.b);
        }
    }
    return along;
}

/* The direction of the robot's way, or that of the nearest wall if that crosses the passage more
 * squarely. */
static ss_point find_way_ahead(const ss_outline_map *map, ss_point position, ss_point at) {
    ss_point driven = ss_direction(position, at), along = along_nearest_wall(map, at);
    double gap = ss_dot(ss_sub(at, position), along), room[2];
    bool is_squarer =
        fabs(gap) > ss_slack(map->tolerance) &&
        measure_passage(map, at, along, room) < measure_passage(map, at, driven, room);
    return is_squarer ? ss_scale(along, gap > 0 ? 1 : -1) : driven;
}

/* An obstacle's size is unknown. It is taken as a bar across the way: an eighth of the passage to
 * each side at first, and twice as wide for each earlier report there, so that the fourth report at
 * the latest closes a door. */
ss_code ss_driving_add_obstacle(ss_outline_map *map, ss_point position, ss_point at) {
    double slack = ss_slack(map->tolerance), room[2];
    if (map->views.count == 0 || ss_distance(position, at) <= slack) {
        return SS_OK;
    }
    ss_point ahead = find_way_ahead(map, position, at), left = ss_left_of(ahead);
    double gap = ss_dot(ss_sub(at, position), ahead);
    double passage = ss_max(measure_passage(map, at, ahead, room), slack), half_width = passage / 8;
    for (size_t i = 0; i < map->obstacles.count; i++) {
        if (ss_ring_distance(&map->obstacles.items[i], at) <=
            passage + map->base.settings->robot_radius) {
            half_width *= 2;
        }
    }
    /* Reaching a little into a wall leaves no slit for a robot that is a point. */
    double beyond = ss_max(passage / 64, slack), depth = passage / 16,
           before = ss_min(gap / 2, depth);
    ss_point ends[] = {ss_step_from(at, left, ss_min(half_width, room[0] + beyond)),
                       ss_step_from(at, left, -ss_min(half_width, room[1] + beyond))};
    ss_point corners[] = {ss_step_from(ends[0], ahead, -before),
                          ss_step_from(ends[1], ahead, -before),
                          ss_step_from(ends[1], ahead, depth), ss_step_from(ends[0], ahead, depth)};
    ss_points bar = {corners, 4, 4};
    SS_TRY(ss_rings_add(&map->obstacles, &bar));
    return add_fence(map, &bar, true);
}

static bool is_within_any(const ss_rings *rings, ss_point point, double tolerance) {
    for (size_t i = 0; i < rings->count; i++) {
        if (ss_ring_holds(&rings->items[i], point) &&
            ss_ring_distance(&rings->items[i], point) > tolerance) {
            return true;
        }
    }
    return false;
}

bool ss_driving_may_stand(const ss_outline_map *map, ss_point point) {
    const ss_settings *settings = map->base.settings;
    double clearance = settings->robot_radius - map->tolerance;
    ss_segment spot = {point, point};
    if (clearance > 0 && (ss_boundary_any_near(&map->boundary, spot, clearance, SS_KIND_ANY) >= 0 ||
                          ss_boundary_any_near(&map->fences, spot, clearance, SS_KIND_ANY) >= 0)) {
        return false;
    }
    return ss_outline_map_is_in_area(map, point) &&
           !is_within_any(&settings->keep_out, point, map->tolerance) &&
           !is_within_any(&map->obstacles, point, map->tolerance);
}

static ss_point push_off(const ss_boundary *boundary, ss_point point, double radius) {
    int id = ss_boundary_any_near(boundary, (ss_segment){point, point},
                                  radius - boundary->tolerance, SS_KIND_ANY);
    if (id < 0) {
        return point;
    }
    ss_segment line = boundary->segments.items[id].line;
    ss_point foot = ss_segment_nearest(line, point);
    ss_point away = ss_near(foot, point, boundary->tolerance)
                        ? ss_left_of(ss_direction(line.a, line.b))
                        : ss_direction(foot, point);
    return ss_step_from(foot, away, radius + boundary->tolerance);
}

bool ss_driving_make_room(const ss_outline_map *map, ss_point *point) {
    double radius = map->base.settings->robot_radius;
    ss_point pushed = *point;
    for (int i = 0; i < PUSHES && radius > 0; i++) {
        pushed = push_off(&map->fences, push_off(&map->boundary, pushed, radius), radius);
        if (ss_driving_may_stand(map, pushed) && ss_outline_map_has_seen(map, pushed) &&
            ss_boundary_is_clear(&map->boundary, *point, pushed, SS_KIND_WALL)) {
            *point = pushed;
            return true;
        }
    }
    return false;
}

static int obstruction_in(const ss_boundary *boundary, ss_point from, ss_point to, double radius) {
    double length = ss_distance(from, to);
    if (boundary->live_count == 0 || length <= boundary->tolerance) {
        return -1;
    }
    int id = ss_boundary_cast(boundary, from, ss_direction(from, to), length, SS_KIND_ANY).id;
    if (id < 0) {
        /* A ray that slips out at a sliver beside its origin arrives from behind the boundary. */
        id = ss_boundary_cast(boundary, to, ss_direction(to, from),
                              ss_min(length, 2 * boundary->tolerance), SS_KIND_ANY)
                 .id;
    }
    return id >= 0 || radius == 0
               ? id
               : ss_boundary_approached(boundary, (ss_segment){from, to}, radius);
}

int ss_driving_obstruction(const ss_outline_map *map, ss_point from, ss_point to) {
    double radius = map->base.settings->robot_radius;
    int id = obstruction_in(&map->boundary, from, to, radius);
    if (id >= 0) {
        return id;
    }
    return obstruction_in(&map->fences, from, to, radius) >= 0 ? SS_WAY_FENCED : SS_WAY_CLEAR;
}
