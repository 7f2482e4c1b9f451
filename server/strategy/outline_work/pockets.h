/* The open edges, chained. A pocket is what lies behind one chain: unseen floor between the end of
 * one wall and the beginning of the next, or an island of it amid seen floor. */
#ifndef SS_POCKETS_H
#define SS_POCKETS_H

#include "server/map/outline/outline_map.h"

typedef struct {
    int wall_before, wall_after;   /* both -1 for an island */
    size_t first_edge, edge_count; /* in `edges` */
    double distance;               /* as the crow flies, from the nearest point in focus */
} ss_pocket;

typedef struct {
    SS_ARRAY(ss_pocket) pockets; /* the nearest first */
    ss_segments edges;
    ss_ints pocket_of; /* by id in the map's boundary; meaningful for open edges */
} ss_pockets;

ss_code ss_find_pockets(const ss_outline_map *map, const ss_points *focus, ss_pockets *pockets);

void ss_pockets_free(ss_pockets *pockets);

#endif
