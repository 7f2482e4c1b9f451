/* Work outside the settings' `area` is no work. */
#ifndef SS_AREA_H
#define SS_AREA_H

#include "server/map/outline/outline_map.h"

/* Cuts the line down to its longest part in the area; false if there is none. */
bool ss_trim_to_area(const ss_outline_map *map, ss_segment *line);

bool ss_lies_in_area(const ss_outline_map *map, ss_segment line);

#endif
