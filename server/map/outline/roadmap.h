/* The visibility graph of the outline map, kept from step to step. Seen floor only grows, so a
 * clear link stays clear and a wall bars a link for good: only links that an open edge barred, and
 * those of new points, are tested again. */
#ifndef SS_ROADMAP_H
#define SS_ROADMAP_H

#include "server/map/outline/outline_map.h"

/* As ss_map_model's `connect`. Creates the map's roadmap on first use. */
ss_code ss_roadmap_connect(ss_outline_map *map, const ss_points *places, ss_graph *graph);

/* Forgets everything, as is needed when floor is lost to an obstacle. */
void ss_roadmap_discard(ss_outline_map *map);

#endif
