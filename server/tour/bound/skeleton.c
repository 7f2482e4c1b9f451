#include "server/tour/bound/skeleton.h"

/* The node of all starts together. */
enum {
    ROOT = 0
};

static int find_set(int *parent, int item) {
    while (parent[item] != item) {
        item = parent[item] = parent[parent[item]];
    }
    return item;
}

static void unite(int *parent, int a, int b) {
    a = find_set(parent, a);
    b = find_set(parent, b);
    parent[a > b ? a : b] = a > b ? b : a;
}

static bool passes_start(const ss_trapezoids *cut, const ss_trapezoid_side *side) {
    ss_box reach = ss_box_grown((ss_box){{side->x, side->low}, {side->x, side->high}}, cut->slack);
    for (size_t i = 0; i < cut->starts.count; i++) {
        if (ss_box_holds(reach, cut->starts.items[i])) {
            return true;
        }
    }
    return false;
}

/* Item 0 of `sets` is the root; the sides of the trapezoids follow. */
static ss_code build_graph(ss_skeleton *skeleton, ss_ints *sets) {
    const ss_trapezoids *cut = skeleton->cut;
    SS_TRY(SS_ASSIGN(sets, NULL, 1 + 2 * cut->trapezoids.count));
    int *parent = sets->items;
    for (size_t i = 1; i < sets->count; i++) {
        parent[i] =
            passes_start(cut, &cut->trapezoids.items[(i - 1) / 2].sides[(i - 1) % 2]) ? 0 : (int)i;
    }
    for (size_t i = 0; i < cut->portals.count; i++) {
        const int *joined = cut->portals.items[i].trapezoids;
        unite(parent, 2 + 2 * joined[0], 1 + 2 * joined[1]);
    }
    /* A parent precedes its children, so one pass turns the sets into node numbers. */
    int count = 0;
    for (int i = 0; (size_t)i < sets->count; i++) {
        parent[i] = parent[i] == i ? count++ : parent[parent[i]];
    }
    for (size_t i = 0; i < cut->trapezoids.count; i++) {
        const ss_trapezoid_side *sides = cut->trapezoids.items[i].sides;
        SS_TRY(SS_PUSH(&skeleton->graph.links,
                       (ss_link){parent[1 + 2 * i], parent[2 + 2 * i], sides[1].x - sides[0].x}));
    }
    SS_TRY(SS_ASSIGN(&skeleton->graph.nodes, NULL, (size_t)count));
    SS_TRY(ss_graph_index(&skeleton->graph));
    ss_graph_search(&skeleton->graph, ROOT, -1);
    return SS_OK;
}

/* Takes the tree of shortest paths. Every other edge closes a cycle, which lies within one block:
 * `entries` merges the cycle's nodes into the one that is nearest the root. */
static void merge_cycles(ss_skeleton *skeleton, int *entries) {
    const ss_graph *graph = &skeleton->graph;
    const int *previous = graph->previous.items;
    const double *distance = graph->distance.items;
    ss_skeleton_node *nodes = skeleton->nodes.items;
    for (size_t i = 0; i < graph->links.count; i++) {
        int a = graph->links.items[i].from, b = graph->links.items[i].to;
        int lower = previous[a] == b ? a : previous[b] == a ? b : -1;
        if (lower >= 0 && nodes[lower].bridge_up < 0) {
            nodes[lower].bridge_up = (int)i;
            continue;
        }
        a = find_set(entries, a);
        b = find_set(entries, b);
        while (a != b && isfinite(distance[a])) {
            int *farther = b == ROOT || distance[a] > distance[b] ? &a : &b;
            *farther = entries[*farther] = find_set(entries, previous[*farther]);
        }
    }
}

static ss_code find_blocks(ss_skeleton *skeleton, ss_ints *entries) {
    size_t count = skeleton->graph.nodes.count;
    SS_TRY(SS_ASSIGN(&skeleton->nodes, NULL, count));
    SS_TRY(SS_ASSIGN(entries, NULL, count));
    ss_skeleton_node *nodes = skeleton->nodes.items;
    for (size_t i = 0; i < count; i++) {
        nodes[i].bridge_up = -1;
        entries->items[i] = (int)i;
    }
    merge_cycles(skeleton, entries->items);
    for (int i = 0; (size_t)i < count; i++) {
        nodes[i].entry = find_set(entries->items, i);
        if (nodes[i].entry != i) {
            nodes[i].bridge_up = -1;
        }
    }
    return SS_OK;
}

ss_code ss_skeleton_init(ss_skeleton *skeleton, const ss_trapezoids *cut) {
    skeleton->cut = cut;
    ss_ints sets = {0};
    ss_code code = build_graph(skeleton, &sets);
    if (code == SS_OK) {
        code = find_blocks(skeleton, &sets);
    }
    SS_FREE(&sets);
    SS_TRY(code);
    const ss_graph *graph = &skeleton->graph;
    SS_TRY(SS_ASSIGN(&skeleton->crossed, NULL, graph->links.count));
    SS_TRY(SS_ASSIGN(&skeleton->demands.roles, NULL, graph->nodes.count));
    for (size_t i = 0; i < graph->nodes.count; i++) {
        if (skeleton->nodes.items[i].entry == (int)i) {
            skeleton->demands.roles.items[i] = SS_NODE_ENTRY;
        }
    }
    return SS_OK;
}

/* Routes must pass the node, and so every bridge between it and the root. */
static void require_node(ss_skeleton *skeleton, int node) {
    for (;;) {
        int *role = &skeleton->demands.roles.items[node];
        *role = *role == SS_NODE_PLAIN ? SS_NODE_REQUIRED : *role;
        int entry = skeleton->nodes.items[node].entry;
        int bridge = skeleton->nodes.items[entry].bridge_up;
        if (bridge < 0 || skeleton->nodes.items[entry].is_reached) {
            return;
        }
        skeleton->nodes.items[entry].is_reached = true;
        skeleton->crossed.items[bridge] = skeleton->graph.links.items[bridge].length;
        node = skeleton->graph.previous.items[entry];
    }
}

/* The edge's end that is nearer the root if it is a bridge, or else -1. */
static int bridge_head(const ss_skeleton *skeleton, int edge) {
    ss_link link = skeleton->graph.links.items[edge];
    const ss_skeleton_node *nodes = skeleton->nodes.items;
    return nodes[link.to].bridge_up == edge     ? link.from
           : nodes[link.from].bridge_up == edge ? link.to
                                                : -1;
}

/* The entry of the block that holds the edge, or that the bridge hangs from. */
static int block_of(const ss_skeleton *skeleton, int edge) {
    int head = bridge_head(skeleton, edge);
    return skeleton->nodes.items[head >= 0 ? head : skeleton->graph.links.items[edge].from].entry;
}

static ss_stretch stretch_of(const ss_skeleton *skeleton, const ss_piece *piece) {
    double left = skeleton->cut->trapezoids.items[piece->trapezoid].sides[0].x;
    double length = skeleton->graph.links.items[piece->trapezoid].length;
    return (ss_stretch){piece->trapezoid, ss_clamp(piece->box.low.x - left, 0, length),
                        ss_clamp(piece->box.high.x - left, 0, length)};
}

/* Lists the region's part in the block; what lies below a bridge counts as the bridge's head. */
static ss_code require_in_block(ss_skeleton *skeleton, const ss_region *region, int block) {
    ss_demands *demands = &skeleton->demands;
    for (size_t i = 0; i < region->piece_count; i++) {
        ss_stretch stretch = stretch_of(skeleton, &region->pieces[i]);
        if (block_of(skeleton, stretch.edge) != block) {
            continue;
        }
        int head = bridge_head(skeleton, stretch.edge);
        if (head >= 0) {
            ss_link link = skeleton->graph.links.items[stretch.edge];
            stretch.from = stretch.to = head == link.from ? 0 : link.length;
        }
        SS_TRY(SS_PUSH(&demands->stretches, stretch));
    }
    require_node(skeleton, block);
    return SS_PUSH(&demands->group_ends, (int)demands->stretches.count);
}

ss_code ss_skeleton_require(ss_skeleton *skeleton, const ss_region *region, double *distance) {
    const double *to_node = skeleton->graph.distance.items;
    int top_block = -1, top_edge = -1;
    bool in_one_edge = false;
    *distance = INFINITY;
    for (size_t i = 0; i < region->piece_count; i++) {
        ss_stretch stretch = stretch_of(skeleton, &region->pieces[i]);
        ss_link link = skeleton->graph.links.items[stretch.edge];
        *distance = ss_min(*distance, ss_min(to_node[link.from] + stretch.from,
                                             to_node[link.to] + link.length - stretch.to));
        /* The region's edges are connected, so one block lies above all the others. */
        int block = block_of(skeleton, stretch.edge);
        if (top_block < 0 || to_node[block] < to_node[top_block]) {
            top_block = block;
            top_edge = stretch.edge;
            in_one_edge = true;
        } else if (block == top_block && stretch.edge != top_edge) {
            in_one_edge = false;
        }
    }
    if (isinf(*distance)) {
        *distance = 0;
        return SS_OK;
    }
    int head = bridge_head(skeleton, top_edge);
    if (!in_one_edge || head < 0) {
        return require_in_block(skeleton, region, top_block);
    }
    double *crossed = &skeleton->crossed.items[top_edge];
    *crossed =
        ss_clamp(*distance - to_node[head], *crossed, skeleton->graph.links.items[top_edge].length);
    require_node(skeleton, head);
    return SS_OK;
}

/* A route that ends within moats need not cross them again. No point lies within more of them than
 * any one path to it crosses. */
static ss_code deepest_point(ss_skeleton *skeleton, double *depth) {
    ss_graph *graph = &skeleton->graph;
    for (size_t i = 0; i < graph->links.count; i++) {
        graph->links.items[i].length = skeleton->crossed.items[i];
    }
    SS_TRY(ss_graph_index(graph));
    ss_graph_search(graph, ROOT, -1);
    for (size_t i = 0; i < graph->links.count; i++) {
        ss_link link = graph->links.items[i];
        double around = graph->distance.items[link.from] + graph->distance.items[link.to];
        *depth = isfinite(around) ? ss_max(*depth, (around + link.length) / 2) : *depth;
    }
    return SS_OK;
}

ss_code ss_skeleton_travel(ss_skeleton *skeleton, size_t open_ends, double *travel) {
    double width = 0;
    for (size_t i = 0; i < skeleton->crossed.count; i++) {
        width += skeleton->crossed.items[i];
    }
    for (size_t i = 0; i < skeleton->graph.links.count; i++) {
        if (bridge_head(skeleton, (int)i) < 0 &&
            isfinite(skeleton->graph.distance.items[skeleton->graph.links.items[i].from])) {
            SS_TRY(SS_PUSH(&skeleton->demands.edges, (int)i));
        }
    }
    SS_TRY(ss_dig_moats(&skeleton->graph, &skeleton->demands, skeleton->crossed.items, &width));
    double depth = 0;
    if (open_ends > 0) {
        SS_TRY(deepest_point(skeleton, &depth));
    }
    *travel = 2 * width - ss_min(width, (double)open_ends * depth);
    return SS_OK;
}

void ss_skeleton_free(ss_skeleton *skeleton) {
    ss_graph_free(&skeleton->graph);
    SS_FREE(&skeleton->nodes);
    SS_FREE(&skeleton->crossed);
    SS_FREE(&skeleton->demands.edges);
    SS_FREE(&skeleton->demands.roles);
    SS_FREE(&skeleton->demands.stretches);
    SS_FREE(&skeleton->demands.group_ends);
}
