/* The families of abstract shapes. */
#include "client/generate/sketch.h"

/* Teeth on both sides of a corridor, some with a hook that hides their end. */
ss_code ss_sketch_comb(ss_sketch *sketch) {
    const int back = 2;
    int x = ss_sketch_roll(sketch, 0, 2);
    for (int edges = 4; edges < sketch->edges || edges == 4; edges += 4) {
        int right = x + ss_sketch_roll(sketch, 1, 3), length = ss_sketch_roll(sketch, 2, 9);
        int outward = ss_sketch_roll(sketch, 0, 2) == 0 ? -1 : 1;
        int tip = outward > 0 ? back + length : -length;
        SS_TRY(ss_sketch_floor(sketch, x, 1, right, tip));
        if (ss_sketch_roll(sketch, 0, 3) == 0) {
            SS_TRY(ss_sketch_floor(sketch, right, tip - outward, right + 1, tip));
            right++;
            edges += 2;
        }
        x = right + ss_sketch_roll(sketch, 1, 2);
    }
    return ss_sketch_floor(sketch, 0, 0, x, back);
}

/* Overlapping boxes that climb to the right, so that both walls are stairs. */
ss_code ss_sketch_staircase(ss_sketch *sketch) {
    int left = 0, bottom = 0;
    int right = ss_sketch_roll(sketch, 2, 6), top = ss_sketch_roll(sketch, 2, 6);
    for (int edges = 0; edges < sketch->edges; edges += 4) {
        SS_TRY(ss_sketch_floor(sketch, left, bottom, right, top));
        left += ss_sketch_roll(sketch, 1, (int)ss_min(4, right - left - 1));
        bottom += ss_sketch_roll(sketch, 1, (int)ss_min(4, top - bottom - 1));
        right += ss_sketch_roll(sketch, 1, 3);
        top += ss_sketch_roll(sketch, 1, 3);
    }
    return SS_OK;
}

/* One corridor that winds outwards, each leg clear of the box around all earlier ones. */
ss_code ss_sketch_spiral(ss_sketch *sketch) {
    int reach[4] = {1, 1, 0, 0}; /* east, north, west and south of the origin */
    int width = 1;
    for (int leg = 0; leg == 0 || 2 * leg + 2 < sketch->edges; leg++) {
        int ahead = leg % 4, right = (leg + 3) % 4, left = (leg + 1) % 4, behind = (leg + 2) % 4;
        int next_width = ss_sketch_roll(sketch, 1, 3), box[4];
        reach[ahead] += ss_sketch_roll(sketch, 1, 2) + next_width;
        box[ahead] = reach[ahead];
        box[behind] = reach[behind];
        box[right] = reach[right];
        box[left] = width - reach[right];
        SS_TRY(ss_sketch_floor(sketch, -box[2], -box[3], box[0], box[1]));
        width = next_width;
    }
    return SS_OK;
}

typedef struct {
    int side;
    SS_ARRAY(bool) floor;
    ss_ints filled;
} blob;

/* The change in the number of corners if the cell became floor. False if the cell would touch the
 * floor in a corner alone, or close a loop that is not wanted. */
static bool may_fill(const blob *shape, int cell, bool loops, int *corners) {
    int side = shape->side, runs = 0;
    const int around[8] = {1, side + 1, side, side - 1, -1, -side - 1, -side, -side + 1};
    *corners = 0;
    for (int i = 0; i < 8; i += 2) {
        bool first = shape->floor.items[cell + around[i]];
        bool diagonal = shape->floor.items[cell + around[i + 1]];
        bool second = shape->floor.items[cell + around[(i + 2) % 8]];
        if (diagonal && !first && !second) {
            return false;
        }
        runs += first && !(diagonal && second);
        *corners += (first + diagonal + second) % 2 == 0 ? 1 : -1;
    }
    return runs == 1 || loops;
}

static ss_code grow(ss_sketch *sketch, blob *shape) {
    int side = shape->side, cell = side / 2 * (side + 1), corners = 0;
    const int beside[4] = {1, side, -1, -side};
    SS_TRY(SS_ASSIGN(&shape->floor, NULL, (size_t)side * (size_t)side));
    for (int tries = 0; corners < sketch->edges && tries < 400 * sketch->edges; tries++) {
        int x = cell % side, y = cell / side, added = 0;
        bool loops = sketch->holes && ss_sketch_roll(sketch, 0, 1) == 0;
        if (x > 0 && y > 0 && x < side - 1 && y < side - 1 && !shape->floor.items[cell] &&
            (may_fill(shape, cell, loops, &added) || tries == 0) &&
            (added >= 0 || ss_sketch_roll(sketch, 0, 7) == 0)) {
            shape->floor.items[cell] = true;
            corners += added;
            SS_TRY(SS_PUSH(&shape->filled, cell));
            SS_TRY(ss_sketch_floor(sketch, 2 * x, 2 * y, 2 * x + 2, 2 * y + 2));
        }
        cell = shape->filled.items[ss_random_below(&sketch->random, shape->filled.count)];
        cell += beside[ss_sketch_roll(sketch, 0, 3)];
    }
    return SS_OK;
}

/* Cells that join a growing blob one by one: full of corners in line with each other. */
ss_code ss_sketch_random(ss_sketch *sketch) {
    blob shape = {.side = 6 + 2 * (int)sqrt(sketch->edges)};
    ss_code code = grow(sketch, &shape);
    SS_FREE(&shape.floor);
    SS_FREE(&shape.filled);
    return code;
}
