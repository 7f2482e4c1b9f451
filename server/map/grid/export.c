#include "server/map/grid/export.h"

enum {
    SIDE = SS_TILE_SIDE
};

#define SMOOTHING 1.0 /* cells that a drawn line may stray from the cells' borders */

typedef struct {
    const ss_grid *grid;
    ss_drawing *drawing;
    SS_ARRAY(uint8_t) traced; /* by tile and slot: a bit for each side of the cell */
    ss_points corners, ring;
    SS_ARRAY(bool) walled; /* by corner: a wall lies along the border that starts there */
} tracer;

static bool is_floor(const ss_grid *grid, ss_spot spot) {
    return ss_evidence_at(grid, spot) == SS_FLOOR;
}

/* Follows the floor's border counter-clockwise, from one side of one cell until it closes. */
static ss_code follow_border(tracer *trace, ss_spot spot, int side) {
    const ss_grid *grid = trace->grid;
    trace->corners.count = trace->walled.count = 0;
    for (;;) {
        uint8_t *traced =
            &trace->traced.items[ss_tile_at(grid, spot)->index * SS_TILE_CELLS + ss_slot(spot)];
        if ((*traced & (1 << side)) != 0) {
            break;
        }
        *traced |= (uint8_t)(1 << side);
        SS_TRY(SS_PUSH(&trace->corners,
                       (ss_point){spot.x + (side < 2), spot.y + (side == 1 || side == 2)}));
        ss_spot ahead = ss_spot_beside(spot, (side + 1) % 4);
        SS_TRY(SS_PUSH(&trace->walled, ss_wall_gap_at(grid, spot) <= SS_GAP_UNIT));
        if (!is_floor(grid, ahead)) {
            side = (side + 1) % 4;
        } else if (is_floor(grid, ss_spot_beside(ahead, side))) {
            spot = ss_spot_beside(ahead, side);
            side = (side + 3) % 4;
        } else {
            spot = ahead;
        }
    }
    ss_point first = trace->corners.items[0];
    return SS_PUSH(&trace->corners, first);
}

static bool is_straight(const ss_point *corners, size_t first, size_t last) {
    ss_segment chord = {corners[first], corners[last]};
    for (size_t i = first + 1; i < last; i++) {
        if (ss_segment_distance(chord, corners[i]) > SMOOTHING) {
            return false;
        }
    }
    return true;
}

/* Draws the border as straight pieces, each all wall or all open. A speck keeps its corners. */
static ss_code draw_border(tracer *trace) {
    const ss_point *corners = trace->corners.items;
    size_t count = trace->walled.count, longest = count / 4 < SIDE ? count / 4 : SIDE;
    trace->ring.count = 0;
    for (size_t first = 0, last = 1; first < count; first = last++) {
        bool walled = trace->walled.items[first];
        while (last < count && last - first < longest && trace->walled.items[last] == walled &&
               is_straight(corners, first, last + 1)) {
            last++;
        }
        ss_segment piece = {ss_grid_to_world(trace->grid, corners[first]),
                            ss_grid_to_world(trace->grid, corners[last])};
        SS_TRY(SS_PUSH(&trace->ring, piece.a));
        if (walled) {
            SS_TRY(SS_PUSH(&trace->drawing->whole_walls, piece));
        }
    }
    return ss_rings_add(&trace->drawing->floor, &trace->ring);
}

static ss_code draw_tile(tracer *trace, const ss_tile *tile) {
    for (int slot = 0; slot < SS_TILE_CELLS; slot++) {
        ss_spot spot = ss_tile_spot(tile, slot);
        if (tile->evidence[slot] == SS_FLOOR && !is_floor(trace->grid, ss_spot_beside(spot, 0)) &&
            (trace->traced.items[tile->index * SS_TILE_CELLS + slot] & 1) == 0) {
            SS_TRY(follow_border(trace, spot, 0));
            SS_TRY(draw_border(trace));
        }
    }
    for (int i = 0; i < tile->opening_count; i++) {
        const ss_opening *opening = &tile->openings[i];
        ss_segment edge = {ss_grid_to_world(trace->grid, ss_spot_centre(opening->ends[0])),
                           ss_grid_to_world(trace->grid, ss_spot_centre(opening->ends[1]))};
        bool reversed =
            ss_cross(ss_sub(edge.b, edge.a), (ss_point){opening->inward_x, opening->inward_y}) > 0;
        if (ss_opening_counts(trace->grid, opening)) {
            SS_TRY(SS_PUSH(&trace->drawing->open_edges,
                           reversed ? (ss_segment){edge.b, edge.a} : edge));
        }
    }
    return SS_OK;
}

ss_code ss_grid_draw(const ss_grid *grid, ss_drawing *drawing) {
    tracer trace = {.grid = grid, .drawing = drawing};
    ss_code code = SS_ASSIGN(&trace.traced, NULL, grid->tiles.count * SS_TILE_CELLS);
    for (size_t i = 0; i < grid->tiles.count && code == SS_OK; i++) {
        code = draw_tile(&trace, grid->tiles.items[i]);
    }
    SS_FREE(&trace.traced);
    SS_FREE(&trace.corners);
    SS_FREE(&trace.ring);
    SS_FREE(&trace.walled);
    return code;
}

static ss_spot_box seen_box(const ss_grid *grid) {
    ss_spot_box box = ss_spot_box_empty();
    for (size_t i = 0; i < grid->tiles.count; i++) {
        for (int slot = 0; slot < SS_TILE_CELLS; slot++) {
            if (grid->tiles.items[i]->evidence[slot] != SS_UNSEEN) {
                ss_spot_box_add(&box, ss_tile_spot(grid->tiles.items[i], slot));
            }
        }
    }
    return box;
}

ss_code ss_grid_rasterize(const ss_grid *grid, ss_raster *raster, ss_error *error) {
    raster->resolution = grid->settings->resolution;
    if (grid->stations.count == 0) {
        raster->columns = raster->rows = 1;
        return SS_ASSIGN(&raster->cells, NULL, 1);
    }
    ss_spot_box box = seen_box(grid);
    ss_spot low = ss_spot_moved(box.low, -1, -1), high = ss_spot_moved(box.high, 2, 2);
    size_t columns = (size_t)(high.x - low.x), rows = (size_t)(high.y - low.y);
    if (columns * rows > SS_GRID_MAX_RASTER_CELLS) {
        return ss_fail(error, SS_LIMIT_EXCEEDED, NULL,
                       "The map spans %zu by %zu cells, and an image holds at most %d. Ask for "
                       "GeoJSON or SVG.",
                       columns, rows, SS_GRID_MAX_RASTER_CELLS);
    }
    SS_TRY(SS_ASSIGN(&raster->cells, NULL, columns * rows));
    raster->origin = ss_grid_to_world(grid, (ss_point){low.x, low.y});
    raster->columns = columns;
    raster->rows = rows;
    for (size_t i = 0; i < grid->tiles.count; i++) {
        const ss_tile *tile = grid->tiles.items[i];
        for (int slot = 0; slot < SS_TILE_CELLS; slot++) {
            ss_spot spot = ss_spot_moved(ss_tile_spot(tile, slot), -low.x, -low.y);
            if (tile->evidence[slot] != SS_UNSEEN) {
                raster->cells.items[(size_t)spot.y * columns + (size_t)spot.x] =
                    tile->evidence[slot] == SS_FLOOR ? SS_CELL_FREE : SS_CELL_OCCUPIED;
            }
        }
    }
    return SS_OK;
}
