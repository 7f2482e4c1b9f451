/* The reader of each plan format. They take decoded text, and add rings and a start as they stand.
 */
#ifndef SS_PLAN_READERS_H
#define SS_PLAN_READERS_H

#include "client/formats/input.h"
#include "proto/geometry/plan.h"

bool ss_looks_like_json(const char *text);
ss_code ss_read_json_plan(const char *text, ss_plan *plan, ss_error *error);

bool ss_looks_like_wkt(const char *text);
ss_code ss_read_wkt_plan(const char *text, ss_plan *plan, ss_error *error);

bool ss_looks_like_pol(const char *text);
ss_code ss_read_pol_plan(const char *text, ss_plan *plan, ss_error *error);

/* Cuts up `text`. */
ss_code ss_read_point_list(char *text, ss_plan *plan, ss_error *error);

static inline ss_code ss_plan_begin_ring(ss_plan *plan) {
    return SS_PUSH(&plan->rings, (ss_points){0});
}

static inline ss_code ss_plan_add_point(ss_plan *plan, ss_point point) {
    ss_points *ring = &plan->rings.items[plan->rings.count - 1];
    return SS_PUSH(ring, point);
}

#endif
