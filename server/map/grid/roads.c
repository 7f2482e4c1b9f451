#include "server/map/grid/roads.h"

#include "server/map/grid/driving.h"
#include "server/map/grid/tile_roads.h"

/* A node of the graph that stands in the standing layer, and is no tile's own. */
typedef struct {
    int tile, node;
    ss_point point;
} visitor;

typedef struct {
    ss_grid *grid;
    ss_graph *graph;
    SS_ARRAY(visitor) visitors;
    ss_ints first_node; /* by tile: its west and south gates in the graph */
    /* For the tile in hand. */
    ss_roads roads;
    ss_ints node_of;
} assembly;

static ss_code add_link(assembly *work, int from, int to) {
    const ss_point *nodes = work->graph->nodes.items;
    return SS_PUSH(
        &work->graph->links,
        (ss_link){from, to, ss_travel(work->grid->settings->metric, nodes[from], nodes[to])});
}

static ss_code add_node(assembly *work, ss_point point, int *node) {
    *node = (int)work->graph->nodes.count;
    return SS_PUSH(&work->graph->nodes, ss_grid_to_world(work->grid, point));
}

static ss_code add_place(assembly *work, int place) {
    const ss_point *places = work->graph->nodes.items;
    for (int earlier = 0; earlier < place; earlier++) {
        if (ss_same(places[earlier], places[place])) {
            return add_link(work, earlier, place);
        }
    }
    ss_point point = ss_grid_from_world(work->grid, places[place]);
    ss_spot exits[SS_MAX_EXITS];
    int count = ss_grid_find_exits(work->grid, point, exits);
    for (int i = 0; i < count; i++) {
        visitor guest = {ss_tile_at(work->grid, exits[i])->index, place, point};
        if (!ss_is_of_layer(work->grid, SS_LAYER_STANDING, ss_spot_at(point))) {
            guest.point = ss_spot_centre(exits[i]);
            SS_TRY(add_node(work, guest.point, &guest.node));
            SS_TRY(add_link(work, place, guest.node));
        }
        SS_TRY(SS_PUSH(&work->visitors, guest));
    }
    return SS_OK;
}

static int compare_visitors(const void *first, const void *second) {
    const visitor *a = first, *b = second;
    return a->tile != b->tile ? a->tile - b->tile : a->node - b->node;
}

static ss_code add_own_gates(assembly *work, ss_tile *tile) {
    if (tile->roads_stale) {
        SS_TRY(ss_tile_build_roads(work->grid, tile));
        tile->roads_stale = false;
    }
    int first = (int)work->graph->nodes.count, node;
    for (int i = 0; i < tile->first_gate[2]; i++) {
        SS_TRY(add_node(work, tile->roads.nodes.items[i], &node));
    }
    return SS_PUSH(&work->first_node, first);
}

static int gate_node(const assembly *work, const ss_tile *tile, int gate) {
    if (gate < tile->first_gate[2]) {
        return work->first_node.items[tile->index] + gate;
    }
    int border = gate < tile->first_gate[3] ? 2 : 3;
    const ss_tile *owner = ss_tile_at(work->grid, ss_spot_at(tile->roads.nodes.items[gate]));
    return work->first_node.items[owner->index] + owner->first_gate[border - 2] + gate -
           tile->first_gate[border];
}

static ss_code add_tile(assembly *work, const ss_tile *tile, const visitor *guests, size_t count) {
    const ss_roads *roads = &tile->roads;
    size_t own = roads->nodes.count;
    if (count > 0) {
        SS_TRY(SS_ASSIGN(&work->roads.nodes, roads->nodes.items, own));
        SS_TRY(SS_ASSIGN(&work->roads.roads, roads->roads.items, roads->roads.count));
        for (size_t i = 0; i < count; i++) {
            SS_TRY(SS_PUSH(&work->roads.nodes, guests[i].point));
        }
        SS_TRY(ss_tile_extend_roads(work->grid, tile, own, &work->roads));
        roads = &work->roads;
    }
    SS_TRY(SS_ASSIGN(&work->node_of, NULL, roads->nodes.count));
    int *node_of = work->node_of.items;
    for (size_t i = 0; i < roads->nodes.count; i++) {
        if ((int)i < tile->first_gate[4]) {
            node_of[i] = gate_node(work, tile, (int)i);
        } else if (i >= own && i < own + count) {
            node_of[i] = guests[i - own].node;
        } else {
            SS_TRY(add_node(work, roads->nodes.items[i], &node_of[i]));
        }
    }
    for (size_t i = 0; i < roads->roads.count; i++) {
        SS_TRY(
            add_link(work, node_of[roads->roads.items[i].from], node_of[roads->roads.items[i].to]));
    }
    return SS_OK;
}

static ss_code assemble(assembly *work, const ss_points *places) {
    const ss_grid *grid = work->grid;
    SS_TRY(SS_ASSIGN(&work->graph->nodes, places->items, places->count));
    SS_TRY(SS_RESERVE(&work->visitors, places->count + 1));
    for (int place = 0; place < (int)places->count; place++) {
        SS_TRY(add_place(work, place));
    }
    SS_SORT(&work->visitors, compare_visitors);
    for (size_t i = 0; i < grid->tiles.count; i++) {
        SS_TRY(add_own_gates(work, grid->tiles.items[i]));
    }
    size_t next = 0;
    for (size_t i = 0; i < grid->tiles.count; i++) {
        size_t first = next;
        while (next < work->visitors.count && work->visitors.items[next].tile == (int)i) {
            next++;
        }
        SS_TRY(add_tile(work, grid->tiles.items[i], &work->visitors.items[first], next - first));
    }
    return SS_OK;
}

ss_code ss_grid_connect(ss_grid *grid, const ss_points *world_places, ss_graph *graph) {
    assembly work = {.grid = grid, .graph = graph};
    ss_code code = assemble(&work, world_places);
    SS_FREE(&work.visitors);
    SS_FREE(&work.first_node);
    SS_FREE(&work.roads.nodes);
    SS_FREE(&work.roads.roads);
    SS_FREE(&work.node_of);
    return code;
}
