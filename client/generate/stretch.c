/* The strips between neighbouring wall coordinates get widths spread evenly over the orders of
 * magnitude, so a plan has features at every scale. All widths stay exact in binary. */
#include "client/generate/sketch.h"

enum {
    LEVELS = 64, /* a strip at level k is growth^k wide */
};

typedef struct {
    ss_doubles before, after;
    ss_ints levels; /* of the strip that follows each coordinate */
} axis;

typedef struct {
    ss_points corners;
    axis x, y;
} stretch;

static ss_code prepare_axis(const ss_points *corners, int which, axis *along, ss_random *random) {
    SS_TRY(ss_distinct_coordinates(corners, which, &along->before));
    SS_TRY(SS_ASSIGN(&along->after, NULL, along->before.count));
    for (size_t i = 0; i < along->before.count; i++) {
        SS_TRY(SS_PUSH(&along->levels, 1 + (int)ss_random_below(random, LEVELS)));
    }
    return SS_OK;
}

static void lay_out(axis *along, double growth) {
    for (size_t i = 1; i < along->after.count; i++) {
        double width = 1;
        for (int level = 0; level < along->levels.items[i - 1]; level++) {
            width *= growth;
        }
        along->after.items[i] = along->after.items[i - 1] + floor(16 * width) / 16;
    }
}

static ss_point moved(const stretch *state, ss_point point) {
    return (ss_point){state->x.after.items[ss_coordinate_rank(&state->x.before, point.x)],
                      state->y.after.items[ss_coordinate_rank(&state->y.before, point.y)]};
}

typedef struct {
    ss_segment shortest;
    double low, high;
} edge_range;

static edge_range try_growth(stretch *state, const ss_rings *rings, double growth) {
    lay_out(&state->x, growth);
    lay_out(&state->y, growth);
    edge_range range = {.low = INFINITY};
    for (size_t r = 0; r < rings->count; r++) {
        for (size_t i = 0; i < rings->items[r].count; i++) {
            ss_segment edge = ss_ring_edge(&rings->items[r], i);
            double length = ss_distance(moved(state, edge.a), moved(state, edge.b));
            range.high = ss_max(range.high, length);
            if (length < range.low) {
                range.low = length;
                range.shortest = edge;
            }
        }
    }
    return range;
}

static void pin_strips(axis *along, double from, double to) {
    size_t end = ss_coordinate_rank(&along->before, ss_max(from, to));
    for (size_t i = ss_coordinate_rank(&along->before, ss_min(from, to)); i < end; i++) {
        along->levels.items[i] = 0;
    }
}

static ss_code apply(stretch *state, ss_rings *rings, double aspect, ss_random *random) {
    for (size_t r = 0; r < rings->count; r++) {
        for (size_t i = 0; i < rings->items[r].count; i++) {
            SS_TRY(SS_PUSH(&state->corners, rings->items[r].items[i]));
        }
    }
    SS_TRY(prepare_axis(&state->corners, 0, &state->x, random));
    SS_TRY(prepare_axis(&state->corners, 1, &state->y, random));
    edge_range even = try_growth(state, rings, 1);
    pin_strips(&state->x, even.shortest.a.x, even.shortest.b.x);
    pin_strips(&state->y, even.shortest.a.y, even.shortest.b.y);
    double low = 1, high = 4;
    for (int round = 0; round < 30; round++) {
        double middle = (low + high) / 2;
        edge_range range = try_growth(state, rings, middle);
        *(range.high <= aspect * range.low ? &low : &high) = middle;
    }
    /* A power of two brings the longest edge to between 16 and 32. */
    double scale = ldexp(16, -ilogb(try_growth(state, rings, low).high));
    for (size_t r = 0; r < rings->count; r++) {
        for (size_t i = 0; i < rings->items[r].count; i++) {
            rings->items[r].items[i] = ss_scale(moved(state, rings->items[r].items[i]), scale);
        }
    }
    return SS_OK;
}

static void free_axis(axis *along) {
    SS_FREE(&along->before);
    SS_FREE(&along->after);
    SS_FREE(&along->levels);
}

ss_code ss_stretch_to_aspect(ss_rings *rings, double aspect, ss_random *random) {
    stretch state = {0};
    ss_code code = apply(&state, rings, aspect, random);
    SS_FREE(&state.corners);
    free_axis(&state.x);
    free_axis(&state.y);
    return code;
}
