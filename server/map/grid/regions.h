/* The connected regions of each layer: parts within a tile, joined across the tiles' borders. */
#ifndef SS_REGIONS_H
#define SS_REGIONS_H

#include "server/map/grid/grid.h"

/* Numbers the parts of both layers, from the tile's gaps. */
void ss_grid_label_parts(const ss_grid *grid, ss_tile *tile);

void ss_grid_join_regions(ss_grid *grid);

/* -1 for a cell that is not of the layer. */
static inline int ss_region_at(const ss_grid *grid, ss_layer layer, ss_spot spot) {
    const ss_tile *tile = ss_tile_at(grid, spot);
    int part = tile != NULL ? tile->part[layer][ss_slot(spot)] : 0;
    return part != 0 ? tile->region[layer][part] : -1;
}

/* The flag of a wide region that says whether a robot has been in it. */
static inline bool *ss_region_entered(const ss_grid *grid, int region) {
    return &grid->tiles.items[region / SS_TILE_PARTS]->entered[region % SS_TILE_PARTS];
}

#endif
