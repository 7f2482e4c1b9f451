#include "server/planner/bound.h"

#include "server/tour/lower_bound.h"

/* A proof looks at the whole map, so it is due only four times for each doubling of the scans. */
static bool is_due(size_t scans) {
    size_t stride = 2;
    while (8 * stride <= scans) {
        stride *= 2;
    }
    return scans == 1 || scans % stride == 0;
}

ss_code ss_planner_raise_bound(ss_planner *planner, bool is_last, double *bound) {
    const ss_outline_map *map = ss_map_as_outline(planner->map);
    if (map == NULL || planner->scans == 0 || !(is_last || is_due(planner->scans))) {
        return SS_OK;
    }
    if (planner->proven_after_scans != planner->scans) {
        ss_point homes[SS_MAX_ROBOTS];
        ss_points starts = {homes, 0, SS_MAX_ROBOTS};
        for (size_t i = 0; i < planner->robots.count; i++) {
            if (planner->robots.items[i].scans > 0) {
                homes[starts.count++] = planner->robots.items[i].home;
            }
        }
        ss_lower_bound proven;
        SS_TRY(ss_find_lower_bound(map, &starts, &proven));
        planner->proven_bound = proven.cost.total;
        planner->proven_after_scans = planner->scans;
    }
    *bound = ss_max(*bound, planner->proven_bound);
    return SS_OK;
}
