/* The stopping rule. Roll a disc as wide as `min_gap` over the seen floor, from where robots have
 * scanned: wherever its centre can pass into the unseen is an opening. An opening counts unless all
 * that lies behind it is a small pocket. */
#ifndef SS_OPENINGS_H
#define SS_OPENINGS_H

#include "server/map/grid/grid.h"

/* Finds the tile's openings, from its parts and from the gaps of its neighbours too. */
void ss_grid_trace_openings(const ss_grid *grid, ss_tile *tile);

/* Decides which openings count, from the regions. */
void ss_grid_judge_openings(ss_grid *grid);

/* Whether the disc's centre could be in this cell, and the cell is unseen. */
bool ss_grid_is_hidden(const ss_grid *grid, ss_spot spot);

#endif
