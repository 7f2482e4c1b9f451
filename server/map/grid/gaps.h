/* The two distance fields. A gap is the least distance between two cells' squares, so every point
 * of a cell has that much room, and touching cells have none. */
#ifndef SS_GAPS_H
#define SS_GAPS_H

#include "server/map/grid/grid.h"

/* Sets the grid's thresholds, reaches and table from its settings. */
void ss_grid_prepare_gaps(ss_grid *grid);

/* Computes the tile's `wall_gap` and `clearance`. */
void ss_grid_measure_gaps(const ss_grid *grid, ss_tile *tile);

#endif
