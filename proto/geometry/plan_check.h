/* Turns rings as users have them into a valid plan, and measures it. */
#ifndef SS_PLAN_CHECK_H
#define SS_PLAN_CHECK_H

#include "proto/geometry/plan.h"

#define SS_MAX_PLAN_EDGES 20000

typedef struct {
    double shortest_edge, longest_edge;
    double narrowest_gap; /* between two edges that do not touch; at most the shortest edge */
    double area;
    bool rectilinear;
} ss_plan_measures;

/* Drops repeated and collinear points, turns each ring the right way round and begins it at its
 * leftmost lowest corner. Refuses, saying where, rings that cross or touch, a hole that is not on
 * the floor, and a start that is not. A start of NAN is replaced by a point with room around it. */
ss_code ss_plan_normalize(ss_plan *plan, ss_error *error);

/* Whether the point is on the floor, its walls included. */
bool ss_plan_holds(const ss_plan *plan, ss_point point);

/* The distance to the nearest wall. */
double ss_plan_clearance(const ss_plan *plan, ss_point point);

ss_code ss_plan_measure(const ss_plan *plan, ss_plan_measures *measures);

#endif
