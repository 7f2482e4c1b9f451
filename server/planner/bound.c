#include "server/planner/bound.h"

#include "server/tour/lower_bound.h"

/* A proof looks at the whole map, so it is due only four times for each doubling of the scans. */
static bool is_due(size_t scans) {
    size_t stride = 2;
    while (8 * stride <= scans) {
        stride *= 2;
    }
    return scans % stride == 0;
}

/* Holds whether or not the robots that have yet to scan will take part. */
static ss_code prove(const ss_planner *planner, const ss_outline_map *map, double *bound) {
    ss_point homes[SS_MAX_ROBOTS];
    size_t newcomers = 0;
    for (size_t i = 0; i < planner->robots.count; i++) {
        homes[i] = planner->robots.items[i].home;
        newcomers += planner->robots.items[i].scans == 0;
    }
    ss_lower_bound proven;
    SS_TRY(ss_find_lower_bound(map, &(ss_points){homes, planner->robots.count, 0}, &proven));
    *bound =
        (double)(proven.cost.scans - newcomers) * planner->settings.scan_cost + proven.cost.travel;
    return SS_OK;
}

ss_code ss_planner_raise_bound(ss_planner *planner, bool is_last, double *bound) {
    const ss_outline_map *map = ss_map_as_outline(planner->map);
    if (map == NULL || planner->scans == 0 || !(is_last || *bound == 0 || is_due(planner->scans))) {
        return SS_OK;
    }
    size_t changes = planner->scans + planner->robots.count;
    if (planner->proven_after_changes != changes) {
        SS_TRY(prove(planner, map, &planner->proven_bound));
        planner->proven_after_changes = changes;
    }
    *bound = ss_max(*bound, planner->proven_bound);
    return SS_OK;
}
