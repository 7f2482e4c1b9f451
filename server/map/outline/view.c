#include "server/map/outline/view.h"

#include "proto/geometry/tolerance.h"

/* A hand-typed far end is off by this share of its distance at most. */
#define ROUNDED_SHARE 1e-3

static size_t after(const ss_view *view, size_t index) {
    return index + 1 == view->ring.count ? 0 : index + 1;
}

static size_t before(const ss_view *view, size_t index) {
    return (index == 0 ? view->ring.count : index) - 1;
}

static bool is_in_range(ss_point point) {
    return fabs(point.x) <= SS_MAX_COORDINATE && fabs(point.y) <= SS_MAX_COORDINATE;
}

static ss_code copy_outline(const ss_scan *scan, ss_view *view, ss_error *error) {
    size_t count = scan->outline.count;
    if (count < 3) {
        return ss_fail(error, SS_INVALID_SCAN, "/outline",
                       "The outline has %zu points; a ring needs at least 3.", count);
    }
    if (count > SS_MAX_OUTLINE_POINTS) {
        return ss_fail(error, SS_LIMIT_EXCEEDED, "/outline",
                       "The outline has %zu points; the limit is %d.", count,
                       SS_MAX_OUTLINE_POINTS);
    }
    if (scan->open.count > SS_MAX_OPEN_EDGES) {
        return ss_fail(
            error, SS_LIMIT_EXCEEDED, "/open",
            "The outline has %zu open edges; the limit is %d. Send noisy scans as ranges.",
            scan->open.count, SS_MAX_OPEN_EDGES);
    }
    for (size_t i = 0; i <= count; i++) {
        if (!is_in_range(i < count ? scan->outline.items[i] : scan->position)) {
            return ss_fail(error, SS_LIMIT_EXCEEDED, i < count ? "/outline" : "/position",
                           "Coordinates must lie within %g of the origin.", SS_MAX_COORDINATE);
        }
    }
    view->position = scan->position;
    SS_TRY(SS_ASSIGN(&view->ring, scan->outline.items, count));
    SS_TRY(SS_ASSIGN(&view->edges, NULL, count));
    bool reversed = ss_ring_area(&view->ring) < 0;
    if (reversed) {
        ss_points_reverse(&view->ring);
    }
    for (size_t i = 0; i < scan->open.count; i++) {
        int edge = scan->open.items[i];
        if (edge < 0 || (size_t)edge >= count) {
            return ss_fail(error, SS_INVALID_SCAN, "/open",
                           "There is no edge %d: the outline's edges are 0 to %zu.", edge,
                           count - 1);
        }
        view->edges.items[reversed ? (2 * count - 2 - (size_t)edge) % count : (size_t)edge].open =
            true;
    }
    return SS_OK;
}

/* Whether the edges a-b and b-c are one edge, or a needle; if so `open` gets the joint edge's kind.
 */
static bool are_joined(ss_point a, ss_point b, ss_point c, bool first_open, bool second_open,
                       double tolerance, bool *open) {
    ss_point first = ss_sub(b, a), second = ss_sub(c, b);
    double first_length = ss_norm(first), second_length = ss_norm(second);
    *open = first_length > second_length ? first_open : second_open;
    if (first_length <= tolerance || second_length <= tolerance) {
        /* Of two close points keep the one that ends a wall: it is the exact one. */
        return *open || first_length == 0 || second_length == 0 || first_open == second_open;
    }
    return fabs(ss_cross(first, second)) <= tolerance * ss_max(first_length, second_length) &&
           (ss_dot(first, second) < 0 || first_open == second_open);
}

/* One pass that drops repeats, needles and points inside an edge; true if it dropped any. */
static bool drop_needless_points(ss_view *view, double tolerance) {
    ss_point *points = view->ring.items;
    ss_view_edge *edges = view->edges.items;
    size_t count = view->ring.count, kept = 1;
    bool open;
    for (size_t i = 1; i <= count; i++) {
        ss_point next = points[i % count];
        while (kept >= 2 &&
               are_joined(points[kept - 2], points[kept - 1], next, edges[kept - 2].open,
                          edges[kept - 1].open, tolerance, &open)) {
            edges[--kept - 1].open = open;
        }
        if (i < count) {
            points[kept] = next;
            edges[kept++] = edges[i];
        }
    }
    size_t first = 0;
    while (kept - first >= 3) {
        if (are_joined(points[kept - 1], points[first], points[first + 1], edges[kept - 1].open,
                       edges[first].open, tolerance, &open)) {
            first++;
        } else if (are_joined(points[kept - 2], points[kept - 1], points[first],
                              edges[kept - 2].open, edges[kept - 1].open, tolerance, &open)) {
            kept--;
        } else {
            break;
        }
        edges[kept - 1].open = open;
    }
    for (size_t i = first; i < kept; i++) {
        points[i - first] = points[i];
        edges[i - first] = edges[i];
    }
    view->ring.count = view->edges.count = kept - first;
    return view->ring.count < count;
}

/* How far the edge's far end lies from the ray through its near end, or its line from the position,
 * whichever is less: positive if the edge runs counter-clockwise around the position. */
static double sweep_of(const ss_view *view, size_t index) {
    ss_segment edge = ss_ring_edge(&view->ring, index);
    ss_point a = ss_sub(edge.a, view->position), b = ss_sub(edge.b, view->position);
    return ss_cross(a, b) / ss_max(ss_segment_length(edge), ss_max(ss_norm(a), ss_norm(b)));
}

/* Puts each rounded far end back where the ray past the corner meets the wall. */
static void mend_far_ends(ss_view *view, double tolerance) {
    ss_point *points = view->ring.items;
    for (size_t i = 0; i < view->ring.count; i++) {
        if (!view->edges.items[i].open || fabs(sweep_of(view, i)) <= tolerance) {
            continue;
        }
        size_t next = after(view, i);
        bool outward =
            ss_distance(points[next], view->position) > ss_distance(points[i], view->position);
        size_t far = outward ? next : i, wall = outward ? next : before(view, i);
        ss_point ray = ss_sub(points[outward ? i : next], view->position);
        ss_segment line = ss_ring_edge(&view->ring, wall);
        ss_point along = ss_sub(line.b, line.a);
        double shift = ss_cross(ss_sub(view->position, points[far]), ray) / ss_cross(along, ray);
        if (!view->edges.items[wall].open && fabs(shift) < 0.5 &&
            fabs(shift) * ss_norm(along) <=
                ROUNDED_SHARE * ss_distance(points[far], view->position)) {
            points[far] = ss_step_from(points[far], along, shift);
        }
    }
}

/* A ring that turns once around a point, and never back, is simple and visible from that point. */
static ss_code check_visibility(const ss_view *view, double slack, ss_error *error) {
    const ss_points *ring = &view->ring;
    if (!ss_ring_holds(ring, view->position) && ss_ring_distance(ring, view->position) > slack) {
        return ss_fail(
            error, SS_INVALID_SCAN, "/position",
            "The position (%.10g, %.10g) lies outside the outline. Send both in one frame.",
            view->position.x, view->position.y);
    }
    double turned = 0;
    for (size_t i = 0; i < ring->count; i++) {
        ss_segment edge = ss_ring_edge(ring, i);
        double sweep = sweep_of(view, i);
        if (sweep < -slack) {
            return ss_fail(
                error, SS_INVALID_SCAN, "/outline",
                "The edge from (%.10g, %.10g) to (%.10g, %.10g) faces away from the position: "
                "the outline crosses itself, or is not the region visible from there.",
                edge.a.x, edge.a.y, edge.b.x, edge.b.y);
        }
        if (sweep > slack) {
            ss_point a = ss_sub(edge.a, view->position), b = ss_sub(edge.b, view->position);
            turned += atan2(ss_cross(a, b), ss_dot(a, b));
        }
    }
    if (turned > 2 * SS_PI + 1e-3) {
        return ss_fail(error, SS_INVALID_SCAN, "/outline",
                       "The outline winds around the position more than once; send a simple ring.");
    }
    return SS_OK;
}

/* A wall surely ends where another begins, where it hides what lies behind, and wherever a wall
 * seen edge-on stops. */
static bool ends_wall(const ss_view *view, size_t wall, size_t neighbour, double tolerance) {
    if (!view->edges.items[neighbour].open) {
        return true;
    }
    ss_segment edge = ss_ring_edge(&view->ring, neighbour);
    ss_point end = neighbour == after(view, wall) ? edge.a : edge.b;
    ss_point other = neighbour == after(view, wall) ? edge.b : edge.a;
    return fabs(sweep_of(view, neighbour)) <= tolerance &&
           (ss_distance(end, view->position) < ss_distance(other, view->position) ||
            fabs(ss_segment_side(ss_ring_edge(&view->ring, wall), view->position)) <= tolerance);
}

ss_code ss_view_from_scan(const ss_scan *scan, ss_box known, ss_view *view, ss_error *error) {
    SS_TRY(copy_outline(scan, view, error));
    view->box = ss_ring_box(&view->ring);
    double tolerance = ss_tolerance(ss_box_with(ss_box_with(known, view->box.low), view->box.high));
    while (view->ring.count >= 3 && drop_needless_points(view, tolerance)) {
    }
    if (view->ring.count < 3 || !(ss_ring_area(&view->ring) > 0)) {
        return ss_fail(error, SS_INVALID_SCAN, "/outline",
                       "The outline encloses no floor: it is flat, or crosses itself.");
    }
    mend_far_ends(view, tolerance);
    SS_TRY(check_visibility(view, ss_slack(tolerance), error));
    SS_TRY(SS_ASSIGN(&view->blocks, NULL, (view->ring.count + SS_VIEW_BLOCK - 1) / SS_VIEW_BLOCK));
    for (size_t i = 0; i < view->ring.count; i++) {
        ss_segment line = ss_ring_edge(&view->ring, i);
        ss_box *block = &view->blocks.items[i / SS_VIEW_BLOCK];
        *block = ss_box_with(i % SS_VIEW_BLOCK == 0 ? ss_box_of(line.a, line.a) : *block, line.b);
        ss_view_edge *edge = &view->edges.items[i];
        edge->a_is_corner = !edge->open && ends_wall(view, i, before(view, i), tolerance);
        edge->b_is_corner = !edge->open && ends_wall(view, i, after(view, i), tolerance);
    }
    view->box = ss_ring_box(&view->ring);
    return SS_OK;
}

void ss_view_free(ss_view *view) {
    SS_FREE(&view->ring);
    SS_FREE(&view->edges);
    SS_FREE(&view->blocks);
}
