/* A guess at the walls inside one pocket: the simplest that fits what was seen and the building's
 * habits. Walls go on straight, corners are right angles, and partitions end in jambs. */
#ifndef SS_GUESS_H
#define SS_GUESS_H

#include "server/strategy/outline_work/habits.h"
#include "server/strategy/outline_work/pockets.h"

/* The walls that lead into the pocket from one of its ends. */
typedef struct {
    int wall;       /* the known wall at this end, or -1 */
    bool continues; /* the first leg is the rest of that wall, not a new one behind a corner */
    bool has_jamb;  /* the first leg ends a partition, and the second is its far face */
    ss_point door;  /* from a jamb to the wall across the opening; zero if that is unknown */
    size_t leg_count;
    ss_point points[3]; /* from the known wall's end inwards */
} ss_flank;

typedef enum {
    SS_CLOSURE_NONE,     /* the flanks end in the unknown */
    SS_CLOSURE_CORNER,   /* they meet */
    SS_CLOSURE_STRAIGHT, /* their last legs are one wall */
    SS_CLOSURE_CAP,      /* one more wall joins their ends */
} ss_closure;

typedef struct {
    ss_flank flanks[2]; /* the first runs in its walls' direction, the second against it */
    ss_closure closure;
} ss_guess;

ss_guess ss_guess_pocket(const ss_outline_map *map, const ss_habits *habits,
                         const ss_pocket *pocket);

#define SS_MAX_GUESSED_WALLS 5

/* The legs and the cap, each with the floor on its left. Returns their number. */
size_t ss_guessed_walls(const ss_guess *guess, ss_segment *walls);

static inline ss_point ss_flank_end(const ss_flank *flank) {
    return flank->points[flank->leg_count];
}

#endif
