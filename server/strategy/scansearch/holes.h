/* A hole is a closed ring of walls with the floor outside. All walls are axis-parallel here. */
#ifndef SS_HOLES_H
#define SS_HOLES_H

#include "server/map/outline/outline_map.h"

/* The first edge of the view from `index` on that may meet the box; past the last if none does. */
static inline size_t ss_next_edge_in(const ss_view *view, ss_box box, size_t index) {
    while (index < view->ring.count &&
           !ss_box_meets(view->blocks.items[index / SS_VIEW_BLOCK], box)) {
        index += SS_VIEW_BLOCK - index % SS_VIEW_BLOCK;
    }
    return index;
}

/* Whether one of the view's walls in `starts` is part of a hole made of the map's walls and the
 * view's. `corner` gets a point of it. */
ss_code ss_find_hole(const ss_outline_map *map, const ss_view *view, const ss_ints *starts,
                     double tolerance, bool *found, ss_point *corner);

ss_code ss_map_has_hole(const ss_outline_map *map, bool *found);

#endif
