/* A guess at the walls inside one pocket: the simplest that fits what was seen. Walls go on
 * straight, and corners are right angles. */
#ifndef SS_GUESS_H
#define SS_GUESS_H

#include "server/strategy/outline_work/pockets.h"

/* The wall that leads into the pocket from one of its ends. */
typedef struct {
    int wall;          /* the known wall at this end, or -1 */
    bool continues;    /* it is the rest of that wall, not a new one behind a corner */
    ss_point from, to; /* from the known wall's end inwards */
} ss_flank;

typedef enum {
    SS_CLOSURE_NONE,     /* the flanks end in the unknown */
    SS_CLOSURE_CORNER,   /* they meet */
    SS_CLOSURE_STRAIGHT, /* they are one wall */
    SS_CLOSURE_CAP,      /* one more wall joins their ends */
} ss_closure;

typedef struct {
    ss_flank flanks[2]; /* the first runs in its wall's direction, the second against it */
    ss_closure closure;
    size_t wall_count;   /* 0 for an island */
    ss_segment walls[3]; /* the flanks and the cap, each with the floor on its left */
} ss_guess;

/* Whether every corner so far is a right angle. */
bool ss_is_square(const ss_outline_map *map);

ss_guess ss_guess_pocket(const ss_outline_map *map, bool is_square, const ss_pocket *pocket);

#endif
