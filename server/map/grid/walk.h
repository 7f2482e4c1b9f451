/* Visits, in order, every cell whose inside a segment crosses. */
#ifndef SS_WALK_H
#define SS_WALK_H

#include "server/map/grid/grid.h"

typedef struct {
    ss_spot spot;
    int step_x, step_y;
    /* As shares of the segment: where it next leaves a column or row, and how long it is in one. */
    double next_x, next_y, per_x, per_y;
} ss_walk;

static inline ss_walk ss_walk_begin(ss_point from, ss_point to) {
    ss_point along = ss_sub(to, from);
    ss_walk walk = {.spot = ss_spot_at(from),
                    .step_x = along.x < 0 ? -1 : 1,
                    .step_y = along.y < 0 ? -1 : 1,
                    .next_x = 2,
                    .next_y = 2};
    if (along.x != 0) {
        walk.per_x = 1 / fabs(along.x);
        walk.next_x = fabs(walk.spot.x + (along.x > 0) - from.x) * walk.per_x;
    }
    if (along.y != 0) {
        walk.per_y = 1 / fabs(along.y);
        walk.next_y = fabs(walk.spot.y + (along.y > 0) - from.y) * walk.per_y;
    }
    return walk;
}

/* False at the end. Through a corner it steps diagonally, whichever way rounding falls. */
static inline bool ss_walk_on(ss_walk *walk) {
    double next = ss_min(walk->next_x, walk->next_y);
    if (next >= 1) {
        return false;
    }
    if (walk->next_x <= next + 1e-8) {
        walk->spot.x += walk->step_x;
        walk->next_x += walk->per_x;
    }
    if (walk->next_y <= next + 1e-8) {
        walk->spot.y += walk->step_y;
        walk->next_y += walk->per_y;
    }
    return true;
}

static inline ss_point ss_unit_vector(double angle) {
    return (ss_point){cos(angle), sin(angle)};
}

#endif
