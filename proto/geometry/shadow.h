/* Remembers the last few segments that stopped rays from one point. They likely stop the next one
 * too, and testing them costs far less than a cast. */
#ifndef SS_SHADOW_H
#define SS_SHADOW_H

#include "proto/geometry/point.h"

#define SS_SHADOW_COUNT 12

typedef struct {
    ss_point eye;
    double margin; /* a point is hidden only if it is this deep in a shadow */
    size_t count;
    /* Relative to the eye and counter-clockwise; those that hide most move to the front. */
    ss_segment screens[SS_SHADOW_COUNT];
} ss_shadows;

static inline void ss_shadows_begin(ss_shadows *shadows, ss_point eye, double margin) {
    shadows->eye = eye;
    shadows->margin = margin;
    shadows->count = 0;
}

static inline bool ss_shadows_hide(ss_shadows *shadows, ss_point point) {
    ss_point way = ss_sub(point, shadows->eye);
    double way_margin = shadows->margin * (fabs(way.x) + fabs(way.y));
    for (size_t i = 0; i < shadows->count; i++) {
        ss_segment screen = shadows->screens[i];
        if (ss_min(ss_cross(screen.a, way), ss_cross(way, screen.b)) <= way_margin) {
            continue;
        }
        ss_point along = ss_sub(screen.b, screen.a);
        if (ss_cross(along, ss_sub(way, screen.a)) <
            -shadows->margin * (fabs(along.x) + fabs(along.y))) {
            shadows->screens[i] = shadows->screens[i / 2];
            shadows->screens[i / 2] = screen;
            return true;
        }
    }
    return false;
}

static inline void ss_shadows_note(ss_shadows *shadows, ss_segment screen) {
    double side = ss_segment_side(screen, shadows->eye);
    ss_point a = ss_sub(screen.a, shadows->eye), b = ss_sub(screen.b, shadows->eye);
    if (fabs(side) > shadows->margin) {
        shadows->count += shadows->count < SS_SHADOW_COUNT;
        shadows->screens[shadows->count - 1] = side > 0 ? (ss_segment){a, b} : (ss_segment){b, a};
    }
}

#endif
