/* One range scan, checked and in normal form: counter-clockwise, in cells. */
#ifndef SS_BEAMS_H
#define SS_BEAMS_H

#include "proto/geometry/scan.h"
#include "server/map/grid/walk.h"

typedef struct {
    double length; /* free this far; NAN if the beam says nothing */
    bool hits;     /* a wall is there */
    bool bridged;  /* a dropout, with the shorter length of its neighbours */
} ss_beam;

typedef struct {
    ss_point origin;
    double first_angle, spacing;
    double range;
    bool all_round; /* the first beam follows the last */
    SS_ARRAY(ss_beam) beams;
} ss_fan;

/* `fan` starts zeroed, and is to be freed even after a failure. */
ss_code ss_fan_from_scan(const ss_grid *grid, const ss_scan *scan, ss_fan *fan, ss_error *error);

/* The direction of the middle beam. */
static inline double ss_fan_facing(const ss_fan *fan) {
    return fan->first_angle + fan->spacing * (double)(fan->beams.count - 1) / 2;
}

/* The point that far along a beam, or between two. */
static inline ss_point ss_fan_point(const ss_fan *fan, double index, double length) {
    return ss_step_from(fan->origin, ss_unit_vector(fan->first_angle + index * fan->spacing),
                        length);
}

/* Any index is allowed; outside the field of view a beam says nothing. */
ss_beam ss_fan_beam(const ss_fan *fan, int index);

/* Where a beam that says something ends. */
static inline ss_point ss_fan_return(const ss_fan *fan, int index) {
    return ss_fan_point(fan, index, ss_fan_beam(fan, index).length);
}

#endif
