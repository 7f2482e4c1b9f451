/* When the planner proves a new lower bound. */
#ifndef SS_PLANNER_BOUND_H
#define SS_PLANNER_BOUND_H

#include "server/planner/state.h"

/* Raises `bound` to what the map proves, if it is 0, a proof is due, or the step `is_last`. */
ss_code ss_planner_raise_bound(ss_planner *planner, bool is_last, double *bound);

#endif
