/* A map as things to draw, the same for both sensors and for every output format. */
#ifndef SS_DRAWING_H
#define SS_DRAWING_H

#include "proto/geometry/ring.h"

typedef struct {
    ss_rings floor; /* seen floor, filled by the non-zero winding rule; rings may overlap */
    ss_segments whole_walls;
    ss_segments partial_walls;
    ss_segments open_edges;
} ss_drawing;

typedef enum {
    SS_CELL_UNKNOWN,
    SS_CELL_FREE,
    SS_CELL_OCCUPIED,
} ss_cell;

/* A map as cells, row by row from the lower left corner. */
typedef struct {
    ss_point origin;
    double resolution;
    size_t columns, rows;
    SS_ARRAY(uint8_t) cells; /* ss_cell values */
} ss_raster;

void ss_drawing_free(ss_drawing *drawing);

#endif
