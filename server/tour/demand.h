/* What a tour has to see of the walls when the settings have an `area`. */
#ifndef SS_DEMAND_H
#define SS_DEMAND_H

#include "proto/geometry/tolerance.h"
#include "server/map/outline/area.h"

/* Whether the wall's point at `share` borders floor of the area. That of a wall which only turns
 * its back on the area does not. */
static inline bool ss_borders_area(const ss_outline_map *map, ss_segment wall, double share) {
    ss_point point = ss_between(wall.a, wall.b, share);
    ss_point inward = ss_left_of(ss_direction(wall.a, wall.b));
    return ss_outline_map_is_in_area(map, point) &&
           ss_outline_map_is_in_area(map, ss_step_from(point, inward, ss_slack(map->tolerance)));
}

static inline bool ss_borders_area_throughout(const ss_outline_map *map, ss_segment wall) {
    return ss_borders_area(map, wall, 0.5) && ss_lies_in_area(map, wall);
}

#endif
