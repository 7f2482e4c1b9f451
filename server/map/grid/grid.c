#include "server/map/grid/grid.h"

#include "server/map/grid/fences.h"

enum {
    ANCHOR = 1 << 15, /* the first scan's cell, so that no cell in reach is negative */
    DIRECTORY_SLACK = 4,
};

ss_point ss_grid_from_world(const ss_grid *grid, ss_point world) {
    double side = grid->settings->resolution;
    return (ss_point){(world.x - grid->world_anchor.x) / side + ANCHOR,
                      (world.y - grid->world_anchor.y) / side + ANCHOR};
}

ss_point ss_grid_to_world(const ss_grid *grid, ss_point point) {
    return ss_step_from(grid->world_anchor, (ss_point){point.x - ANCHOR, point.y - ANCHOR},
                        grid->settings->resolution);
}

bool ss_grid_spans(ss_point point) {
    return ss_near(point, (ss_point){ANCHOR, ANCHOR}, SS_GRID_MAX_OFFSET);
}

static ss_tile_pointer *directory_entry(ss_grid *grid, ss_spot spot) {
    return &grid->directory.items[((spot.y >> SS_TILE_BITS) - grid->first_row) * grid->columns +
                                  (spot.x >> SS_TILE_BITS) - grid->first_column];
}

static ss_code widen_directory(ss_grid *grid, ss_spot spot) {
    ss_spot place = {spot.x >> SS_TILE_BITS, spot.y >> SS_TILE_BITS};
    if (place.x >= grid->first_column && place.x < grid->first_column + grid->columns &&
        place.y >= grid->first_row && place.y < grid->first_row + grid->rows) {
        return SS_OK;
    }
    ss_spot_box box = {place, place};
    for (size_t i = 0; i < grid->tiles.count; i++) {
        ss_spot corner = grid->tiles.items[i]->corner;
        ss_spot_box_add(&box, (ss_spot){corner.x >> SS_TILE_BITS, corner.y >> SS_TILE_BITS});
    }
    int columns = box.high.x - box.low.x + 1 + 2 * DIRECTORY_SLACK;
    int rows = box.high.y - box.low.y + 1 + 2 * DIRECTORY_SLACK;
    SS_TRY(SS_ASSIGN(&grid->directory, NULL, (size_t)columns * (size_t)rows));
    grid->first_column = box.low.x - DIRECTORY_SLACK;
    grid->first_row = box.low.y - DIRECTORY_SLACK;
    grid->columns = columns;
    grid->rows = rows;
    for (size_t i = 0; i < grid->tiles.count; i++) {
        *directory_entry(grid, grid->tiles.items[i]->corner) = grid->tiles.items[i];
    }
    return SS_OK;
}

ss_tile *ss_grid_claim(ss_grid *grid, ss_spot spot) {
    ss_tile *tile = ss_tile_at(grid, spot);
    if (tile != NULL || widen_directory(grid, spot) != SS_OK) {
        return tile;
    }
    tile = calloc(1, sizeof *tile);
    if (tile == NULL || SS_PUSH(&grid->tiles, tile) != SS_OK) {
        free(tile);
        return NULL;
    }
    tile->corner = (ss_spot){spot.x & ~(SS_TILE_SIDE - 1), spot.y & ~(SS_TILE_SIDE - 1)};
    tile->index = (int)grid->tiles.count - 1;
    tile->changed = ss_spot_box_empty();
    tile->stale = grid->stale = true;
    *directory_entry(grid, spot) = tile;
    ss_grid_mark_fences(grid, tile);
    return tile;
}

bool ss_grid_has_wall_near(const ss_grid *grid, ss_spot spot, int reach) {
    for (int dy = -reach; dy <= reach; dy++) {
        for (int dx = -reach; dx <= reach; dx++) {
            if (ss_evidence_at(grid, ss_spot_moved(spot, dx, dy)) > SS_UNSEEN) {
                return true;
            }
        }
    }
    return false;
}

ss_code ss_grid_spread_changes(ss_grid *grid) {
    int margin = grid->wall_reach + 2;
    grid->stale = true;
    for (size_t i = 0; i < grid->tiles.count; i++) {
        ss_spot_box box = grid->tiles.items[i]->changed;
        if (box.low.x > box.high.x) {
            continue;
        }
        grid->tiles.items[i]->changed = ss_spot_box_empty();
        ss_spot first = {(box.low.x - margin) & ~(SS_TILE_SIDE - 1),
                         (box.low.y - margin) & ~(SS_TILE_SIDE - 1)};
        for (int y = first.y; y <= box.high.y + margin; y += SS_TILE_SIDE) {
            for (int x = first.x; x <= box.high.x + margin; x += SS_TILE_SIDE) {
                ss_tile *tile = ss_grid_claim(grid, (ss_spot){x, y});
                if (tile == NULL) {
                    return SS_NO_MEMORY;
                }
                tile->stale = true;
            }
        }
    }
    return SS_OK;
}

void ss_grid_free(ss_grid *grid) {
    for (size_t i = 0; i < grid->tiles.count; i++) {
        SS_FREE(&grid->tiles.items[i]->roads.nodes);
        SS_FREE(&grid->tiles.items[i]->roads.roads);
        free(grid->tiles.items[i]);
    }
    SS_FREE(&grid->tiles);
    SS_FREE(&grid->directory);
    SS_FREE(&grid->stations);
    SS_FREE(&grid->obstacles);
    SS_FREE(&grid->newcomers);
}
