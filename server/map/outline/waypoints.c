#include "server/map/outline/waypoints.h"

#include "server/map/outline/driving.h"

/* A robot with a body rounds a corner on a polygon whose legs each turn by 45 degrees at most. */
static ss_code round_corner(const ss_outline_map *map, ss_point corner, ss_point in, ss_point out,
                            ss_waypoints *waypoints) {
    ss_point headings[5] = {in, {0, 0}, {0, 0}, {0, 0}, out};
    for (size_t span = 2; span > 0; span /= 2) {
        for (size_t i = span; i < 4; i += 2 * span) {
            ss_point first = headings[i - span], last = headings[i + span];
            headings[i] = ss_dot(first, last) > 0.7 ? first
                          : ss_dot(first, last) > 0
                              ? ss_direction((ss_point){0, 0}, ss_add(first, last))
                              : ss_left_of(ss_direction(first, last));
        }
    }
    for (size_t i = 0; i < 4; i++) {
        ss_point first = headings[i], last = headings[i + 1];
        double reach =
            (map->base.settings->robot_radius + map->tolerance) / (1 + ss_dot(first, last));
        ss_point point = ss_step_from(corner, ss_left_of(ss_add(first, last)), reach);
        if (!ss_same(first, last) && ss_driving_may_stand(map, point) &&
            ss_outline_map_has_seen(map, point)) {
            SS_TRY(SS_PUSH(waypoints, (ss_waypoint){point, ss_scale(first, -1), last}));
        }
    }
    return SS_OK;
}

static ss_code add_if_reflex(const ss_outline_map *map, ss_point corner, ss_segment arriving,
                             ss_segment leaving, ss_waypoints *waypoints) {
    ss_point in = ss_direction(arriving.a, arriving.b), out = ss_direction(leaving.a, leaving.b);
    if (ss_cross(in, out) >= 0) {
        return SS_OK;
    }
    if (map->base.settings->robot_radius > 0) {
        return round_corner(map, corner, in, out, waypoints);
    }
    if (map->fences.live_count > 0 &&
        !(ss_driving_may_stand(map, corner) && ss_outline_map_has_seen(map, corner))) {
        return SS_OK;
    }
    return SS_PUSH(waypoints, (ss_waypoint){corner, ss_scale(in, -1), out});
}

/* The corners at which segment `id` of `boundary` hands over to another, or takes over from a wall.
 */
static ss_code add_junctions(const ss_outline_map *map, const ss_boundary *boundary, int id,
                             ss_ints *ids, ss_waypoints *waypoints) {
    ss_segment line = boundary->segments.items[id].line;
    double margin = 8 * map->tolerance;
    SS_TRY(ss_boundary_near(boundary, (ss_segment){line.b, line.b}, margin, SS_KIND_ANY, ids));
    for (size_t i = 0; i < ids->count; i++) {
        ss_segment next = boundary->segments.items[ids->items[i]].line;
        if (ids->items[i] != id && ss_near(next.a, line.b, margin)) {
            SS_TRY(add_if_reflex(map, next.a, line, next, waypoints));
        }
    }
    SS_TRY(ss_boundary_near(boundary, (ss_segment){line.a, line.a}, margin, SS_KIND_WALL, ids));
    for (size_t i = 0; i < ids->count; i++) {
        ss_segment previous = boundary->segments.items[ids->items[i]].line;
        if (ss_near(previous.b, line.a, margin)) {
            SS_TRY(add_if_reflex(map, previous.b, previous, line, waypoints));
        }
    }
    return SS_OK;
}

static ss_code add_all(const ss_outline_map *map, ss_ints *ids, ss_waypoints *waypoints) {
    for (size_t i = 0; i < map->walls.count; i++) {
        const ss_wall *wall = &map->walls.items[i];
        if (wall->next >= 0) {
            SS_TRY(add_if_reflex(map, wall->line.b, wall->line, map->walls.items[wall->next].line,
                                 waypoints));
        }
    }
    for (size_t i = 0; i < map->open.count; i++) {
        SS_TRY(add_junctions(map, &map->boundary, map->open.items[i], ids, waypoints));
    }
    for (size_t i = 0; i < map->fences.segments.count; i++) {
        SS_TRY(add_junctions(map, &map->fences, (int)i, ids, waypoints));
    }
    return SS_OK;
}

ss_code ss_find_waypoints(const ss_outline_map *map, ss_waypoints *waypoints) {
    ss_ints ids = {0};
    ss_code code = add_all(map, &ids, waypoints);
    SS_FREE(&ids);
    return code;
}
