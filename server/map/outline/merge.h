/* Adds one view to the map, after checking it against all earlier ones. */
#ifndef SS_MERGE_H
#define SS_MERGE_H

#include "server/map/outline/outline_map.h"

/* On success the map owns the view's memory. */
ss_code ss_outline_map_merge(ss_outline_map *map, const ss_view *view, double *overlap,
                             ss_error *error);

#endif
