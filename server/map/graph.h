/* Shortest paths over waypoints, for both map models. */
#ifndef SS_GRAPH_H
#define SS_GRAPH_H

#include "proto/geometry/point.h"

typedef struct {
    int from, to;
    double length;
} ss_link;

typedef struct {
    int node;
    double length;
} ss_arc;

/* Zeroed, it is empty. Fill `nodes` and `links` (each once, for both directions), then call
 * ss_graph_index. */
typedef struct {
    ss_points nodes;
    SS_ARRAY(ss_link) links;
    size_t dead_end_count; /* no path leads through the first so many nodes, which saves time */
    /* The result of the last search, by node. */
    ss_doubles distance; /* INFINITY where there is no way */
    ss_ints previous;    /* -1 at the source, and where there is no way */
    /* Private. */
    ss_ints first_arc, heap, heap_slot;
    SS_ARRAY(ss_arc) arcs;
} ss_graph;

ss_code ss_graph_index(ss_graph *graph);

/* Dijkstra's search from `source`. It stops on reaching `goal`, unless that is -1. */
void ss_graph_search(ss_graph *graph, int source, int goal);

/* The path from the last search's source to `node`; empty if there is none. */
ss_code ss_graph_path(const ss_graph *graph, int node, ss_points *path);

void ss_graph_free(ss_graph *graph);

#endif
