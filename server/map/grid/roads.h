/* The waypoint graph. Its nodes are gates on the tiles' borders, and the bends needed to connect a
 * tile's gates; it links two places exactly if the standing layer connects them. */
#ifndef SS_GRID_ROADS_H
#define SS_GRID_ROADS_H

#include "server/map/graph.h"
#include "server/map/grid/grid.h"

/* As ss_map_model's `connect`. */
ss_code ss_grid_connect(ss_grid *grid, const ss_points *world_places, ss_graph *graph);

#endif
