#include "server/strategy/outline_work/reach.h"

#include "proto/geometry/tolerance.h"
#include "server/map/outline/clip.h"
#include "server/map/outline/driving.h"

enum {

    RETREAT_STEPS = 24
};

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
    return !ss_is_confined(map) || ss_driving_may_stand(map, *point) ||
           ss_driving_make_room(map, point) || retreat(map, point);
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
