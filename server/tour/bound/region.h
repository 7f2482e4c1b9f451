/* The region of a witness: a superset of the points from which a scan can see it. */
#ifndef SS_REGION_H
#define SS_REGION_H

#include "server/tour/bound/trapezoids.h"

#define SS_MAX_PIECE_CORNERS 10
#define SS_MAX_REGION_PIECES 128

/* Something that every tour must see from a single scan. */
typedef struct {
    int wall;
    bool whole;   /* the wall from end to end, or only its point at `share` */
    double share; /* strictly between 0 and 1 */
} ss_witness;

/* Convex and counter-clockwise. */
typedef struct {
    ss_box box;
    int trapezoid;
    int corner_count;
    ss_point corners[SS_MAX_PIECE_CORNERS];
} ss_piece;

typedef struct {
    size_t piece_count;
    ss_piece pieces[SS_MAX_REGION_PIECES];
} ss_region;

/* False if the region proves nothing: it holds a start, has no end, or has too many pieces. It is
 * tightest where the wall runs along the chords. */
bool ss_find_region(const ss_trapezoids *cut, ss_witness witness, ss_region *region);

#endif
