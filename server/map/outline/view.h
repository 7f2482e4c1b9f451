/* One outline scan, checked and in normal form. */
#ifndef SS_VIEW_H
#define SS_VIEW_H

#include "proto/geometry/ring.h"
#include "proto/geometry/scan.h"

#define SS_VIEW_BLOCK 8

typedef struct {
    bool open;
    bool a_is_corner, b_is_corner; /* of a wall: this scan alone proves that it ends there */
} ss_view_edge;

typedef struct {
    ss_point position;
    ss_points ring; /* counter-clockwise, without repeats, needles, or points inside a wall */
    SS_ARRAY(ss_view_edge) edges;
    ss_box box;
    SS_ARRAY(ss_box) blocks; /* around each SS_VIEW_BLOCK edges, to skip most of them */
} ss_view;

/* `known` is the box around earlier scans, for the tolerance. `view` starts zeroed, and is to be
 * freed even after a failure. */
ss_code ss_view_from_scan(const ss_scan *scan, ss_box known, ss_view *view, ss_error *error);

void ss_view_free(ss_view *view);

#endif
