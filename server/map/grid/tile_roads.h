/* The roads within one tile. */
#ifndef SS_TILE_ROADS_H
#define SS_TILE_ROADS_H

#include "server/map/grid/grid.h"

/* Finds the tile's gates, and connects them. A gate stands in the cell east or north of its border,
 * so the two tiles that share it agree on it. */
ss_code ss_tile_build_roads(const ss_grid *grid, ss_tile *tile);

/* Links the nodes from `first_new` on to all that they see, and adds bends until every two nodes in
 * one part of the tile are connected. */
ss_code ss_tile_extend_roads(const ss_grid *grid, const ss_tile *tile, size_t first_new,
                             ss_roads *roads);

#endif
