#include "server/map/grid/openings.h"

#include "server/map/grid/regions.h"
#include "server/map/grid/walk.h"

enum {
    SIDE = SS_TILE_SIDE,
    OPENING_REACH = 16, /* an opening's cells lie this near to its first */
    MAX_OPENING_CELLS = 64,
    MAX_POCKET_CELLS = 2048,
    ENTRY_RAYS = 64,
};

/* A pocket is small if it is under the square of `min_gap`, and under this share of the floor. */
#define POCKET_SHARE 0.002

bool ss_grid_is_hidden(const ss_grid *grid, ss_spot spot) {
    const ss_tile *tile = ss_tile_at(grid, spot);
    int slot = ss_slot(spot);
    return tile == NULL ||
           (tile->evidence[slot] == SS_UNSEEN && tile->wall_gap[slot] >= grid->wide_gap &&
            (tile->marks[slot] & SS_MARK_OUTSIDE) == 0);
}

/* What a wide cell borders on. */
enum {
    NOTHING,
    HIDDEN,
    SILENT,
};

typedef struct {
    uint8_t kind[SS_TILE_CELLS];
    uint8_t side[SS_TILE_CELLS]; /* on which its hidden neighbour lies */
} rim;

static void classify(const ss_grid *grid, const ss_tile *tile, int slot, rim *edge) {
    for (int side = 0; side < 4 && edge->kind[slot] != HIDDEN; side++) {
        ss_spot beside = ss_spot_beside(ss_tile_spot(tile, slot), side);
        if (ss_grid_is_hidden(grid, beside)) {
            const ss_tile *owner = ss_tile_at(grid, beside);
            bool silent = owner != NULL &&
                          (owner->marks[ss_slot(beside)] & SS_MARK_SILENCES) == SS_MARK_SILENCES;
            edge->kind[slot] = silent ? SILENT : HIDDEN;
            edge->side[slot] = (uint8_t)side;
        }
    }
}

/* Takes the connected cells of one kind and part from the rim, nearest to `first` first. */
static int gather(const ss_tile *tile, rim *edge, int first, int *slots) {
    const uint8_t *part = tile->part[SS_LAYER_WIDE];
    int kind = edge->kind[first], count = 1;
    slots[0] = first;
    edge->kind[first] = NOTHING;
    for (int i = 0; i < count; i++) {
        for (int around = 0; around < 9 && count < MAX_OPENING_CELLS; around++) {
            int x = slots[i] % SIDE + around % 3 - 1, y = slots[i] / SIDE + around / 3 - 1;
            int slot = y * SIDE + x;
            if (x >= 0 && x < SIDE && y >= 0 && y < SIDE && edge->kind[slot] == kind &&
                part[slot] == part[first] && abs(x - first % SIDE) < OPENING_REACH &&
                abs(y - first / SIDE) < OPENING_REACH) {
                edge->kind[slot] = NOTHING;
                slots[count++] = slot;
            }
        }
    }
    return count;
}

/* The nearest of the spots (`sign` -1) or the farthest (+1). */
static ss_spot extreme(const ss_spot *spots, int count, ss_point from, double sign) {
    int best = 0;
    for (int i = 1; i < count; i++) {
        if (sign * ss_distance(ss_spot_centre(spots[i]), from) >
            sign * ss_distance(ss_spot_centre(spots[best]), from)) {
            best = i;
        }
    }
    return spots[best];
}

static ss_opening describe(const ss_tile *tile, rim *edge, int first) {
    ss_opening opening = {.part = tile->part[SS_LAYER_WIDE][first],
                          .silent = edge->kind[first] == SILENT};
    int slots[MAX_OPENING_CELLS];
    ss_spot spots[MAX_OPENING_CELLS] = {0};
    int count = gather(tile, edge, first, slots);
    ss_point sum = {0, 0}, inward = {0, 0};
    for (int i = 0; i < count; i++) {
        ss_spot floor = ss_tile_spot(tile, slots[i]);
        spots[i] = ss_spot_beside(floor, edge->side[slots[i]]);
        sum = ss_add(sum, ss_spot_centre(spots[i]));
        inward = ss_add(inward, (ss_point){spots[i].x - floor.x, spots[i].y - floor.y});
    }
    opening.middle = extreme(spots, count, ss_scale(sum, 1.0 / count), -1);
    opening.ends[0] = extreme(spots, count, ss_spot_centre(opening.middle), 1);
    opening.ends[1] = extreme(spots, count, ss_spot_centre(opening.ends[0]), 1);
    ss_point across =
        ss_left_of(ss_direction(ss_spot_centre(opening.ends[0]), ss_spot_centre(opening.ends[1])));
    inward = count < 4 ? ss_direction((ss_point){0, 0}, inward)
                       : ss_scale(across, ss_dot(across, inward) < 0 ? -1 : 1);
    opening.inward_x = (float)inward.x;
    opening.inward_y = (float)inward.y;
    opening.length = (uint8_t)count;
    return opening;
}

void ss_grid_trace_openings(const ss_grid *grid, ss_tile *tile) {
    rim edge = {0};
    for (int slot = 0; slot < SS_TILE_CELLS; slot++) {
        if (tile->clearance[slot] == 0 && tile->part[SS_LAYER_WIDE][slot] != 0) {
            classify(grid, tile, slot, &edge);
        }
    }
    tile->opening_count = 0;
    for (int slot = 0; slot < SS_TILE_CELLS && tile->opening_count < SS_TILE_OPENINGS; slot++) {
        if (edge.kind[slot] != NOTHING) {
            tile->openings[tile->opening_count++] = describe(tile, &edge, slot);
        }
    }
}

/* Whether the hidden cells that connect to `first` are fewer than `limit`. */
static bool is_pocket(const ss_grid *grid, ss_spot first, int limit) {
    ss_spot spots[MAX_POCKET_CELLS + 4];
    int count = 0;
    bool enclosed = true;
    for (int i = -1; i < count && count < limit && enclosed; i++) {
        for (int side = 0; side < 4; side++) {
            ss_spot spot = i < 0 ? first : ss_spot_beside(spots[i], side);
            ss_tile *tile = ss_tile_at(grid, spot);
            if (tile == NULL) {
                enclosed = false;
            } else if ((tile->marks[ss_slot(spot)] & SS_MARK_VISITED) == 0 &&
                       ss_grid_is_hidden(grid, spot)) {
                tile->marks[ss_slot(spot)] |= SS_MARK_VISITED;
                spots[count++] = spot;
            }
        }
    }
    for (int i = 0; i < count; i++) {
        ss_tile_at(grid, spots[i])->marks[ss_slot(spots[i])] &= (uint8_t)~SS_MARK_VISITED;
    }
    return enclosed && count < limit;
}

static bool enter(const ss_grid *grid, ss_spot spot) {
    int region = ss_region_at(grid, SS_LAYER_WIDE, spot);
    if (region >= 0) {
        *ss_region_entered(grid, region) = true;
    }
    return region >= 0;
}

/* A robot that starts in a dock or a nook is to explore whatever it looks out on. */
static void enter_from_nook(const ss_grid *grid, ss_point start) {
    for (int ray = 0; ray < ENTRY_RAYS; ray++) {
        ss_point direction = ss_unit_vector(2 * SS_PI * ray / ENTRY_RAYS);
        ss_walk walk = ss_walk_begin(start, ss_step_from(start, direction, grid->range));
        while (ss_walk_on(&walk) && ss_evidence_at(grid, walk.spot) == SS_FLOOR &&
               !enter(grid, walk.spot)) {
        }
    }
}

void ss_grid_judge_openings(ss_grid *grid) {
    for (size_t i = 0; i < grid->stations.count; i++) {
        ss_point position = grid->stations.items[i].position;
        if (!enter(grid, ss_spot_at(position)) && grid->stations.items[i].is_start) {
            enter_from_nook(grid, position);
        }
    }
    int limit = (int)ss_min(ss_min(1 * grid->min_gap * grid->min_gap, MAX_POCKET_CELLS),
                            POCKET_SHARE * (double)grid->floor_cells);
    for (size_t i = 0; i < grid->tiles.count; i++) {
        ss_tile *tile = grid->tiles.items[i];
        for (int j = 0; j < tile->opening_count; j++) {
            ss_opening *opening = &tile->openings[j];
            opening->counts =
                *ss_region_entered(grid, tile->region[SS_LAYER_WIDE][opening->part]) &&
                !is_pocket(grid, opening->middle, limit);
        }
    }
}
