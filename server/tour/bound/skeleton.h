/* The bound on travel along one axis. Shrinking every chord to a point turns the trapezoids into
 * the edges of a graph, the skeleton, in which a route's length is its travel along the axis. */
#ifndef SS_SKELETON_H
#define SS_SKELETON_H

#include "server/map/graph.h"
#include "server/tour/bound/moats.h"
#include "server/tour/bound/region.h"

/* Without its bridges the graph falls into blocks, which form a tree. */
typedef struct {
    int entry;       /* the node at which routes enter its block */
    int bridge_up;   /* of an entry: the bridge that leads to it; otherwise -1 */
    bool is_reached; /* of an entry: routes must come this far */
} ss_skeleton_node;

typedef struct {
    const ss_trapezoids *cut;
    ss_graph graph; /* link i is trapezoid i, from left to right */
    SS_ARRAY(ss_skeleton_node) nodes;
    ss_doubles crossed; /* by edge: how much of it lies in moats */
    ss_demands demands;
} ss_skeleton;

/* `skeleton` starts zeroed, and is to be freed even after a failure. */
ss_code ss_skeleton_init(ss_skeleton *skeleton, const ss_trapezoids *cut);

/* Routes must reach the region. `distance` gets how far it is from the nearest start. */
ss_code ss_skeleton_require(ss_skeleton *skeleton, const ss_region *region, double *distance);

/* The least travel of routes that reach all required regions, if `open_ends` of them need not
 * return. Call it once, last. */
ss_code ss_skeleton_travel(ss_skeleton *skeleton, size_t open_ends, double *travel);

void ss_skeleton_free(ss_skeleton *skeleton);

#endif
