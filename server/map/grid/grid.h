/* The cells of the evidence grid, in square tiles that exist only where scans have reached.
 * In this folder, points and lengths are in cells unless a name says `world`. */
#ifndef SS_GRID_H
#define SS_GRID_H

#include "proto/model/settings.h"

enum {
    SS_TILE_BITS = 6,
    SS_TILE_SIDE = 1 << SS_TILE_BITS,
    SS_TILE_CELLS = SS_TILE_SIDE * SS_TILE_SIDE,
    SS_TILE_PARTS = 256,
    SS_TILE_OPENINGS = 128,
    SS_GAP_UNIT = 4, /* gaps are stored in quarters of a cell */
    /* The limits, in cells or tiles. */
    SS_GRID_MAX_OFFSET = 20000, /* of a scan from the first one, along either axis */
    SS_GRID_MIN_RANGE = 10,
    SS_GRID_MAX_RANGE = 2000,
    SS_GRID_MAX_RADIUS = 50,
    SS_GRID_MAX_GAP = 100,
    SS_GRID_MAX_TILES = 10000,
};

#define SS_GRID_MIN_FOV 0.25 /* radians */

/* A cell's evidence. Anything above SS_UNSEEN is a wall, and says how firm a one. */
enum {
    SS_FLOOR = -1,
    SS_UNSEEN = 0,
};

/* A cell's marks. */
enum {
    SS_MARK_SILENCES = 3, /* counts the scans that looked at it and got no answer */
    SS_MARK_OUTSIDE = 4,  /* of the area */
    SS_MARK_KEEP_OUT = 8,
    SS_MARK_OBSTACLE = 16,
    SS_MARK_DRIVEN = 32,
    SS_MARK_PRESUMED = 64, /* to be a wall; says nothing once the cell is seen */
    SS_MARK_VISITED = 128, /* scratch: by the pass or flood fill under way */
    SS_MARK_BARRED = SS_MARK_OUTSIDE | SS_MARK_KEEP_OUT | SS_MARK_OBSTACLE,
};

/* The two kinds of floor whose connected regions matter. */
typedef enum {
    SS_LAYER_STANDING, /* the robot fits, and may be there */
    SS_LAYER_WIDE,     /* a disc as wide as `min_gap` touches no wall */
    SS_LAYER_COUNT,
} ss_layer;

/* One cell. Both numbers are positive. */
typedef struct {
    int x, y;
} ss_spot;

typedef struct {
    ss_spot low, high; /* inclusive; empty if low.x > high.x */
} ss_spot_box;

/* A short stretch of the edge between seen floor and the unseen. */
typedef struct {
    ss_spot middle, ends[2];  /* unseen cells */
    float inward_x, inward_y; /* a unit vector into the unseen */
    uint8_t length;           /* in cells */
    uint8_t part;             /* of the wide layer */
    bool silent;              /* scans have looked at it in vain too often */
    int16_t behind; /* hidden cells, up to a limit; -1 if no robot has been on this side */
} ss_opening;

typedef struct {
    int from, to;
} ss_road;

/* The waypoints of one tile, and the straight drives between them. */
typedef struct {
    ss_points nodes;
    SS_ARRAY(ss_road) roads;
} ss_roads;

typedef struct {
    ss_spot corner;
    int index;
    int8_t evidence[SS_TILE_CELLS];
    uint8_t marks[SS_TILE_CELLS];
    ss_spot_box changed; /* since the neighbours were last told */
    /* All that follows is derived from the above, here and in the neighbouring tiles. */
    bool stale, roads_stale;
    uint8_t wall_gap[SS_TILE_CELLS];  /* to the nearest wall, up to the grid's wall_reach */
    uint8_t clearance[SS_TILE_CELLS]; /* to the nearest cell that is not floor, or is barred */
    /* Connected parts within the tile, from 1; 0 for a cell that is not of the layer. */
    uint8_t part[SS_LAYER_COUNT][SS_TILE_CELLS];
    int wide_cells;
    int part_count[SS_LAYER_COUNT];
    int region[SS_LAYER_COUNT][SS_TILE_PARTS]; /* by part, across tiles */
    bool entered[SS_TILE_PARTS];               /* by wide region of this tile: a robot was in it */
    ss_opening openings[SS_TILE_OPENINGS];
    int opening_count;
    ss_roads roads;
    int first_gate[5]; /* among the nodes: west, south, east, north, and the end */
} ss_tile;

typedef ss_tile *ss_tile_pointer;

typedef struct {
    ss_point position;
    double facing; /* the middle of the beams */
    bool in_vain;  /* it changed next to nothing */
    bool is_start; /* it was taken on unseen floor */
} ss_station;

typedef struct {
    ss_point at;
    bool is_lone; /* no other report is near, so it may have been a passer-by */
} ss_obstacle;

typedef struct {
    ss_point at;
    ss_point away; /* the direction of the beam that found it */
} ss_newcomer;

typedef struct {
    const ss_settings *settings;
    ss_point world_anchor; /* the corner of the first scan's cell */
    SS_ARRAY(ss_tile_pointer) tiles;
    /* Which tile is where, over the box around them all. */
    SS_ARRAY(ss_tile_pointer) directory;
    int first_column, first_row, columns, rows;
    SS_ARRAY(ss_station) stations;
    SS_ARRAY(ss_obstacle) obstacles;
    SS_ARRAY(ss_newcomer) newcomers;
    int least_pocket; /* the fewest cells behind an opening that counts */
    size_t floor_cells;
    double range;       /* the farthest that a scan could see */
    double laser_angle; /* from the robot's heading to the middle of the last scan's beams */
    bool stale;
    /* From the settings. */
    double radius, min_gap;
    int standing_gap, wide_gap;                   /* in SS_GAP_UNIT */
    int wall_reach, clearance_reach;              /* how far the two gaps are measured */
    uint8_t gaps[SS_TILE_SIDE][4 * SS_TILE_SIDE]; /* between cells, by |dy| and dx + 2 sides */
} ss_grid;

ss_point ss_grid_from_world(const ss_grid *grid, ss_point world);
ss_point ss_grid_to_world(const ss_grid *grid, ss_point point);

/* Whether a scan may be taken there; other points must not be turned into spots. */
bool ss_grid_spans(ss_point point);

static inline ss_spot ss_spot_at(ss_point point) {
    return (ss_spot){(int)point.x, (int)point.y};
}

static inline ss_point ss_spot_centre(ss_spot spot) {
    return (ss_point){spot.x + 0.5, spot.y + 0.5};
}

static inline ss_spot ss_spot_moved(ss_spot spot, int dx, int dy) {
    return (ss_spot){spot.x + dx, spot.y + dy};
}

/* East, north, west, south. */
static inline ss_spot ss_spot_beside(ss_spot spot, int side) {
    return ss_spot_moved(spot, (side == 0) - (side == 2), (side == 1) - (side == 3));
}

/* The cell's index in its tile. */
static inline int ss_slot(ss_spot spot) {
    return (spot.y & (SS_TILE_SIDE - 1)) * SS_TILE_SIDE + (spot.x & (SS_TILE_SIDE - 1));
}

static inline ss_spot ss_tile_spot(const ss_tile *tile, int slot) {
    return ss_spot_moved(tile->corner, slot & (SS_TILE_SIDE - 1), slot >> SS_TILE_BITS);
}

/* NULL where there is none: all is unseen there, and far from walls. */
static inline ss_tile *ss_tile_at(const ss_grid *grid, ss_spot spot) {
    unsigned column = (unsigned)((spot.x >> SS_TILE_BITS) - grid->first_column);
    unsigned row = (unsigned)((spot.y >> SS_TILE_BITS) - grid->first_row);
    return column < (unsigned)grid->columns && row < (unsigned)grid->rows
               ? grid->directory.items[row * (unsigned)grid->columns + column]
               : NULL;
}

static inline int ss_evidence_at(const ss_grid *grid, ss_spot spot) {
    const ss_tile *tile = ss_tile_at(grid, spot);
    return tile != NULL ? tile->evidence[ss_slot(spot)] : SS_UNSEEN;
}

static inline int ss_wall_gap_at(const ss_grid *grid, ss_spot spot) {
    const ss_tile *tile = ss_tile_at(grid, spot);
    return tile != NULL ? tile->wall_gap[ss_slot(spot)] : grid->wall_reach * SS_GAP_UNIT;
}

static inline int ss_clearance_at(const ss_grid *grid, ss_spot spot) {
    const ss_tile *tile = ss_tile_at(grid, spot);
    return tile != NULL ? tile->clearance[ss_slot(spot)] : 0;
}

static inline bool ss_is_of_layer(const ss_grid *grid, ss_layer layer, ss_spot spot) {
    const ss_tile *tile = ss_tile_at(grid, spot);
    return tile != NULL && tile->part[layer][ss_slot(spot)] != 0;
}

/* Whether it keeps the session alive. */
static inline bool ss_opening_counts(const ss_grid *grid, const ss_opening *opening) {
    return opening->behind >= grid->least_pocket;
}

static inline ss_spot_box ss_spot_box_empty(void) {
    return (ss_spot_box){{INT32_MAX, INT32_MAX}, {0, 0}};
}

static inline void ss_spot_box_add(ss_spot_box *box, ss_spot spot) {
    box->low.x = spot.x < box->low.x ? spot.x : box->low.x;
    box->low.y = spot.y < box->low.y ? spot.y : box->low.y;
    box->high.x = spot.x > box->high.x ? spot.x : box->high.x;
    box->high.y = spot.y > box->high.y ? spot.y : box->high.y;
}

/* Finds the spot's tile, or creates it. NULL if memory has run out. */
ss_tile *ss_grid_claim(ss_grid *grid, ss_spot spot);

/* Unlike `wall_gap`, it is right while tiles are stale. */
bool ss_grid_has_wall_near(const ss_grid *grid, ss_spot spot, int reach);

/* Ends a change: marks as stale every tile that a `changed` box bears on, creating it if need be.
 */
ss_code ss_grid_spread_changes(ss_grid *grid);

void ss_grid_free(ss_grid *grid);

#endif
