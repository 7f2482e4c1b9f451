#include "server/map/grid/regions.h"

#include <string.h>

enum {
    SIDE = SS_TILE_SIDE
};

/* Consecutive cells of a row. */
typedef struct {
    int16_t first, end; /* slots */
    int16_t parent;     /* an earlier run of the same part, or itself */
} run;

static int first_run(const run *runs, int index) {
    while (runs[index].parent != index) {
        index = runs[index].parent;
    }
    return index;
}

static void join_runs(run *runs, int earlier, int later) {
    int a = first_run(runs, earlier), b = first_run(runs, later);
    runs[a].parent = runs[b].parent = runs[later].parent = (int16_t)(a < b ? a : b);
}

/* Turns cells of 0 and 1 into part numbers, and returns one more than the last. Specks past the
 * last number that fits are dropped from the layer. */
static int label(uint8_t *cells) {
    run runs[SS_TILE_CELLS / 2];
    int count = 0, below = 0;
    for (int row = 0; row < SS_TILE_CELLS; row += SIDE) {
        const uint8_t *next = memchr(&cells[row], 1, SIDE);
        while (next != NULL) {
            int first = (int)(next - cells);
            next = memchr(next, 0, (size_t)(row + SIDE - first));
            int end = next != NULL ? (int)(next - cells) : row + SIDE;
            runs[count] = (run){(int16_t)first, (int16_t)end, (int16_t)count};
            while (runs[below].end <= first - SIDE) {
                below++;
            }
            for (int i = below; runs[i].first < end - SIDE; i++) {
                join_runs(runs, i, count);
            }
            count++;
            next = next != NULL ? memchr(next, 1, (size_t)(row + SIDE - end)) : NULL;
        }
    }
    int parts = 1;
    for (int i = 0; i < count; i++) {
        int part = cells[runs[runs[i].parent].first];
        if (runs[i].parent == i) {
            part = parts < SS_TILE_PARTS ? parts++ : 0;
        }
        memset(&cells[runs[i].first], part, (size_t)(runs[i].end - runs[i].first));
    }
    return parts;
}

void ss_grid_label_parts(const ss_grid *grid, ss_tile *tile) {
    uint8_t standing = (uint8_t)grid->standing_gap, wide = (uint8_t)grid->wide_gap;
    /* Where the robot has driven it does fit, though later scans may draw the walls a little
     * nearer. Otherwise a tight door could close behind it. */
    uint8_t proven = (uint8_t)ss_max(standing - 2 * SS_GAP_UNIT, ceil(standing / 2.0));
    for (int slot = 0; slot < SS_TILE_CELLS; slot++) {
        uint8_t needed = (tile->marks[slot] & SS_MARK_DRIVEN) != 0 ? proven : standing;
        tile->part[SS_LAYER_STANDING][slot] = tile->clearance[slot] >= needed;
        tile->part[SS_LAYER_WIDE][slot] = (tile->evidence[slot] == SS_FLOOR) &
                                          (tile->wall_gap[slot] >= wide) &
                                          ((tile->marks[slot] & SS_MARK_OUTSIDE) == 0);
    }
    tile->wide_cells = 0;
    for (int slot = 0; slot < SS_TILE_CELLS; slot++) {
        tile->wide_cells += tile->part[SS_LAYER_WIDE][slot];
    }
    for (int layer = 0; layer < SS_LAYER_COUNT; layer++) {
        tile->part_count[layer] = label(tile->part[layer]);
    }
}

static int *parent_of(const ss_grid *grid, int layer, int region) {
    return &grid->tiles.items[region / SS_TILE_PARTS]->region[layer][region % SS_TILE_PARTS];
}

static int find_root(const ss_grid *grid, int layer, int region) {
    for (int *parent = parent_of(grid, layer, region); *parent != region;
         parent = parent_of(grid, layer, region)) {
        region = *parent = *parent_of(grid, layer, *parent);
    }
    return region;
}

/* Across the tile's west border (`stride` SIDE) or its south border (`stride` 1). */
static void join_border(const ss_grid *grid, int layer, const ss_tile *tile, int stride) {
    ss_spot outside = ss_spot_beside(tile->corner, stride == 1 ? 3 : 2);
    const ss_tile *other = ss_tile_at(grid, outside);
    bool joined = false;
    for (int i = 0; i < SIDE && other != NULL; i++) {
        int here = tile->part[layer][i * stride];
        int there = other->part[layer][ss_slot(outside) + i * stride];
        if (here != 0 && there != 0 && !joined) {
            int a = find_root(grid, layer, tile->region[layer][here]);
            int b = find_root(grid, layer, other->region[layer][there]);
            *parent_of(grid, layer, a > b ? a : b) = a > b ? b : a;
        }
        joined = here != 0 && there != 0;
    }
}

void ss_grid_join_regions(ss_grid *grid) {
    for (int layer = 0; layer < SS_LAYER_COUNT; layer++) {
        for (size_t i = 0; i < grid->tiles.count; i++) {
            ss_tile *tile = grid->tiles.items[i];
            for (int part = 1; part < tile->part_count[layer]; part++) {
                tile->region[layer][part] = tile->index * SS_TILE_PARTS + part;
                tile->entered[part] = false;
            }
        }
        for (size_t i = 0; i < grid->tiles.count; i++) {
            join_border(grid, layer, grid->tiles.items[i], SIDE);
            join_border(grid, layer, grid->tiles.items[i], 1);
        }
        for (size_t i = 0; i < grid->tiles.count; i++) {
            ss_tile *tile = grid->tiles.items[i];
            for (int part = 1; part < tile->part_count[layer]; part++) {
                tile->region[layer][part] = find_root(grid, layer, tile->region[layer][part]);
            }
        }
    }
}
