/* Costs that no tour can beat in any building that agrees with a map. docs/tours.md has the proofs.
 */
#ifndef SS_LOWER_BOUND_H
#define SS_LOWER_BOUND_H

#include "server/map/outline/outline_map.h"

typedef struct {
    ss_cost cost;    /* of all robots together; scans and travel are each a bound of their own */
    double makespan; /* the largest cost of one robot */
} ss_lower_bound;

/* For robots that each scan at one of `starts` first, of which there is at least one, with the
 * map's settings. */
ss_code ss_find_lower_bound(const ss_outline_map *map, const ss_points *starts,
                            ss_lower_bound *bound);

#endif
