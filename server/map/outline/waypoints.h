/* The points at which shortest paths bend: the reflex corners of the floor that may be driven on.
 */
#ifndef SS_WAYPOINTS_H
#define SS_WAYPOINTS_H

#include "server/map/outline/outline_map.h"

typedef struct {
    ss_point point;
    /* Unit vectors along the boundary, away from the point. A path that bends here has both on one
     * side. Zero for a point that any path may end at. */
    ss_point back, ahead;
} ss_waypoint;

typedef SS_ARRAY(ss_waypoint) ss_waypoints;

/* Appends them, in an order that depends on the map alone. */
ss_code ss_find_waypoints(const ss_outline_map *map, ss_waypoints *waypoints);

#endif
