/* Each wall cell, and each cell on the rim of the floor, stamps a table of gaps around itself. That
 * is exact, needs nothing beyond the neighbouring tiles, and runs on vector instructions. */
#include "server/map/grid/gaps.h"

#include <string.h>

enum {
    SIDE = SS_TILE_SIDE,
    LEAST_WALL_REACH = 12, /* sight lines advance by the wall gap, so more is faster for them */
};

/* What a cell is to the two fields. */
enum {
    OPEN = 0,
    SHUT = 1,
    WALL = 2,
};

#define DEFAULT_MIN_GAP 0.6

/* The tile in the middle of its neighbours. */
typedef uint8_t window[3 * SIDE][3 * SIDE];

void ss_grid_prepare_gaps(ss_grid *grid) {
    const ss_settings *settings = grid->settings;
    grid->radius = settings->robot_radius / settings->resolution;
    grid->min_gap =
        ss_min((settings->min_gap > 0 ? settings->min_gap : DEFAULT_MIN_GAP) / settings->resolution,
               SS_GRID_MAX_GAP);
    grid->standing_gap = (int)ss_max(ceil(grid->radius * SS_GAP_UNIT - 1e-6), 1);
    /* Cells and noise make an opening look up to three cells narrower than it is. */
    grid->wide_gap = (int)ss_max(ceil((grid->min_gap - 3) / 2 * SS_GAP_UNIT - 1e-6), 1);
    grid->clearance_reach = grid->standing_gap / SS_GAP_UNIT + 1;
    grid->wall_reach = (int)ss_max(ss_max(grid->clearance_reach, LEAST_WALL_REACH),
                                   ceil((double)grid->wide_gap / SS_GAP_UNIT));
    for (int dy = 0; dy < SIDE; dy++) {
        for (int dx = -2 * SIDE; dx < 2 * SIDE; dx++) {
            double gap = ss_norm((ss_point){ss_max(abs(dx) - 1, 0), ss_max(dy - 1, 0)});
            grid->gaps[dy][dx + 2 * SIDE] = (uint8_t)ss_min(gap * SS_GAP_UNIT, UINT8_MAX);
        }
    }
}

static void classify_row(uint8_t *restrict kinds, const int8_t *restrict evidence,
                         const uint8_t *restrict marks) {
    for (int x = 0; x < SIDE; x++) {
        int shut = (evidence[x] != SS_FLOOR) | ((marks[x] & SS_MARK_BARRED) != 0);
        kinds[x] = (uint8_t)(shut * SHUT + (evidence[x] > SS_UNSEEN) * WALL);
    }
}

static void fill_window(const ss_grid *grid, const ss_tile *tile, int margin, window kinds) {
    for (int y = -margin; y < SIDE + margin; y++) {
        for (int x = -SIDE; x <= SIDE; x += SIDE) {
            ss_spot spot = ss_spot_moved(tile->corner, x, y);
            const ss_tile *source = ss_tile_at(grid, spot);
            uint8_t *row = &kinds[SIDE + y][SIDE + x];
            if (source == NULL) {
                memset(row, SHUT, SIDE);
            } else {
                classify_row(row, &source->evidence[ss_slot(spot)], &source->marks[ss_slot(spot)]);
            }
        }
    }
}

static void lower_row(uint8_t *restrict row, const uint8_t *restrict gaps) {
    for (int x = 0; x < SIDE; x++) {
        row[x] = gaps[x] < row[x] ? gaps[x] : row[x];
    }
}

static void stamp(const ss_grid *grid, uint8_t *field, int x, int y, int up, int down) {
    int last = y + up < SIDE ? y + up : SIDE - 1;
    for (int row = y > down ? y - down : 0; row <= last; row++) {
        lower_row(&field[row * SIDE], &grid->gaps[abs(row - y)][2 * SIDE - x]);
    }
}

/* Stamps the cells of `kind` that lie on its rim. Rows beyond a cell of the same kind are that
 * cell's business. */
static void stamp_rim(const ss_grid *grid, window kinds, int kind, int reach, uint8_t *field) {
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            field[y * SIDE + x] =
                (kinds[SIDE + y][SIDE + x] & kind) != 0 ? 0 : (uint8_t)(reach * SS_GAP_UNIT);
        }
    }
    for (int y = -reach; y < SIDE + reach; y++) {
        const uint8_t *row = &kinds[SIDE + y][SIDE];
        const uint8_t *above = &kinds[SIDE + y + 1][SIDE], *below = &kinds[SIDE + y - 1][SIDE];
        for (int x = -reach; x < SIDE + reach; x++) {
            if ((row[x] & kind & ~(row[x - 1] & row[x + 1] & above[x] & below[x])) != 0) {
                stamp(grid, field, x, y, (above[x] & kind) != 0 ? 0 : reach,
                      (below[x] & kind) != 0 ? 0 : reach);
            }
        }
    }
}

void ss_grid_measure_gaps(const ss_grid *grid, ss_tile *tile) {
    window kinds = {0};
    fill_window(grid, tile, grid->wall_reach + 1, kinds);
    stamp_rim(grid, kinds, WALL, grid->wall_reach, tile->wall_gap);
    stamp_rim(grid, kinds, SHUT, grid->clearance_reach, tile->clearance);
}
