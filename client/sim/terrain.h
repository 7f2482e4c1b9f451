/* A map as a round robot meets it. Places are in cells, from the raster's lower left corner. */
#ifndef SS_TERRAIN_H
#define SS_TERRAIN_H

#include "proto/model/drawing.h"

typedef struct {
    float clearance; /* from the cell's middle to the nearest solid cell; negative if it is solid */
    bool drivable;
    bool seen;
} ss_terrain_cell;

typedef struct {
    size_t columns, rows;
    SS_ARRAY(ss_terrain_cell) cells; /* those on the border are solid */
} ss_terrain;

/* Clearances are exact up to `most`. Free `cells` even after a failure. */
ss_code ss_terrain_build(const ss_raster *raster, double most, ss_terrain *terrain);

/* Off the map, some solid cell. */
ss_terrain_cell *ss_terrain_at(const ss_terrain *terrain, ss_point place);

/* Marks as drivable the cells with `room` around them that connect to `*start`. If that is NAN,
 * takes the largest such region, and sets it to the roomiest place there; it stays NAN if there is
 * none. */
ss_code ss_terrain_mark_drivable(ss_terrain *terrain, double room, ss_point *start);

/* The distance to the first solid cell, or INFINITY beyond `reach`. Marks the cells passed as seen.
 */
double ss_terrain_cast(ss_terrain *terrain, ss_point from, double angle, double reach);

/* The share of the drivable cells that were seen. */
double ss_terrain_coverage(const ss_terrain *terrain);

#endif
