/* Merges the wall pieces of scans into the map's walls. */
#ifndef SS_WALLS_H
#define SS_WALLS_H

#include "server/map/outline/outline_map.h"

/* How much of the piece's length the map's walls hold already. `ids` is scratch space. */
ss_code ss_walls_known_length(const ss_outline_map *map, ss_segment piece, ss_ints *ids,
                              double *length);

ss_code ss_walls_add(ss_outline_map *map, ss_segment piece, ss_view_edge ends, ss_ints *ids);

#endif
