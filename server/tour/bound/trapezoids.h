/* The plane around the known walls, cut into trapezoids by chords across one axis. Unseen space is
 * taken as empty, so every building that agrees with the walls lies within it. */
#ifndef SS_TRAPEZOIDS_H
#define SS_TRAPEZOIDS_H

#include "proto/geometry/point.h"

/* In the frame of a decomposition, the axis is x and the chords are vertical. */
typedef struct {
    ss_point origin, axis;
} ss_frame;

static inline ss_point ss_into_frame(ss_frame frame, ss_point point) {
    ss_point offset = ss_sub(point, frame.origin);
    return (ss_point){ss_dot(frame.axis, offset), ss_cross(frame.axis, offset)};
}

static inline ss_point ss_out_of_frame(ss_frame frame, ss_point point) {
    return ss_add(frame.origin,
                  ss_add(ss_scale(frame.axis, point.x), ss_scale(ss_left_of(frame.axis), point.y)));
}

typedef struct {
    double x, low, high;
    int first_portal, portal_count;
} ss_trapezoid_side;

/* Side 0 is the left one. */
typedef struct {
    ss_trapezoid_side sides[2];
} ss_trapezoid;

/* The stretch of a chord that two trapezoids share. */
typedef struct {
    double low, high;
    int trapezoids[2];
} ss_portal;

typedef struct {
    int trapezoid, next;
} ss_neighbour;

typedef struct {
    double slack;
    ss_box box;        /* well around the walls */
    ss_segments walls; /* in the frame, with nearly equal x made equal */
    ss_points starts;  /* likewise; a chord runs through each */
    SS_ARRAY(ss_trapezoid) trapezoids;
    SS_ARRAY(ss_portal) portals;
    /* For each wall, the trapezoids on its floor side, as a list that ends with -1. */
    ss_ints first_neighbour;
    SS_ARRAY(ss_neighbour) neighbours;
} ss_trapezoids;

/* Walls do not cross. `cut` starts zeroed, and is to be freed even after a failure. */
ss_code ss_cut_into_trapezoids(const ss_segments *walls, const ss_points *starts, ss_frame frame,
                               double tolerance, ss_trapezoids *cut);

void ss_trapezoids_free(ss_trapezoids *cut);

#endif
