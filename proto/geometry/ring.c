#include "proto/geometry/ring.h"

double ss_ring_area(const ss_points *ring) {
    double doubled = 0;
    for (size_t i = 1; i + 1 < ring->count; i++) {
        doubled += ss_cross(ss_sub(ring->items[i], ring->items[0]),
                            ss_sub(ring->items[i + 1], ring->items[0]));
    }
    return doubled / 2;
}

ss_box ss_ring_box(const ss_points *ring) {
    ss_box box = ss_box_empty();
    for (size_t i = 0; i < ring->count; i++) {
        box = ss_box_with(box, ring->items[i]);
    }
    return box;
}

bool ss_ring_holds(const ss_points *ring, ss_point point) {
    bool inside = false;
    for (size_t i = 0; i < ring->count; i++) {
        inside ^= ss_passes_east_of(ss_ring_edge(ring, i), point);
    }
    return inside;
}

double ss_ring_distance(const ss_points *ring, ss_point point) {
    double nearest = INFINITY;
    for (size_t i = 0; i < ring->count; i++) {
        nearest = ss_min(nearest, ss_segment_distance(ss_ring_edge(ring, i), point));
    }
    return nearest;
}

void ss_points_reverse(ss_points *points) {
    for (size_t i = 0; i < points->count / 2; i++) {
        ss_point kept = points->items[i];
        points->items[i] = points->items[points->count - 1 - i];
        points->items[points->count - 1 - i] = kept;
    }
}

ss_code ss_rings_add(ss_rings *rings, const ss_points *ring) {
    SS_TRY(SS_RESERVE(rings, rings->count + 1));
    ss_points copy = {0};
    SS_TRY(SS_ASSIGN(&copy, ring->items, ring->count));
    rings->items[rings->count++] = copy;
    return SS_OK;
}

void ss_rings_free(ss_rings *rings) {
    for (size_t i = 0; i < rings->count; i++) {
        SS_FREE(&rings->items[i]);
    }
    SS_FREE(rings);
}

bool ss_segments_cross(ss_segment line, ss_segment other, double *share) {
    ss_point along = ss_sub(line.b, line.a), across = ss_sub(other.b, other.a),
             gap = ss_sub(other.a, line.a);
    double sine = ss_cross(along, across);
    if (fabs(sine) <= 1e-6 * fabs(ss_dot(along, across))) {
        return false;
    }
    double other_share = ss_cross(gap, along) / sine;
    *share = ss_cross(gap, across) / sine;
    return *share >= 0 && *share <= 1 && other_share >= 0 && other_share <= 1;
}

static bool straddles(ss_segment line, ss_segment other) {
    ss_point along = ss_sub(line.b, line.a);
    return ss_cross(along, ss_sub(other.a, line.a)) * ss_cross(along, ss_sub(other.b, line.a)) < 0;
}

double ss_segments_gap(ss_segment first, ss_segment second) {
    if (straddles(first, second) && straddles(second, first) &&
        ss_box_meets(ss_box_of(first.a, first.b), ss_box_of(second.a, second.b))) {
        return 0;
    }
    return ss_min(
        ss_min(ss_segment_distance(first, second.a), ss_segment_distance(first, second.b)),
        ss_min(ss_segment_distance(second, first.a), ss_segment_distance(second, first.b)));
}
