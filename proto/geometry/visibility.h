/* What a perfect scanner sees in a known plan. */
#ifndef SS_VISIBILITY_H
#define SS_VISIBILITY_H

#include "proto/geometry/plan.h"
#include "proto/geometry/scan.h"

/* Replaces `scan`'s position, outline and open edges by the region visible from `position`, which
 * may lie on a wall or a corner of the valid `plan`. The outline runs counter-clockwise, its
 * corners are exact, a wall seen edge-on is a wall, and needles of zero width are left out.
 *
 * `whole`, unless NULL, is replaced by the edges seen from end to end, numbered through the rings
 * in order. SS_INVALID_SCAN: the position is not on the floor. */
ss_code ss_visibility_scan(const ss_plan *plan, ss_point position, ss_scan *scan, ss_ints *whole);

#endif
