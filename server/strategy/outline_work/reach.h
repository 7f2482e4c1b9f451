/* Scan points for a robot that cannot stand everywhere: one with a body, fences or obstacles. */
#ifndef SS_REACH_H
#define SS_REACH_H

#include "server/map/outline/outline_map.h"

static inline bool ss_is_confined(const ss_outline_map *map) {
    return map->base.settings->robot_radius > 0 || map->fences.live_count > 0;
}

/* Moves a point of the seen floor to a near one where the robot may stand; false if there is none.
 */
bool ss_settle(const ss_outline_map *map, ss_point *point);

/* The distance within which a second scan counts as the same try. Only so many tries fit into a
 * building, which is why a confined robot's session ends. */
double ss_retry_distance(const ss_outline_map *map);

bool ss_was_scanned(const ss_outline_map *map, ss_point point);

#endif
