/* Rings: closed chains of points, stored without repeating the first. */
#ifndef SS_RING_H
#define SS_RING_H

#include "proto/geometry/point.h"

typedef SS_ARRAY(ss_points) ss_rings;

static inline ss_segment ss_ring_edge(const ss_points *ring, size_t index) {
    return (ss_segment){ring->items[index], ring->items[index + 1 == ring->count ? 0 : index + 1]};
}

/* Whether the ray from `point` towards +x crosses the edge: one term of the even-odd rule. */
static inline bool ss_passes_east_of(ss_segment edge, ss_point point) {
    bool rises = edge.b.y > point.y;
    return (edge.a.y > point.y) != rises &&
           (ss_cross(ss_sub(edge.b, edge.a), ss_sub(point, edge.a)) > 0) == rises;
}

/* Positive for a counter-clockwise ring. */
double ss_ring_area(const ss_points *ring);

ss_box ss_ring_box(const ss_points *ring);

/* By the even-odd rule; a point on the ring may count either way. */
bool ss_ring_holds(const ss_points *ring, ss_point point);

double ss_ring_distance(const ss_points *ring, ss_point point);

/* Also serves for paths. */
void ss_points_reverse(ss_points *points);

/* Appends a copy of `ring`. */
ss_code ss_rings_add(ss_rings *rings, const ss_points *ring);

void ss_rings_free(ss_rings *rings);

/* Whether the segments cross or touch at an angle; `share` gets how far along `line` they do. */
bool ss_segments_cross(ss_segment line, ss_segment other, double *share);

/* The smallest distance between two segments. */
double ss_segments_gap(ss_segment first, ss_segment second);

#endif
