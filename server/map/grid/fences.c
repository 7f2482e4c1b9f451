#include "server/map/grid/fences.h"

/* Bit x of a row stands for the tile's cell in column x. */
typedef uint64_t row_bits;

static row_bits columns_before(double x) {
    if (x >= SS_TILE_SIDE) {
        return ~(row_bits)0;
    }
    return x < 1 ? 0 : ((row_bits)1 << (int)x) - 1;
}

static double x_at(ss_segment edge, double y) {
    return edge.a.x + (edge.b.x - edge.a.x) * (y - edge.a.y) / (edge.b.y - edge.a.y);
}

/* For an edge in the tile's own frame: the even-odd rule at the cells' centres, and the cells that
 * it runs through, so that a ring thinner than a cell still bars the way. */
static void cross_rows(ss_segment edge, row_bits *inside, row_bits *touched) {
    double low = ss_min(edge.a.y, edge.b.y), high = ss_max(edge.a.y, edge.b.y);
    for (int y = (int)ss_clamp(low, 0, SS_TILE_SIDE); y < SS_TILE_SIDE && y <= high; y++) {
        if (low <= y + 0.5 && y + 0.5 < high) {
            inside[y] ^= columns_before(x_at(edge, y + 0.5) + 0.5);
        }
        double enters = low < high ? x_at(edge, ss_max(low, y)) : edge.a.x;
        double leaves = low < high ? x_at(edge, ss_min(high, y + 1)) : edge.b.x;
        touched[y] |=
            columns_before(ss_max(enters, leaves) + 1) & ~columns_before(ss_min(enters, leaves));
    }
}

static void mark_ring(const ss_grid *grid, ss_tile *tile, const ss_points *ring, uint8_t mark) {
    row_bits inside[SS_TILE_SIDE] = {0}, touched[SS_TILE_SIDE] = {0};
    ss_point corner = {tile->corner.x, tile->corner.y};
    for (size_t i = 0; i < ring->count; i++) {
        ss_segment edge = ss_ring_edge(ring, i);
        cross_rows((ss_segment){ss_sub(ss_grid_from_world(grid, edge.a), corner),
                                ss_sub(ss_grid_from_world(grid, edge.b), corner)},
                   inside, touched);
    }
    for (int y = 0; y < SS_TILE_SIDE; y++) {
        row_bits barred = touched[y] | (mark == SS_MARK_OUTSIDE ? ~inside[y] : inside[y]);
        for (int x = 0; barred != 0; x++, barred >>= 1) {
            tile->marks[y * SS_TILE_SIDE + x] |= (barred & 1) != 0 ? mark : 0;
        }
    }
}

void ss_grid_mark_fences(const ss_grid *grid, ss_tile *tile) {
    const ss_settings *settings = grid->settings;
    if (settings->area.count > 0) {
        mark_ring(grid, tile, &settings->area, SS_MARK_OUTSIDE);
    }
    for (size_t i = 0; i < settings->keep_out.count; i++) {
        mark_ring(grid, tile, &settings->keep_out.items[i], SS_MARK_KEEP_OUT);
    }
}
