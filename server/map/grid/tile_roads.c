#include "server/map/grid/tile_roads.h"

#include <string.h>

#include "server/map/grid/driving.h"

enum {
    SIDE = SS_TILE_SIDE,
    MAX_GATE_WIDTH = 40,
    UNREACHED = -1,
};

typedef struct {
    const ss_grid *grid;
    const ss_tile *tile;
    ss_roads *roads;
    ss_ints group; /* by node: a union-find forest of what is connected */
} builder;

/* The node's cell, or for a gate of the east or north border the cell before it. */
static int slot_of(const builder *build, size_t node) {
    ss_spot spot = ss_spot_at(build->roads->nodes.items[node]), corner = build->tile->corner;
    return ss_slot(ss_spot_moved(spot, -(spot.x == corner.x + SIDE), -(spot.y == corner.y + SIDE)));
}

static int part_of(const builder *build, size_t node) {
    return build->tile->part[SS_LAYER_STANDING][slot_of(build, node)];
}

static int group_of(const builder *build, size_t node) {
    int *group = build->group.items, index = (int)node;
    while (group[index] != index) {
        index = group[index] = group[group[index]];
    }
    return index;
}

static void join(builder *build, size_t a, size_t b) {
    int root = group_of(build, b);
    build->group.items[group_of(build, a)] = root;
}

static ss_code link_node(builder *build, size_t node) {
    const ss_point *nodes = build->roads->nodes.items;
    SS_TRY(SS_PUSH(&build->group, (int)node));
    for (size_t other = 0; other < node; other++) {
        if (part_of(build, other) == part_of(build, node) &&
            ss_grid_is_drivable(build->grid, nodes[node], nodes[other])) {
            SS_TRY(SS_PUSH(&build->roads->roads, (ss_road){(int)other, (int)node}));
            join(build, other, node);
        }
    }
    return SS_OK;
}

/* Searches breadth first from the node to the nearest node of another group, and returns that. */
static size_t search(const builder *build, size_t node, int16_t *previous) {
    const uint8_t *part = build->tile->part[SS_LAYER_STANDING];
    int16_t queue[SS_TILE_CELLS], order[SS_TILE_CELLS];
    memset(previous, UNREACHED, SS_TILE_CELLS * sizeof *previous);
    int count = 1, first = slot_of(build, node);
    queue[0] = previous[first] = (int16_t)first;
    order[first] = 0;
    for (int i = 0; i < count; i++) {
        for (int side = 0; side < 4; side++) {
            ss_spot spot = ss_spot_beside((ss_spot){queue[i] % SIDE, queue[i] / SIDE}, side);
            int slot = spot.y * SIDE + spot.x;
            if (spot.x >= 0 && spot.x < SIDE && spot.y >= 0 && spot.y < SIDE && part[slot] != 0 &&
                previous[slot] == UNREACHED) {
                previous[slot] = queue[i];
                order[slot] = (int16_t)count;
                queue[count++] = (int16_t)slot;
            }
        }
    }
    size_t nearest = node;
    for (size_t other = 0; other < build->roads->nodes.count; other++) {
        if (previous[slot_of(build, other)] != UNREACHED &&
            group_of(build, other) != group_of(build, node) &&
            (nearest == node || order[slot_of(build, other)] < order[slot_of(build, nearest)])) {
            nearest = other;
        }
    }
    return nearest;
}

/* Pulls the cells' path between the node and another group taut, and adds its bends. */
static ss_code add_bends(builder *build, size_t node) {
    int16_t previous[SS_TILE_CELLS];
    size_t other = search(build, node, previous);
    ss_point last = build->roads->nodes.items[other];
    int slot = slot_of(build, other);
    while (group_of(build, other) != group_of(build, node)) {
        int bend = slot;
        for (; previous[slot] != slot; slot = previous[slot]) {
            ss_point next = ss_spot_centre(ss_tile_spot(build->tile, previous[slot]));
            bend = ss_grid_is_drivable(build->grid, next, last) ? previous[slot] : bend;
        }
        slot = bend;
        last = ss_spot_centre(ss_tile_spot(build->tile, bend));
        SS_TRY(SS_PUSH(&build->roads->nodes, last));
        SS_TRY(link_node(build, build->roads->nodes.count - 1));
    }
    return SS_OK;
}

static ss_code extend(builder *build, size_t first_new) {
    SS_TRY(SS_RESERVE(&build->group, build->roads->nodes.count + 1));
    for (size_t node = 0; node < first_new; node++) {
        SS_TRY(SS_PUSH(&build->group, (int)node));
    }
    for (size_t i = 0; i < build->roads->roads.count; i++) {
        ss_road road = build->roads->roads.items[i];
        join(build, (size_t)road.from, (size_t)road.to);
    }
    size_t count = build->roads->nodes.count;
    for (size_t node = first_new; node < count; node++) {
        SS_TRY(link_node(build, node));
    }
    for (size_t node = first_new; node < count; node++) {
        for (size_t other = 0; other < node; other++) {
            while (part_of(build, other) == part_of(build, node) &&
                   group_of(build, other) != group_of(build, node)) {
                SS_TRY(add_bends(build, node));
            }
        }
    }
    return SS_OK;
}

ss_code ss_tile_extend_roads(const ss_grid *grid, const ss_tile *tile, size_t first_new,
                             ss_roads *roads) {
    builder build = {.grid = grid, .tile = tile, .roads = roads};
    ss_code code = extend(&build, first_new);
    SS_FREE(&build.group);
    return code;
}

/* The gates of the border that runs north (or else east) from `first`, west (or south) of it. */
static ss_code add_gates(const ss_grid *grid, ss_spot first, bool runs_north, ss_points *nodes) {
    int width = 0;
    for (int i = 0; i <= SIDE; i++) {
        ss_spot spot = ss_spot_moved(first, runs_north ? 0 : i, runs_north ? i : 0);
        if (i < SIDE && ss_is_of_layer(grid, SS_LAYER_STANDING, spot) &&
            ss_is_of_layer(grid, SS_LAYER_STANDING, ss_spot_beside(spot, runs_north ? 2 : 3))) {
            width++;
            continue;
        }
        int gates = (width + MAX_GATE_WIDTH - 1) / MAX_GATE_WIDTH;
        for (int gate = 0; gate < gates; gate++) {
            int back = 1 + width * (2 * gate + 1) / (2 * gates);
            SS_TRY(SS_PUSH(nodes, ss_spot_centre(ss_spot_moved(spot, runs_north ? 0 : -back,
                                                               runs_north ? -back : 0))));
        }
        width = 0;
    }
    return SS_OK;
}

ss_code ss_tile_build_roads(const ss_grid *grid, ss_tile *tile) {
    ss_points *nodes = &tile->roads.nodes;
    nodes->count = tile->roads.roads.count = 0;
    for (int border = 0; border < 4; border++) {
        ss_spot first = ss_spot_moved(tile->corner, border == 2 ? SIDE : 0, border == 3 ? SIDE : 0);
        SS_TRY(add_gates(grid, first, border % 2 == 0, nodes));
        tile->first_gate[border + 1] = (int)nodes->count;
    }
    return ss_tile_extend_roads(grid, tile, 0, &tile->roads);
}
