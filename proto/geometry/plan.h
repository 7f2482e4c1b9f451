/* A known floor plan. */
#ifndef SS_PLAN_H
#define SS_PLAN_H

#include "proto/geometry/ring.h"

typedef struct {
    /* The outer wall, counter-clockwise, then the holes, clockwise: the floor is on the left. */
    ss_rings rings;
    ss_point start;
} ss_plan;

size_t ss_plan_edge_count(const ss_plan *plan);

void ss_plan_free(ss_plan *plan);

#endif
