/* An office floor in decimetres: parallel corridors off a spine, with rooms on both sides. */
#include "client/generate/sketch.h"

enum {
    DOOR = 9,
    PARTITION = 1,
    WALL = 2,
    SPINE = 24,
    EDGES_PER_ROOM = 11,
    MEAN_WIDTH = 42,
    LEAST_WIDTH = 26,
    HALL_WIDTH = 60,
};

/* The rooms on one side of a corridor. Depths count from the corridor's wall at `y`. */
typedef struct {
    ss_sketch *sketch;
    int y, outward, depth;
} row;

static ss_code floor_in(const row *side, int x0, int x1, int near, int far) {
    return ss_sketch_floor(side->sketch, x0, side->y + side->outward * near, x1,
                           side->y + side->outward * far);
}

static ss_code solid_in(const row *side, int x0, int x1, int near, int far) {
    return ss_sketch_solid(side->sketch, x0, side->y + side->outward * near, x1,
                           side->y + side->outward * far);
}

static ss_code add_door(const row *side, int left, int right, int near, int far) {
    int place = ss_sketch_roll(side->sketch, 0, 4);
    int x = place < 2   ? left + 2
            : place < 4 ? right - 2 - DOOR
                        : ss_sketch_roll(side->sketch, left + 2, right - 2 - DOOR);
    return floor_in(side, x, x + DOOR, near, far);
}

/* A back room, a duct in a corner, a pilaster, a pillar, or nothing. */
static ss_code furnish(const row *side, int left, int right) {
    int middle = (left + right) / 2, half = side->depth / 2;
    if (right - left >= HALL_WIDTH) {
        return side->sketch->holes
                   ? solid_in(side, middle - 2, middle + 2, half, half + 4)
                   : solid_in(side, middle - 2, middle + 2, side->depth - 3, side->depth);
    }
    switch (ss_sketch_roll(side->sketch, 0, 7)) {
    case 0:
        SS_TRY(solid_in(side, left, right, half, half + PARTITION));
        return add_door(side, left, right, half, half + PARTITION);
    case 1:
        return solid_in(side, left, left + 4, side->depth - 4, side->depth);
    case 2:
        return solid_in(side, right - 6, right, side->depth - 12, side->depth);
    default:
        return SS_OK;
    }
}

static ss_code add_row(const row *side, int length) {
    ss_sketch *sketch = side->sketch;
    for (int left = 0, right; left < length; left = right + PARTITION) {
        bool hall = ss_sketch_roll(sketch, 0, 6) == 0;
        right = left + (hall ? ss_sketch_roll(sketch, HALL_WIDTH, 90)
                             : ss_sketch_roll(sketch, LEAST_WIDTH, 46));
        right = length - right <= LEAST_WIDTH ? length : right;
        SS_TRY(floor_in(side, left, right, WALL, side->depth));
        SS_TRY(add_door(side, left, right, 0, WALL));
        SS_TRY(furnish(side, left, right));
        if (sketch->holes && left > 0 && ss_sketch_roll(sketch, 0, 4) == 0) {
            SS_TRY(floor_in(side, left - PARTITION, left, WALL + 4, WALL + 4 + DOOR));
        }
    }
    return SS_OK;
}

ss_code ss_sketch_rooms(ss_sketch *sketch) {
    int rooms = sketch->edges / EDGES_PER_ROOM;
    int corridors = 1 + (int)(sqrt(rooms) / 4);
    int length = (int)ss_max(1, round(rooms / (2.0 * corridors))) * MEAN_WIDTH;
    int y = 0, first = 0, last = 0;
    sketch->per_unit = 10;
    for (int i = 0; i < corridors; i++) {
        int below = ss_sketch_roll(sketch, 42, 60), above = ss_sketch_roll(sketch, 42, 60);
        int bottom = y + below, top = bottom + ss_sketch_roll(sketch, 16, 24);
        SS_TRY(ss_sketch_floor(sketch, -WALL, bottom, length + WALL, top));
        SS_TRY(add_row(&(row){sketch, bottom, -1, below}, length));
        SS_TRY(add_row(&(row){sketch, top, 1, above}, length));
        first = i == 0 ? bottom : first;
        last = top;
        y = top + above + WALL;
    }
    if (sketch->holes) {
        SS_TRY(ss_sketch_floor(sketch, length + WALL, first, length + WALL + SPINE, last));
    }
    return ss_sketch_floor(sketch, -WALL - SPINE, 0, -WALL, last);
}
