/* The adversary of the paper's Theorem 1: a low room with a niche of nested shafts in its floor.
 *
 * Each shaft is a third as wide as the one above, and lies at one end of it. The lowest one has a
 * closed bottom that no scan has seen. When a scan is about to see it, the next shaft is sunk at
 * the end away from the robot, deep enough to hide its own bottom. So every scan uncovers at most
 * one shaft, while one scan above the last would have seen them all. */
#ifndef SS_ADVERSARY_H
#define SS_ADVERSARY_H

#include "proto/geometry/plan.h"

/* A box below the ceiling, in units of the shortest edge. The first is the room. */
typedef struct {
    double left, right, depth;
} ss_shaft;

typedef struct {
    ss_plan plan; /* as it stands; it agrees with all scans so far */
    double unit;  /* no edge or gap will ever be smaller */
    double next_width;
    SS_ARRAY(ss_shaft) shafts;
} ss_adversary;

/* The room is `aspect` units long, and between half a scan cost and one. `adversary` is to be freed
 * even after a failure. */
ss_code ss_adversary_begin(ss_adversary *adversary, double aspect, double scan_cost,
                           ss_error *error);

/* Call it before each scan. */
ss_code ss_adversary_answer(ss_adversary *adversary, ss_point position);

/* The cost of the best tour in the plan as it stands. */
double ss_adversary_optimum(const ss_adversary *adversary, double scan_cost, bool return_home);

void ss_adversary_free(ss_adversary *adversary);

#endif
