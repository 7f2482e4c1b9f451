#include "server/map/graph.h"

#include "proto/geometry/ring.h"

ss_code ss_graph_index(ss_graph *graph) {
    size_t count = graph->nodes.count;
    SS_TRY(SS_ASSIGN(&graph->distance, NULL, count));
    SS_TRY(SS_ASSIGN(&graph->previous, NULL, count));
    SS_TRY(SS_ASSIGN(&graph->heap, NULL, count));
    SS_TRY(SS_ASSIGN(&graph->heap_slot, NULL, count));
    SS_TRY(SS_ASSIGN(&graph->first_arc, NULL, count + 1));
    SS_TRY(SS_RESERVE(&graph->arcs, 2 * graph->links.count));
    int *first = graph->first_arc.items;
    for (size_t i = 0; i < graph->links.count; i++) {
        first[graph->links.items[i].from]++;
        first[graph->links.items[i].to]++;
    }
    for (size_t i = 0; i < count; i++) {
        first[i + 1] += first[i];
    }
    for (size_t i = 0; i < graph->links.count; i++) {
        ss_link link = graph->links.items[i];
        graph->arcs.items[--first[link.from]] = (ss_arc){link.to, link.length};
        graph->arcs.items[--first[link.to]] = (ss_arc){link.from, link.length};
    }
    return SS_OK;
}

/* Ties go to the lower node, so the order of the links never shows in a result. */
static bool precedes(const double *distance, int a, int b) {
    return distance[a] < distance[b] || (distance[a] == distance[b] && a < b);
}

static void place(ss_graph *graph, size_t slot, int node) {
    graph->heap.items[slot] = node;
    graph->heap_slot.items[node] = (int)slot;
}

static void sift_up(ss_graph *graph, size_t slot, int node) {
    const int *heap = graph->heap.items;
    while (slot > 0 && precedes(graph->distance.items, node, heap[(slot - 1) / 2])) {
        place(graph, slot, heap[(slot - 1) / 2]);
        slot = (slot - 1) / 2;
    }
    place(graph, slot, node);
}

static int pop_nearest(ss_graph *graph) {
    const int *heap = graph->heap.items;
    int nearest = heap[0];
    size_t count = --graph->heap.count;
    size_t slot = 0;
    for (size_t child = 1; child < count; child = 2 * slot + 1) {
        child += child + 1 < count && precedes(graph->distance.items, heap[child + 1], heap[child]);
        place(graph, slot, heap[child]);
        slot = child;
    }
    sift_up(graph, slot, heap[count]);
    return nearest;
}

void ss_graph_search(ss_graph *graph, int source, int goal) {
    double *distance = graph->distance.items;
    for (size_t i = 0; i < graph->nodes.count; i++) {
        distance[i] = INFINITY;
        graph->previous.items[i] = -1;
    }
    distance[source] = 0;
    graph->heap.count = 1;
    place(graph, 0, source);
    while (graph->heap.count > 0) {
        int node = pop_nearest(graph);
        if (goal >= 0 && distance[node] >= distance[goal]) {
            return;
        }
        for (int i = graph->first_arc.items[node]; i < graph->first_arc.items[node + 1]; i++) {
            ss_arc arc = graph->arcs.items[i];
            double through = distance[node] + arc.length, before = distance[arc.node];
            if (through >= before) {
                continue;
            }
            distance[arc.node] = through;
            graph->previous.items[arc.node] = node;
            if ((size_t)arc.node >= graph->dead_end_count) {
                sift_up(graph,
                        isinf(before) ? graph->heap.count++
                                      : (size_t)graph->heap_slot.items[arc.node],
                        arc.node);
            }
        }
    }
}

ss_code ss_graph_path(const ss_graph *graph, int node, ss_points *path) {
    path->count = 0;
    if (isinf(graph->distance.items[node])) {
        return SS_OK;
    }
    for (; node >= 0; node = graph->previous.items[node]) {
        SS_TRY(SS_PUSH(path, graph->nodes.items[node]));
    }
    ss_points_reverse(path);
    return SS_OK;
}

void ss_graph_free(ss_graph *graph) {
    SS_FREE(&graph->nodes);
    SS_FREE(&graph->links);
    SS_FREE(&graph->distance);
    SS_FREE(&graph->previous);
    SS_FREE(&graph->first_arc);
    SS_FREE(&graph->heap);
    SS_FREE(&graph->heap_slot);
    SS_FREE(&graph->arcs);
}
