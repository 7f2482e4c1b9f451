/* Where a robot may stand and drive on the outline map: its body, its fences and its obstacles. */
#ifndef SS_DRIVING_H
#define SS_DRIVING_H

#include "server/map/outline/outline_map.h"

enum {
    SS_WAY_CLEAR = -1,
    SS_WAY_FENCED = -2,
};

/* Fences in the settings' `area` and `keep_out`. */
ss_code ss_driving_add_fences(ss_outline_map *map);

ss_code ss_driving_add_obstacle(ss_outline_map *map, ss_point position, ss_point at);

/* Whether the robot fits at a point of the seen floor, and may be there. */
bool ss_driving_may_stand(const ss_outline_map *map, ss_point point);

/* Pushes a point away from what is too near for the body; false if that finds no room. */
bool ss_driving_make_room(const ss_outline_map *map, ss_point *point);

/* The id in the map's boundary of a segment that bars the straight way, or SS_WAY_*. */
int ss_driving_obstruction(const ss_outline_map *map, ss_point from, ss_point to);

#endif
