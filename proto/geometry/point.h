/* Points, segments and boxes, all passed by value. */
#ifndef SS_POINT_H
#define SS_POINT_H

#include <math.h>

#include "proto/base/array.h"

#define SS_PI 3.14159265358979323846

typedef struct {
    double x, y;
} ss_point;

/* As part of a boundary, a segment has the floor on its left. */
typedef struct {
    ss_point a, b;
} ss_segment;

typedef struct {
    ss_point low, high;
} ss_box;

typedef SS_ARRAY(ss_point) ss_points;
typedef SS_ARRAY(ss_segment) ss_segments;

typedef enum {
    SS_METRIC_L1,
    SS_METRIC_L2,
} ss_metric;

/* Unlike fmin and fmax these inline, because they need not care for NaN. */
static inline double ss_min(double a, double b) {
    return a < b ? a : b;
}
static inline double ss_max(double a, double b) {
    return a > b ? a : b;
}
static inline double ss_clamp(double value, double low, double high) {
    return ss_max(low, ss_min(value, high));
}

static inline ss_point ss_add(ss_point a, ss_point b) {
    return (ss_point){a.x + b.x, a.y + b.y};
}
static inline ss_point ss_sub(ss_point a, ss_point b) {
    return (ss_point){a.x - b.x, a.y - b.y};
}
static inline ss_point ss_scale(ss_point a, double factor) {
    return (ss_point){a.x * factor, a.y * factor};
}
static inline double ss_dot(ss_point a, ss_point b) {
    return a.x * b.x + a.y * b.y;
}
static inline double ss_cross(ss_point a, ss_point b) {
    return a.x * b.y - a.y * b.x;
}
static inline ss_point ss_left_of(ss_point direction) {
    return (ss_point){-direction.y, direction.x};
}
static inline double ss_norm(ss_point a) {
    return sqrt(ss_dot(a, a));
}
static inline double ss_distance(ss_point a, ss_point b) {
    return ss_norm(ss_sub(a, b));
}
static inline bool ss_same(ss_point a, ss_point b) {
    return a.x == b.x && a.y == b.y;
}

static inline bool ss_near(ss_point a, ss_point b, double tolerance) {
    return fabs(a.x - b.x) <= tolerance && fabs(a.y - b.y) <= tolerance;
}

/* The unit vector from `a` to `b`, exact along the axes; zero if the points are equal. */
static inline ss_point ss_direction(ss_point a, ss_point b) {
    double length = ss_distance(a, b);
    return length > 0 ? (ss_point){(b.x - a.x) / length, (b.y - a.y) / length} : (ss_point){0, 0};
}

static inline ss_point ss_step_from(ss_point from, ss_point direction, double distance) {
    return ss_add(from, ss_scale(direction, distance));
}

static inline ss_point ss_between(ss_point a, ss_point b, double share) {
    return share == 1 ? b : ss_step_from(a, ss_sub(b, a), share);
}

static inline double ss_travel(ss_metric metric, ss_point a, ss_point b) {
    return metric == SS_METRIC_L1 ? fabs(a.x - b.x) + fabs(a.y - b.y) : ss_distance(a, b);
}

static inline double ss_path_length(ss_metric metric, const ss_points *path) {
    double length = 0;
    for (size_t i = 1; i < path->count; i++) {
        length += ss_travel(metric, path->items[i - 1], path->items[i]);
    }
    return length;
}

static inline double ss_segment_length(ss_segment segment) {
    return ss_distance(segment.a, segment.b);
}

static inline ss_point ss_segment_nearest(ss_segment segment, ss_point point) {
    ss_point along = ss_sub(segment.b, segment.a);
    double squared = ss_dot(along, along);
    double share = squared > 0 ? ss_dot(ss_sub(point, segment.a), along) / squared : 0;
    return ss_between(segment.a, segment.b, ss_clamp(share, 0, 1));
}

static inline double ss_segment_distance(ss_segment segment, ss_point point) {
    return ss_distance(ss_segment_nearest(segment, point), point);
}

/* The distance of `point` from the segment's line: positive on the left. */
static inline double ss_segment_side(ss_segment segment, ss_point point) {
    return ss_cross(ss_direction(segment.a, segment.b), ss_sub(point, segment.a));
}

static inline ss_box ss_box_empty(void) {
    return (ss_box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

static inline ss_box ss_box_with(ss_box box, ss_point point) {
    return (ss_box){{ss_min(box.low.x, point.x), ss_min(box.low.y, point.y)},
                    {ss_max(box.high.x, point.x), ss_max(box.high.y, point.y)}};
}

static inline ss_box ss_box_of(ss_point a, ss_point b) {
    return ss_box_with((ss_box){a, a}, b);
}

static inline ss_box ss_box_grown(ss_box box, double margin) {
    return (ss_box){{box.low.x - margin, box.low.y - margin},
                    {box.high.x + margin, box.high.y + margin}};
}

static inline bool ss_box_meets(ss_box a, ss_box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

static inline bool ss_box_holds(ss_box box, ss_point point) {
    return ss_box_meets(box, (ss_box){point, point});
}

/* The longer side. */
static inline double ss_box_extent(ss_box box) {
    return ss_max(box.high.x - box.low.x, box.high.y - box.low.y);
}

#endif
