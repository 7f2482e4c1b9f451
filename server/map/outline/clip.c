#include "server/map/outline/clip.h"

#include "proto/geometry/tolerance.h"

static size_t block_end(const ss_view *view, size_t block) {
    size_t end = (block + 1) * SS_VIEW_BLOCK;
    return end < view->ring.count ? end : view->ring.count;
}

static bool is_inside(const ss_view *view, ss_point point) {
    ss_box ray = {point, {INFINITY, point.y}};
    bool inside = false;
    for (size_t block = 0; block < view->blocks.count; block++) {
        if (ss_box_meets(view->blocks.items[block], ray)) {
            for (size_t i = block * SS_VIEW_BLOCK; i < block_end(view, block); i++) {
                inside ^= ss_passes_east_of(ss_ring_edge(&view->ring, i), point);
            }
        }
    }
    return inside;
}

/* The ring's nearest edge within `margin` of the point, or -1. */
static int edge_near(const ss_view *view, ss_point point, double margin) {
    ss_box spot = ss_box_grown((ss_box){point, point}, margin);
    int nearest = -1;
    for (size_t block = 0; block < view->blocks.count; block++) {
        if (!ss_box_meets(view->blocks.items[block], spot)) {
            continue;
        }
        for (size_t i = block * SS_VIEW_BLOCK; i < block_end(view, block); i++) {
            ss_segment edge = ss_ring_edge(&view->ring, i);
            if (ss_box_meets(ss_box_of(edge.a, edge.b), spot) &&
                ss_segment_distance(edge, point) <= margin) {
                margin = ss_segment_distance(edge, point);
                nearest = (int)i;
            }
        }
    }
    return nearest;
}

bool ss_view_holds(const ss_view *view, ss_point point, double tolerance) {
    return ss_box_holds(ss_box_grown(view->box, tolerance), point) &&
           (is_inside(view, point) || edge_near(view, point, tolerance) >= 0);
}

/* The shares of the line's length at which it meets the ring, ascending, with 0 and 1. */
static ss_code find_cuts(const ss_view *view, ss_segment line, double tolerance, ss_doubles *cuts) {
    ss_box reach = ss_box_grown(ss_box_of(line.a, line.b), tolerance);
    double length = ss_segment_length(line);
    ss_point along = ss_direction(line.a, line.b);
    cuts->count = 0;
    SS_TRY(SS_PUSH(cuts, 0));
    for (size_t block = 0; block < view->blocks.count; block++) {
        if (!ss_box_meets(view->blocks.items[block], reach)) {
            continue;
        }
        for (size_t i = block * SS_VIEW_BLOCK; i < block_end(view, block); i++) {
            ss_segment edge = ss_ring_edge(&view->ring, i);
            ss_point a = ss_sub(edge.a, line.a), b = ss_sub(edge.b, line.a);
            double a_side = ss_cross(along, a), b_side = ss_cross(along, b);
            double at = ss_dot(along, a);
            if (fabs(a_side) > tolerance) {
                if (fabs(b_side) <= tolerance || (a_side > 0) == (b_side > 0)) {
                    continue;
                }
                at += (ss_dot(along, b) - at) * a_side / (a_side - b_side);
            }
            if (at > tolerance && at < length - tolerance) {
                SS_TRY(SS_PUSH(cuts, at / length));
            }
        }
    }
    SS_SORT(cuts, ss_compare_doubles);
    return SS_PUSH(cuts, 1);
}

static bool shows_behind(const ss_view *view, ss_point point, ss_point along, double tolerance,
                         bool yields) {
    if (is_inside(view, ss_step_from(point, ss_left_of(along), -2 * tolerance))) {
        return true;
    }
    int near = edge_near(view, point, 2 * tolerance);
    if (near < 0) {
        return false;
    }
    ss_segment edge = ss_ring_edge(&view->ring, (size_t)near);
    return !view->edges.items[near].open || ss_dot(ss_sub(edge.b, edge.a), along) < 0 ||
           (yields && ss_segment_distance(edge, point) <= 1.5 * tolerance);
}

ss_code ss_view_clip_open_edge(const ss_view *view, ss_segment edge, double tolerance, bool yields,
                               ss_doubles *cuts, ss_segments *rest) {
    if (!ss_box_meets(ss_box_grown(view->box, 2 * tolerance), ss_box_of(edge.a, edge.b))) {
        return SS_PUSH(rest, edge);
    }
    SS_TRY(find_cuts(view, edge, tolerance, cuts));
    ss_point along = ss_direction(edge.a, edge.b);
    double shortest = 4 * tolerance / ss_segment_length(edge);
    bool keeping = false;
    for (size_t i = 0; i + 1 < cuts->count; i++) {
        double from = cuts->items[i], to = cuts->items[i + 1];
        bool keep = to - from <= shortest
                        ? keeping
                        : !shows_behind(view, ss_between(edge.a, edge.b, (from + to) / 2), along,
                                        tolerance, yields);
        if (keep && !keeping) {
            SS_TRY(SS_PUSH(rest, (ss_segment){ss_between(edge.a, edge.b, from), edge.b}));
        } else if (keeping && !keep) {
            rest->items[rest->count - 1].b = ss_between(edge.a, edge.b, from);
        }
        keeping = keep;
    }
    return SS_OK;
}

ss_code ss_view_denies_wall(const ss_view *view, ss_segment wall, double tolerance,
                            ss_doubles *cuts, bool *denied, ss_point *where) {
    *denied = false;
    if (!ss_box_meets(ss_box_grown(view->box, tolerance), ss_box_of(wall.a, wall.b))) {
        return SS_OK;
    }
    SS_TRY(find_cuts(view, wall, tolerance, cuts));
    double slack = ss_slack(tolerance), length = ss_segment_length(wall);
    for (size_t i = 0; i + 1 < cuts->count && !*denied; i++) {
        if ((cuts->items[i + 1] - cuts->items[i]) * length <= 2 * slack) {
            continue;
        }
        *where = ss_between(wall.a, wall.b, (cuts->items[i] + cuts->items[i + 1]) / 2);
        int near = edge_near(view, *where, slack);
        if (near < 0) {
            *denied = is_inside(view, *where);
        } else {
            /* Floor on both sides would make a wall without thickness. */
            ss_segment edge = ss_ring_edge(&view->ring, (size_t)near);
            *denied = ss_dot(ss_sub(edge.b, edge.a), ss_sub(wall.b, wall.a)) < 0 &&
                      fabs(ss_segment_side(edge, wall.a)) <= tolerance &&
                      fabs(ss_segment_side(edge, wall.b)) <= tolerance;
        }
    }
    return SS_OK;
}
