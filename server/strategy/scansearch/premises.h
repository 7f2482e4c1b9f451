/* What GREEDY-ONLINE and SCANSEARCH are defined for: a point with exact sight, in a simple
 * rectilinear polygon with no edge shorter than `min_edge`. */
#ifndef SS_PREMISES_H
#define SS_PREMISES_H

#include "server/map/outline/outline_map.h"

/* Refuses the settings that the model has no place for. `strategy` names it in the message. */
ss_code ss_check_point_robot(const ss_settings *settings, const char *strategy, ss_error *error);

/* SS_PREMISE_BROKEN if the scan, with the outline map so far, proves the building to be another. */
ss_code ss_check_premises(ss_map *map, const ss_scan *scan, ss_error *error);

/* Whether the building may still be such a one, for a map whose scans were not checked. */
ss_code ss_map_keeps_premises(const ss_outline_map *map, bool *kept);

#endif
