#include "server/map/grid/openings.h"

#include "server/map/grid/newcomers.h"
#include "server/map/grid/regions.h"
#include "server/map/grid/walk.h"

enum {
    SIDE = SS_TILE_SIDE,
    OPENING_REACH = 16, /* an opening's cells lie this near to its first */
    MAX_OPENING_CELLS = 64,
    MAX_POCKET_CELLS = 2048,
    ENTRY_RAYS = 64,
};

/* An ignored pocket is smaller than a square of this many `min_gap`s a side, and all of them
 * together have at most this share of the wide layer. */
#define POCKET_SIDE 2
#define POCKETS_SHARE 0.008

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

static bool is_unentered(const ss_grid *grid, ss_spot spot) {
    int region = ss_region_at(grid, SS_LAYER_WIDE, spot);
    return region >= 0 && !*ss_region_entered(grid, region);
}

/* The number of hidden cells that connect to `first`; or `limit` if they are more, or if they lead
 * on to floor where no robot has been. */
static int measure_pocket(const ss_grid *grid, ss_spot first, int limit) {
    ss_spot spots[MAX_POCKET_CELLS + 4];
    int count = 0;
    bool enclosed = true;
    for (int i = -1; i < count && count < limit && enclosed; i++) {
        for (int side = 0; side < 4; side++) {
            ss_spot spot = i < 0 ? first : ss_spot_beside(spots[i], side);
            ss_tile *tile = ss_tile_at(grid, spot);
            if (tile == NULL || is_unentered(grid, spot)) {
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
    return enclosed && count < limit ? count : limit;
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

static void enter_regions(const ss_grid *grid) {
    for (size_t i = 0; i < grid->stations.count; i++) {
        ss_point position = grid->stations.items[i].position;
        if (!enter(grid, ss_spot_at(position)) && grid->stations.items[i].is_start) {
            enter_from_nook(grid, position);
        }
    }
    for (size_t i = 0; i < grid->newcomers.count; i++) {
        ss_newcomer newcomer = grid->newcomers.items[i];
        ss_spot before, behind;
        if (ss_newcomer_side(grid, newcomer, -1, SS_LAYER_WIDE, &before) &&
            !is_unentered(grid, before) &&
            ss_newcomer_side(grid, newcomer, 1, SS_LAYER_WIDE, &behind)) {
            enter(grid, behind);
        }
    }
}

void ss_grid_judge_openings(ss_grid *grid) {
    enter_regions(grid);
    double allowance = 0;
    for (size_t i = 0; i < grid->tiles.count; i++) {
        allowance += POCKETS_SHARE * grid->tiles.items[i]->wide_cells;
    }
    double side = POCKET_SIDE * grid->min_gap;
    int limit = (int)ss_min(ss_min(side * side, MAX_POCKET_CELLS), allowance);
    int pockets[MAX_POCKET_CELLS + 1] = {0}; /* by size; one with two openings is counted twice */
    for (size_t i = 0; i < grid->tiles.count; i++) {
        ss_tile *tile = grid->tiles.items[i];
        /* A full list may lack an opening that counts, so none of it is written off. */
        bool is_full = tile->opening_count == SS_TILE_OPENINGS;
        for (int j = 0; j < tile->opening_count; j++) {
            ss_opening *opening = &tile->openings[j];
            bool entered = *ss_region_entered(grid, tile->region[SS_LAYER_WIDE][opening->part]);
            int behind = entered && !is_full ? measure_pocket(grid, opening->middle, limit) : limit;
            opening->behind = (int16_t)(entered ? behind : -1);
            pockets[behind]++;
        }
    }
    for (grid->least_pocket = 0; grid->least_pocket < limit; grid->least_pocket++) {
        allowance -= grid->least_pocket * pockets[grid->least_pocket];
        if (allowance < 0) {
            break;
        }
    }
}
