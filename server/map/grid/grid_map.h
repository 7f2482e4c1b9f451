/* The map of range scans: a tiled grid of evidence that later scans can revise. */
#ifndef SS_GRID_MAP_H
#define SS_GRID_MAP_H

#include "server/map/grid/grid.h"
#include "server/map/map.h"

/* Refuses a resolution, range, radius or gap beyond the grid's limits. */
ss_code ss_grid_check_settings(const ss_settings *settings, ss_error *error);

/* The settings must have passed that check. */
ss_code ss_grid_map_create(const ss_settings *settings, ss_map **map);

/* The cells of a map of this model, with all that is derived from them up to date. */
const ss_grid *ss_grid_of(const ss_map *map);

#endif
