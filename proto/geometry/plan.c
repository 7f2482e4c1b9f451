#include "proto/geometry/plan.h"

size_t ss_plan_edge_count(const ss_plan *plan) {
    size_t count = 0;
    for (size_t i = 0; i < plan->rings.count; i++) {
        count += plan->rings.items[i].count;
    }
    return count;
}

void ss_plan_free(ss_plan *plan) {
    ss_rings_free(&plan->rings);
}
