#include "proto/geometry/plan_check.h"

#include "proto/geometry/boundary.h"
#include "proto/geometry/tolerance.h"

static double tolerance_of(const ss_plan *plan) {
    return ss_tolerance(ss_ring_box(&plan->rings.items[0]));
}

static bool encloses(const ss_plan *plan, ss_point point) {
    bool inside = false;
    for (size_t i = 0; i < plan->rings.count; i++) {
        inside ^= ss_ring_holds(&plan->rings.items[i], point);
    }
    return inside;
}

double ss_plan_clearance(const ss_plan *plan, ss_point point) {
    double nearest = INFINITY;
    for (size_t i = 0; i < plan->rings.count; i++) {
        nearest = ss_min(nearest, ss_ring_distance(&plan->rings.items[i], point));
    }
    return nearest;
}

bool ss_plan_holds(const ss_plan *plan, ss_point point) {
    return encloses(plan, point) || ss_plan_clearance(plan, point) <= tolerance_of(plan);
}

static bool in_range(ss_point point) {
    return fabs(point.x) <= SS_MAX_COORDINATE && fabs(point.y) <= SS_MAX_COORDINATE;
}

static ss_code check_coordinates(const ss_plan *plan, ss_error *error) {
    for (size_t r = 0; r < plan->rings.count; r++) {
        for (size_t i = 0; i < plan->rings.items[r].count; i++) {
            ss_point point = plan->rings.items[r].items[i];
            if (!in_range(point)) {
                return ss_fail(error, SS_INVALID_PLAN, NULL,
                               "the point (%.10g, %.10g) is out of range: coordinates are numbers "
                               "within %g of the origin",
                               point.x, point.y, SS_MAX_COORDINATE);
            }
        }
    }
    return SS_OK;
}

static bool is_needless(ss_point before, ss_point point, ss_point after, double tolerance) {
    return ss_segment_distance((ss_segment){before, after}, point) <= tolerance;
}

static void drop_needless_points(ss_points *ring, double tolerance) {
    ss_point *points = ring->items;
    size_t first = 0, end = 0;
    for (size_t i = 0; i < ring->count; i++) {
        while (end >= 2 && is_needless(points[end - 2], points[end - 1], points[i], tolerance)) {
            end--;
        }
        points[end++] = points[i];
    }
    while (end - first >= 3) {
        if (is_needless(points[end - 2], points[end - 1], points[first], tolerance)) {
            end--;
        } else if (is_needless(points[end - 1], points[first], points[first + 1], tolerance)) {
            first++;
        } else {
            break;
        }
    }
    ring->count = end - first;
    for (size_t i = 0; i < ring->count; i++) {
        points[i] = points[first + i];
    }
}

static void begin_at_leftmost(ss_points *ring) {
    size_t best = 0;
    for (size_t i = 1; i < ring->count; i++) {
        ss_point point = ring->items[i], held = ring->items[best];
        if (point.x < held.x || (point.x == held.x && point.y < held.y)) {
            best = i;
        }
    }
    ss_points_reverse(&(ss_points){.items = ring->items, .count = best});
    ss_points_reverse(&(ss_points){.items = ring->items + best, .count = ring->count - best});
    ss_points_reverse(ring);
}

static ss_code tidy_rings(ss_plan *plan, ss_error *error) {
    double tolerance = plan->rings.items[0].count > 0 ? tolerance_of(plan) : 0;
    for (size_t i = 0; i < plan->rings.count; i++) {
        ss_points *ring = &plan->rings.items[i];
        drop_needless_points(ring, tolerance);
        if (ring->count < 3) {
            return ss_fail(error, SS_INVALID_PLAN, NULL,
                           "ring %zu encloses nothing: it needs three corners that are not in line",
                           i + 1);
        }
        if ((ss_ring_area(ring) > 0) != (i == 0)) {
            ss_points_reverse(ring);
        }
        begin_at_leftmost(ring);
    }
    if (ss_plan_edge_count(plan) > SS_MAX_PLAN_EDGES) {
        return ss_fail(error, SS_LIMIT_EXCEEDED, NULL,
                       "the plan has %zu edges, and the limit is %d: simplify it",
                       ss_plan_edge_count(plan), SS_MAX_PLAN_EDGES);
    }
    return SS_OK;
}

/* Each wall's tag is the id of the wall after it. */
static ss_code index_walls(const ss_plan *plan, ss_boundary *walls) {
    walls->tolerance = tolerance_of(plan);
    for (size_t r = 0; r < plan->rings.count; r++) {
        const ss_points *ring = &plan->rings.items[r];
        size_t first = walls->segments.count;
        for (size_t i = 0; i < ring->count; i++) {
            int next = (int)(first + (i + 1) % ring->count);
            SS_TRY(ss_boundary_add(walls, ss_ring_edge(ring, i), SS_KIND_WALL, next));
        }
    }
    return SS_OK;
}

typedef struct {
    double width;
    ss_segment first, second;
} gap;

/* Narrows `narrowest` to the smallest gap between two walls, leaving aside the corner they share.
 */
static ss_code narrow_gap(const ss_boundary *walls, ss_ints *near, gap *narrowest) {
    for (int id = 0; id < (int)walls->segments.count && narrowest->width > 0; id++) {
        const ss_boundary_segment *wall = &walls->segments.items[id];
        SS_TRY(ss_boundary_near(walls, wall->line, narrowest->width, SS_KIND_WALL, near));
        for (size_t i = 0; i < near->count; i++) {
            const ss_boundary_segment *other = &walls->segments.items[near->items[i]];
            double width = other == wall ? INFINITY
                           : wall->tag == near->items[i]
                               ? ss_segment_distance(wall->line, other->line.b)
                           : other->tag == id ? ss_segment_distance(wall->line, other->line.a)
                                              : ss_segments_gap(wall->line, other->line);
            if (width < narrowest->width) {
                *narrowest = (gap){width, wall->line, other->line};
            }
        }
    }
    return SS_OK;
}

static ss_code find_gap(const ss_plan *plan, gap *narrowest) {
    ss_boundary walls = {0};
    ss_ints near = {0};
    ss_code code = index_walls(plan, &walls);
    if (code == SS_OK) {
        code = narrow_gap(&walls, &near, narrowest);
    }
    SS_FREE(&near);
    ss_boundary_free(&walls);
    return code;
}

static ss_point meeting_point(ss_segment first, ss_segment second, double tolerance) {
    double a = ss_segment_side(first, second.a), b = ss_segment_side(first, second.b);
    if (fabs(a - b) > tolerance) {
        return ss_between(second.a, second.b, ss_clamp(a / (a - b), 0, 1));
    }
    return ss_segment_nearest(first, second.a);
}

static ss_code check_crossings(const ss_plan *plan, ss_error *error) {
    double limit = 2 * tolerance_of(plan);
    gap found = {.width = limit};
    SS_TRY(find_gap(plan, &found));
    if (found.width == limit) {
        return SS_OK;
    }
    ss_point at = meeting_point(found.first, found.second, limit);
    return ss_fail(error, SS_INVALID_PLAN, NULL,
                   "walls cross or touch at (%.10g, %.10g): the one from (%.10g, %.10g) to (%.10g, "
                   "%.10g) and the one from (%.10g, %.10g) to (%.10g, %.10g); move them apart",
                   at.x, at.y, found.first.a.x, found.first.a.y, found.first.b.x, found.first.b.y,
                   found.second.a.x, found.second.a.y, found.second.b.x, found.second.b.y);
}

static ss_code check_holes(const ss_plan *plan, ss_error *error) {
    for (size_t hole = 1; hole < plan->rings.count; hole++) {
        ss_point at = plan->rings.items[hole].items[0];
        for (size_t other = 0; other < plan->rings.count; other++) {
            if (other != hole && ss_ring_holds(&plan->rings.items[other], at) != (other == 0)) {
                return ss_fail(error, SS_INVALID_PLAN, NULL,
                               "the hole at (%.10g, %.10g) lies %s: the first ring is the outer "
                               "wall, and the others stand on its floor",
                               at.x, at.y,
                               other == 0 ? "outside the outer wall" : "inside another hole");
            }
        }
    }
    return SS_OK;
}

/* The point halfway from the middle of a wall to the wall opposite. */
static ss_point point_opposite(const ss_boundary *walls, ss_segment wall) {
    ss_point foot = ss_between(wall.a, wall.b, 0.5);
    ss_point inward = ss_left_of(ss_direction(wall.a, wall.b));
    ss_hit hit = ss_boundary_cast_side(walls, foot, inward, INFINITY, 1, SS_KIND_WALL);
    return hit.id < 0 ? foot : ss_step_from(foot, inward, hit.distance / 2);
}

static ss_code choose_start(ss_plan *plan) {
    enum {
        CANDIDATES = 200
    };
    ss_boundary walls = {0};
    ss_code code = index_walls(plan, &walls);
    size_t count = code == SS_OK ? walls.segments.count : 0;
    double most_room = 0;
    plan->start = plan->rings.items[0].items[0];
    for (size_t i = 0; i < count; i += 1 + count / CANDIDATES) {
        ss_point point = point_opposite(&walls, walls.segments.items[i].line);
        double room = ss_plan_clearance(plan, point);
        if (room > most_room + walls.tolerance && encloses(plan, point)) {
            most_room = room;
            plan->start = point;
        }
    }
    ss_boundary_free(&walls);
    return code;
}

ss_code ss_plan_normalize(ss_plan *plan, ss_error *error) {
    if (plan->rings.count == 0) {
        return ss_fail(error, SS_INVALID_PLAN, NULL, "the plan has no points");
    }
    SS_TRY(check_coordinates(plan, error));
    SS_TRY(tidy_rings(plan, error));
    SS_TRY(check_crossings(plan, error));
    SS_TRY(check_holes(plan, error));
    if (isnan(plan->start.x)) {
        return choose_start(plan);
    }
    if (!in_range(plan->start) || !ss_plan_holds(plan, plan->start)) {
        ss_box box = ss_ring_box(&plan->rings.items[0]);
        return ss_fail(error, SS_INVALID_PLAN, NULL,
                       "the start (%.10g, %.10g) lies outside the floor, which is within (%.10g, "
                       "%.10g) to (%.10g, %.10g): choose a start on it",
                       plan->start.x, plan->start.y, box.low.x, box.low.y, box.high.x, box.high.y);
    }
    return SS_OK;
}

ss_code ss_plan_measure(const ss_plan *plan, ss_plan_measures *measures) {
    double tolerance = tolerance_of(plan);
    *measures = (ss_plan_measures){.shortest_edge = INFINITY, .rectilinear = true};
    for (size_t r = 0; r < plan->rings.count; r++) {
        const ss_points *ring = &plan->rings.items[r];
        measures->area += ss_ring_area(ring);
        for (size_t i = 0; i < ring->count; i++) {
            ss_segment edge = ss_ring_edge(ring, i);
            measures->shortest_edge = ss_min(measures->shortest_edge, ss_segment_length(edge));
            measures->longest_edge = ss_max(measures->longest_edge, ss_segment_length(edge));
            measures->rectilinear &=
                ss_min(fabs(edge.a.x - edge.b.x), fabs(edge.a.y - edge.b.y)) <= tolerance;
        }
    }
    gap narrowest = {.width = measures->shortest_edge};
    ss_code code = find_gap(plan, &narrowest);
    measures->narrowest_gap = narrowest.width;
    return code;
}
