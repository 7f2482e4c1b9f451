/* What is left of a segment after regions were taken from it. */
#ifndef SS_REMAINDER_H
#define SS_REMAINDER_H

#include "proto/geometry/ring.h"

/* One side of a ring, with a box around each run of its edges, so that most can be passed over. */
typedef struct {
    ss_points ring; /* borrowed */
    bool is_outside;
    ss_box box;
    SS_ARRAY(ss_box) runs;
} ss_patch;

/* Free `runs` even after a failure. */
ss_code ss_patch_build(ss_patch *patch, const ss_points *ring, bool is_outside);

/* Zeroed but for its two lengths, it is empty. */
typedef struct {
    double margin;     /* a point this near to a patch belongs to it */
    double negligible; /* a piece of this length or less is dropped */
    ss_segments pieces, spare;
} ss_remainder;

ss_code ss_remainder_subtract(ss_remainder *rest, const ss_patch *patch);

void ss_remainder_free(ss_remainder *rest);

#endif
