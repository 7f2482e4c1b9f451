/* The settings' `area` and `keep_out` as marks on cells. */
#ifndef SS_GRID_FENCES_H
#define SS_GRID_FENCES_H

#include "server/map/grid/grid.h"

/* Marks the cells of a new tile that lie beyond a fence, or that one runs through. */
void ss_grid_mark_fences(const ss_grid *grid, ss_tile *tile);

#endif
