#include "client/sim/remainder.h"

enum {
    RUN_EDGES = 16
};

ss_code ss_patch_build(ss_patch *patch, const ss_points *ring, bool is_outside) {
    *patch = (ss_patch){.ring = *ring, .is_outside = is_outside, .box = ss_ring_box(ring)};
    for (size_t i = 0; i < ring->count; i++) {
        ss_segment edge = ss_ring_edge(ring, i);
        SS_TRY(i % RUN_EDGES == 0 ? SS_PUSH(&patch->runs, ss_box_of(edge.a, edge.a)) : SS_OK);
        ss_box *run = &patch->runs.items[i / RUN_EDGES];
        *run = ss_box_with(*run, edge.b);
    }
    return SS_OK;
}

/* The first edge from `index` on whose run meets the box, or at least the count of edges. */
static size_t next_near(const ss_patch *patch, size_t index, ss_box box) {
    while (index % RUN_EDGES == 0 && index < patch->ring.count &&
           !ss_box_meets(patch->runs.items[index / RUN_EDGES], box)) {
        index += RUN_EDGES;
    }
    return index;
}

/* The share of `piece` at which it first crosses the ring or passes one of its corners. */
static double first_cut(ss_segment piece, const ss_patch *patch, double margin) {
    double length = ss_segment_length(piece), first = length - margin;
    ss_point along = ss_direction(piece.a, piece.b);
    ss_box box = ss_box_grown(ss_box_of(piece.a, piece.b), margin);
    for (size_t i = 0; (i = next_near(patch, i, box)) < patch->ring.count; i++) {
        ss_segment edge = ss_ring_edge(&patch->ring, i);
        ss_point a = ss_sub(edge.a, piece.a), b = ss_sub(edge.b, piece.a);
        double a_side = ss_cross(along, a), b_side = ss_cross(along, b), at = 0;
        if (fabs(a_side) <= margin) {
            at = ss_dot(along, a);
        } else if (fabs(b_side) > margin && (a_side > 0) != (b_side > 0)) {
            at = ss_dot(along, ss_between(a, b, a_side / (a_side - b_side)));
        }
        first = at > margin ? ss_min(first, at) : first;
    }
    return first < length - margin ? first / length : 1;
}

static bool covers(const ss_patch *patch, ss_point point, double margin) {
    bool covered = patch->is_outside;
    ss_box eastward = {point, {INFINITY, point.y}};
    for (size_t i = 0; (i = next_near(patch, i, eastward)) < patch->ring.count; i++) {
        covered ^= ss_passes_east_of(ss_ring_edge(&patch->ring, i), point);
    }
    ss_box around = ss_box_grown(ss_box_of(point, point), margin);
    for (size_t i = 0; !covered && (i = next_near(patch, i, around)) < patch->ring.count; i++) {
        covered = ss_segment_distance(ss_ring_edge(&patch->ring, i), point) <= margin;
    }
    return covered;
}

static ss_code keep_uncovered(ss_remainder *rest, ss_segment piece, const ss_patch *patch) {
    if (!ss_box_meets(ss_box_grown(patch->box, rest->margin), ss_box_of(piece.a, piece.b))) {
        return patch->is_outside ? SS_OK : SS_PUSH(&rest->spare, piece);
    }
    for (double share = 0; share < 1;) {
        share = first_cut(piece, patch, rest->margin);
        ss_segment part = {piece.a, ss_between(piece.a, piece.b, share)};
        if (ss_segment_length(part) > rest->negligible &&
            !covers(patch, ss_between(part.a, part.b, 0.5), rest->margin)) {
            SS_TRY(SS_PUSH(&rest->spare, part));
        }
        piece.a = part.b;
    }
    return SS_OK;
}

ss_code ss_remainder_subtract(ss_remainder *rest, const ss_patch *patch) {
    rest->spare.count = 0;
    for (size_t i = 0; i < rest->pieces.count; i++) {
        SS_TRY(keep_uncovered(rest, rest->pieces.items[i], patch));
    }
    ss_segments kept = rest->spare;
    rest->spare = rest->pieces;
    rest->pieces = kept;
    return SS_OK;
}

void ss_remainder_free(ss_remainder *rest) {
    SS_FREE(&rest->pieces);
    SS_FREE(&rest->spare);
}
