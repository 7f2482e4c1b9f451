/* Scans are few, so one return makes a wall, and one beam makes unseen space floor. A wall is worn
 * down only by scans that see past it on both sides, which grazing beams and pose error do not. */
#include "server/map/grid/evidence.h"

#include "server/map/grid/driving.h"
#include "server/map/grid/newcomers.h"
#include "server/map/grid/presumed.h"
#include "server/map/grid/walk.h"

enum {
    HIT = 3, /* the evidence that one scan adds, or takes away from close by */
    DISTANT_MISS =
        1, /* where beams are more than a cell apart, a thin post can hide between them */
    FIRMEST = 9,
    POSE_SLACK = 2,     /* returns this many cells apart may be of one wall */
    JOINED_RETURNS = 3, /* neighbouring returns this near have wall between them */
    VAIN_CELLS = 8,
};

#define RAY_SPACING 0.7 /* cells, at the far end: no cell slips between two rays */

typedef struct {
    ss_grid *grid;
    const ss_fan *fan;
    size_t changes;
} update;

static void set_evidence(update *change, ss_tile *tile, ss_spot spot, int evidence) {
    int8_t *cell = &tile->evidence[ss_slot(spot)];
    if (*cell == SS_UNSEEN || (*cell == SS_FLOOR) != (evidence == SS_FLOOR)) {
        change->changes += *cell == SS_UNSEEN;
        change->grid->floor_cells += evidence == SS_FLOOR;
        change->grid->floor_cells -= *cell == SS_FLOOR;
        ss_spot_box_add(&tile->changed, spot);
    }
    *cell = (int8_t)evidence;
}

static ss_code reveal(update *change, ss_spot spot, int evidence) {
    ss_tile *tile = ss_grid_claim(change->grid, spot);
    if (tile == NULL) {
        return SS_NO_MEMORY;
    }
    if (tile->evidence[ss_slot(spot)] == SS_UNSEEN) {
        set_evidence(change, tile, spot, evidence);
    }
    return SS_OK;
}

static ss_code reveal_line(update *change, ss_point from, ss_point to, int evidence) {
    ss_walk walk = ss_walk_begin(from, to);
    do {
        if (ss_evidence_at(change->grid, walk.spot) == SS_UNSEEN) {
            SS_TRY(reveal(change, walk.spot, evidence));
        }
    } while (ss_walk_on(&walk));
    return SS_OK;
}

/* The robot's own body stands on floor. */
static ss_code reveal_footprint(update *change) {
    ss_point origin = change->fan->origin;
    double radius = ss_max(change->grid->radius, 1);
    int reach = (int)radius + 1;
    for (int dy = -reach; dy <= reach; dy++) {
        for (int dx = -reach; dx <= reach; dx++) {
            ss_spot spot = ss_spot_moved(ss_spot_at(origin), dx, dy);
            if (ss_distance(ss_spot_centre(spot), origin) <= radius) {
                SS_TRY(reveal(change, spot, SS_FLOOR));
            }
        }
    }
    return SS_OK;
}

/* Along each beam, and between two beams as far as the shorter one. */
static ss_code reveal_floor(update *change) {
    const ss_fan *fan = change->fan;
    for (int i = 0; i < (int)fan->beams.count; i++) {
        double length = fan->beams.items[i].length, next = ss_fan_beam(fan, i + 1).length;
        if (isnan(length)) {
            continue;
        }
        SS_TRY(reveal_line(change, fan->origin, ss_fan_point(fan, i, ss_max(length - 0.5, 0)),
                           SS_FLOOR));
        double shared = isnan(next) ? 0 : ss_min(length, next) - 0.5;
        int rays = (int)ceil(shared * fan->spacing / RAY_SPACING);
        /* Nearer by, the beams themselves leave no cell out. */
        double from = RAY_SPACING / fan->spacing;
        for (int ray = 1; ray < rays; ray++) {
            double index = i + (double)ray / rays;
            SS_TRY(reveal_line(change, ss_fan_point(fan, index, from),
                               ss_fan_point(fan, index, shared), SS_FLOOR));
        }
    }
    return SS_OK;
}

static ss_code add_walls(update *change) {
    const ss_fan *fan = change->fan;
    for (int i = 0; i < (int)fan->beams.count; i++) {
        if (!fan->beams.items[i].hits) {
            continue;
        }
        ss_point end = ss_fan_return(fan, i);
        ss_spot spot = ss_spot_at(end);
        ss_tile *tile = ss_grid_claim(change->grid, spot);
        if (tile == NULL) {
            return SS_NO_MEMORY;
        }
        if ((tile->marks[ss_slot(spot)] & SS_MARK_VISITED) == 0) {
            tile->marks[ss_slot(spot)] |= SS_MARK_VISITED;
            double before = ss_max(tile->evidence[ss_slot(spot)], 0);
            set_evidence(change, tile, spot, (int)ss_min(before + HIT, FIRMEST));
        }
        ss_beam last = ss_fan_beam(fan, i - 1);
        if (last.hits && ss_distance(ss_fan_return(fan, i - 1), end) <= JOINED_RETURNS) {
            SS_TRY(reveal_line(change, ss_fan_return(fan, i - 1), end, DISTANT_MISS));
        }
    }
    return SS_OK;
}

/* How much the scan speaks against a wall in that cell. */
static int denial(const ss_fan *fan, ss_spot spot) {
    ss_point offset = ss_sub(ss_spot_centre(spot), fan->origin);
    double distance = ss_norm(offset);
    if (distance < 1 || distance > fan->range) {
        return distance < 1 ? FIRMEST : 0;
    }
    double angle = atan2(offset.y, offset.x) - fan->first_angle;
    double middle = (angle - 2 * SS_PI * floor(angle / (2 * SS_PI))) / fan->spacing;
    double half_width = 1 / (distance * fan->spacing);
    for (int i = (int)floor(middle - half_width); i <= (int)ceil(middle + half_width); i++) {
        if (!(ss_fan_beam(fan, i).length > distance + POSE_SLACK)) {
            return 0;
        }
    }
    return half_width >= 1 && !ss_fan_beam(fan, (int)lround(middle)).bridged ? HIT : DISTANT_MISS;
}

static void wear_down_walls(update *change, ss_tile *tile) {
    for (int slot = 0; slot < SS_TILE_CELLS; slot++) {
        if (tile->evidence[slot] <= SS_UNSEEN) {
            continue;
        }
        if ((tile->marks[slot] & SS_MARK_VISITED) != 0) {
            tile->marks[slot] &= (uint8_t)~SS_MARK_VISITED;
            continue;
        }
        ss_spot spot = ss_tile_spot(tile, slot);
        int left = tile->evidence[slot] - denial(change->fan, spot);
        set_evidence(change, tile, spot, left > 0 ? left : SS_FLOOR);
    }
}

static ss_box fan_box(const ss_fan *fan) {
    ss_box box = ss_box_of(fan->origin, fan->origin);
    for (int i = 0; i < (int)fan->beams.count; i++) {
        if (!isnan(fan->beams.items[i].length)) {
            box = ss_box_with(box, ss_fan_return(fan, i));
        }
    }
    return ss_box_grown(box, 1);
}

/* With `counting`, charges each unseen cell along a beam that says nothing, once; without, wipes
 * the note that it has been charged. */
static void follow_silence(ss_grid *grid, const ss_fan *fan, double index, bool counting) {
    ss_walk walk = ss_walk_begin(fan->origin, ss_fan_point(fan, index, fan->range));
    while (ss_walk_on(&walk) && ss_evidence_at(grid, walk.spot) <= SS_UNSEEN) {
        ss_tile *tile = ss_tile_at(grid, walk.spot);
        if (tile == NULL || tile->evidence[ss_slot(walk.spot)] != SS_UNSEEN) {
            continue;
        }
        uint8_t *marks = &tile->marks[ss_slot(walk.spot)];
        if (!counting) {
            *marks &= (uint8_t)~SS_MARK_VISITED;
        } else if ((*marks & SS_MARK_VISITED) == 0 &&
                   (*marks & SS_MARK_SILENCES) != SS_MARK_SILENCES) {
            *marks = (uint8_t)((*marks + 1) | SS_MARK_VISITED);
            if ((*marks & SS_MARK_SILENCES) == SS_MARK_SILENCES) {
                ss_spot_box_add(&tile->changed, walk.spot);
            }
        }
    }
}

/* Glass and black surfaces never answer, and must not be looked at for ever. */
static void count_silences(ss_grid *grid, const ss_fan *fan) {
    int rays = (int)ceil(fan->range * fan->spacing / RAY_SPACING);
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < (int)fan->beams.count; i++) {
            for (int ray = 0; ray < rays && isnan(fan->beams.items[i].length); ray++) {
                follow_silence(grid, fan, i - 0.5 + (ray + 0.5) / rays, pass == 0);
            }
        }
    }
}

ss_code ss_grid_add_fan(ss_grid *grid, const ss_fan *fan) {
    update change = {.grid = grid, .fan = fan};
    bool is_start = ss_evidence_at(grid, ss_spot_at(fan->origin)) == SS_UNSEEN;
    SS_TRY(ss_grid_note_newcomers(grid, fan));
    SS_TRY(reveal_footprint(&change));
    SS_TRY(reveal_floor(&change));
    SS_TRY(add_walls(&change));
    ss_box box = fan_box(fan);
    for (size_t i = 0; i < grid->tiles.count; i++) {
        ss_tile *tile = grid->tiles.items[i];
        if (ss_box_meets(box, ss_box_of(ss_spot_centre(tile->corner),
                                        ss_spot_centre(ss_tile_spot(tile, SS_TILE_CELLS - 1))))) {
            wear_down_walls(&change, tile);
        }
    }
    SS_TRY(ss_grid_spread_changes(grid));
    count_silences(grid, fan);
    ss_grid_presume_walls(grid, fan);
    SS_TRY(SS_PUSH(&grid->stations, (ss_station){fan->origin, ss_fan_facing(fan),
                                                 change.changes < VAIN_CELLS, is_start}));
    grid->range = ss_max(grid->range, fan->range);
    SS_TRY(ss_grid_spread_changes(grid));
    return change.changes < VAIN_CELLS ? ss_grid_lift_lone_obstacles(grid, fan->origin) : SS_OK;
}

double ss_grid_overlap(const ss_grid *grid, const ss_fan *fan) {
    int returns = 0, known = 0;
    for (int i = 0; i < (int)fan->beams.count; i++) {
        if (fan->beams.items[i].hits) {
            returns++;
            known += ss_grid_has_wall_near(grid, ss_spot_at(ss_fan_return(fan, i)), POSE_SLACK);
        }
    }
    return returns > 0 ? (double)known / returns : 0;
}
