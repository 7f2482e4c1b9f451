/* The bound on travel where the skeleton has cycles. A moat is a band around a set that holds
 * something required but no entry: routes cross it there and back. Moats do not overlap. */
#ifndef SS_MOATS_H
#define SS_MOATS_H

#include "server/map/graph.h"

enum {
    SS_NODE_PLAIN,
    SS_NODE_ENTRY,
    SS_NODE_REQUIRED,
};

/* Part of a link, measured from its `from` node. */
typedef struct {
    int edge;
    double from, to;
} ss_stretch;

typedef struct {
    ss_ints edges; /* the links that moats may use; a stretch of another is one of its ends */
    ss_ints roles; /* by node */
    /* Routes must touch one stretch of each group. */
    SS_ARRAY(ss_stretch) stretches;
    ss_ints group_ends;
} ss_demands;

/* Adds the moats' widths to `width`, and what they take of each link to `taken`. */
ss_code ss_dig_moats(const ss_graph *graph, const ss_demands *demands, double *taken,
                     double *width);

#endif
