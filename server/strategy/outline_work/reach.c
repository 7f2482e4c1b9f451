#include "server/strategy/outline_work/reach.h"

#include "proto/geometry/tolerance.h"
#include "server/map/outline/clip.h"
#include "server/map/outline/driving.h"

enum {
    PUSHES = 6,
    RETREAT_STEPS = 24
};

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

/* Walks towards the latest scan that saw the point, in growing steps. */
static bool retreat(const ss_outline_map *map, ss_point *point) {
    for (size_t i = map->views.count; i-- > 0;) {
        if (!ss_view_holds(&map->views.items[i], *point, map->tolerance)) {
            continue;
        }
        for (int step = 1; step < RETREAT_STEPS; step++) {
            double share = (double)step / RETREAT_STEPS;
            ss_point tried = ss_between(*point, map->views.items[i].position, share * share);
            if (ss_driving_may_stand(map, tried)) {
                *point = tried;
                return true;
            }
        }
        break;
    }
    return false;
}

bool ss_settle(const ss_outline_map *map, ss_point *point) {
    double radius = map->base.settings->robot_radius;
    if (!ss_is_confined(map) || ss_driving_may_stand(map, *point)) {
        return true;
    }
    ss_point pushed = *point;
    for (int i = 0; i < PUSHES && radius > 0; i++) {
        pushed = push_off(&map->fences, push_off(&map->boundary, pushed, radius), radius);
        if (ss_driving_may_stand(map, pushed) && ss_outline_map_has_seen(map, pushed) &&
            ss_boundary_is_clear(&map->boundary, *point, pushed, SS_KIND_WALL)) {
            *point = pushed;
            return true;
        }
    }
    return retreat(map, point);
}

double ss_retry_distance(const ss_outline_map *map) {
    double radius = map->base.settings->robot_radius;
    return radius > 0 ? ss_max(radius / 4, ss_slack(map->tolerance)) : ss_slack(map->tolerance);
}

bool ss_was_scanned(const ss_outline_map *map, ss_point point) {
    double distance = ss_retry_distance(map);
    for (size_t i = 0; i < map->views.count; i++) {
        if (ss_near(map->views.items[i].position, point, distance)) {
            return true;
        }
    }
    return false;
}
