/* The one tolerance policy. Every tolerance follows from the box around the start and what is known
 * of the building, so results depend neither on the unit nor on the distance from the origin. */
#ifndef SS_TOLERANCE_H
#define SS_TOLERANCE_H

#include "proto/geometry/point.h"

/* No coordinate is larger in magnitude: national grids in millimetres stay below it. */
#define SS_MAX_COORDINATE 1e11

/* Points closer than this are one point: a billionth of the building, plus the rounding error of
 * its coordinates. */
static inline double ss_tolerance(ss_box building) {
    double magnitude = ss_max(ss_max(fabs(building.low.x), fabs(building.high.x)),
                              ss_max(fabs(building.low.y), fabs(building.high.y)));
    return 0x1p-30 * ss_box_extent(building) + 0x1p-49 * magnitude;
}

/* Input is refused only when it is wrong by more than this, and a gap thinner than this is no
 * place to explore. */
static inline double ss_slack(double tolerance) {
    return 64 * tolerance;
}

#endif
