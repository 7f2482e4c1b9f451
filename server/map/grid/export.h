/* The grid as pictures. */
#ifndef SS_GRID_EXPORT_H
#define SS_GRID_EXPORT_H

#include "proto/model/drawing.h"
#include "server/map/grid/grid.h"

#define SS_GRID_MAX_RASTER_CELLS 64000000

ss_code ss_grid_draw(const ss_grid *grid, ss_drawing *drawing);

/* Cell for cell, over the box around all that was seen. */
ss_code ss_grid_rasterize(const ss_grid *grid, ss_raster *raster, ss_error *error);

#endif
