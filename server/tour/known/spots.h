/* Where good scan points lie: on reflex corners, and where the extensions of walls meet or end. */
#ifndef SS_SPOTS_H
#define SS_SPOTS_H

#include "proto/base/random.h"
#include "server/map/outline/outline_map.h"

/* Fills the empty `spots` with at most `most` distinct points; if there are more, corners go first
 * and the rest are drawn at random. */
ss_code ss_find_spots(const ss_outline_map *map, size_t most, ss_random *random, ss_points *spots);

#endif
