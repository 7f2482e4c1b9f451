#include "server/map/outline/roadmap.h"

#include <string.h>

#include "proto/geometry/shadow.h"
#include "server/map/outline/driving.h"
#include "server/map/outline/waypoints.h"

typedef struct {
    ss_waypoint at;
    size_t last_wanted; /* the map's number of views then */
    int graph_node;     /* in the graph that is being filled, or -1 */
    int new_index;      /* while nodes are being dropped */
    bool cramped;       /* too near a wall: its links follow other rules, and are not kept */
} node;

typedef struct {
    int from, to;
    int open_edge; /* the one that bars it, or SS_WAY_CLEAR */
} pair;

struct ss_roadmap {
    SS_ARRAY(node) nodes;
    size_t linked_count; /* nodes from here on have no pairs yet */
    SS_ARRAY(pair) pairs;
    ss_waypoints waypoints;
    size_t waypoints_for; /* one more than the map's number of views when they were found */
    ss_ints table;        /* a hash table of node indexes plus one */
};

static bool same_waypoint(const ss_waypoint *a, const ss_waypoint *b) {
    return ss_same(a->point, b->point) && ss_same(a->back, b->back) && ss_same(a->ahead, b->ahead);
}

static int *table_slot(ss_roadmap *roadmap, const ss_waypoint *key) {
    uint64_t x, y;
    memcpy(&x, &key->point.x, sizeof x);
    memcpy(&y, &key->point.y, sizeof y);
    uint64_t hash = ((x ^ (x >> 32)) * 0x9e3779b97f4a7c15U + (y ^ (y >> 32))) * 0xbf58476d1ce4e5b9U;
    size_t mask = roadmap->table.count - 1;
    for (size_t slot = (size_t)(hash >> 32) & mask;; slot = (slot + 1) & mask) {
        int *entry = &roadmap->table.items[slot];
        if (*entry == 0) {
            return entry;
        }
        const node *known = &roadmap->nodes.items[*entry - 1];
        if (known->graph_node < 0 && same_waypoint(&known->at, key)) {
            return entry;
        }
    }
}

static ss_code fill_table(ss_roadmap *roadmap) {
    size_t size = 16;
    while (size < 2 * roadmap->nodes.count) {
        size *= 2;
    }
    SS_TRY(SS_ASSIGN(&roadmap->table, NULL, size));
    for (size_t i = 0; i < roadmap->nodes.count; i++) {
        node *known = &roadmap->nodes.items[i];
        known->graph_node = 0; /* so that a twin takes a slot of its own */
        if (!known->cramped) {
            *table_slot(roadmap, &known->at) = (int)i + 1;
        }
    }
    for (size_t i = 0; i < roadmap->nodes.count; i++) {
        roadmap->nodes.items[i].graph_node = -1;
    }
    return SS_OK;
}

static ss_code want(const ss_outline_map *map, ss_waypoint at, ss_graph *graph) {
    ss_roadmap *roadmap = map->roadmap;
    int entry = *table_slot(roadmap, &at);
    if (entry == 0) {
        bool cramped = map->base.settings->robot_radius > 0 && !ss_driving_may_stand(map, at.point);
        SS_TRY(SS_PUSH(&roadmap->nodes, (node){.at = at, .cramped = cramped}));
        entry = (int)roadmap->nodes.count;
    }
    roadmap->nodes.items[entry - 1].last_wanted = map->views.count;
    roadmap->nodes.items[entry - 1].graph_node = (int)graph->nodes.count;
    return SS_PUSH(&graph->nodes, at.point);
}

static int obstruction(const ss_outline_map *map, ss_point a, ss_point b) {
    /* One direction for each pair, so that the answer does not depend on which node came first. */
    bool forward = a.x < b.x || (a.x == b.x && a.y < b.y);
    return ss_driving_obstruction(map, forward ? a : b, forward ? b : a);
}

static bool may_clear(const ss_outline_map *map, int barrier) {
    return barrier == SS_WAY_CLEAR ||
           (barrier >= 0 && map->boundary.segments.items[barrier].kind == SS_KIND_OPEN);
}

/* Drops the nodes that nobody has asked for since the last scan, and tests old pairs again. */
static void refresh(const ss_outline_map *map) {
    ss_roadmap *roadmap = map->roadmap;
    node *nodes = roadmap->nodes.items;
    int kept = 0;
    size_t linked = 0;
    for (size_t i = 0; i < roadmap->nodes.count; i++) {
        bool keep = nodes[i].graph_node >= 0 ||
                    (nodes[i].last_wanted == map->views.count && !nodes[i].cramped);
        nodes[i].new_index = keep ? kept++ : -1;
        linked += keep && i < roadmap->linked_count;
    }
    size_t kept_pairs = 0;
    for (size_t i = 0; i < roadmap->pairs.count; i++) {
        pair link = roadmap->pairs.items[i];
        const node *from = &nodes[link.from], *to = &nodes[link.to];
        if (from->new_index < 0 || to->new_index < 0) {
            continue;
        }
        if (link.open_edge >= 0 && map->boundary.segments.items[link.open_edge].kind == 0) {
            link.open_edge = obstruction(map, from->at.point, to->at.point);
            if (!may_clear(map, link.open_edge)) {
                continue;
            }
        }
        roadmap->pairs.items[kept_pairs++] = (pair){from->new_index, to->new_index, link.open_edge};
    }
    roadmap->pairs.count = kept_pairs;
    for (size_t i = 0; i < roadmap->nodes.count; i++) {
        if (nodes[i].new_index >= 0) {
            nodes[nodes[i].new_index] = nodes[i];
        }
    }
    roadmap->nodes.count = (size_t)kept;
    roadmap->linked_count = linked;
}

static bool is_tangent(const ss_waypoint *at, ss_point way, double margin) {
    double back = ss_cross(way, at->back), ahead = ss_cross(way, at->ahead);
    return ss_max(ss_min(back, ahead), -ss_max(back, ahead)) >= -margin;
}

static ss_code link_node(const ss_outline_map *map, size_t index) {
    ss_roadmap *roadmap = map->roadmap;
    const node *nodes = roadmap->nodes.items;
    ss_waypoint at = nodes[index].at;
    double margin = 4 * map->tolerance;
    /* A place can lie between a corner and the polygon that a body rounds it on. */
    bool has_body = map->base.settings->robot_radius > 0;
    ss_point none = {0, 0};
    ss_shadows shadows;
    ss_shadows_begin(&shadows, at.point, margin);
    for (size_t i = 0; i < index; i++) {
        const ss_waypoint *other = &nodes[i].at;
        ss_point way = ss_sub(other->point, at.point);
        if (!(is_tangent(&at, way, margin) && is_tangent(other, way, margin)) &&
            !(has_body && (ss_same(at.back, none) || ss_same(other->back, none)))) {
            continue;
        }
        if (ss_shadows_hide(&shadows, other->point)) {
            continue;
        }
        int barrier = ss_driving_obstruction(map, at.point, other->point);
        if (barrier == SS_WAY_CLEAR) {
            barrier = obstruction(map, at.point, other->point);
        }
        if (may_clear(map, barrier)) {
            SS_TRY(SS_PUSH(&roadmap->pairs, (pair){(int)i, (int)index, barrier}));
        } else if (barrier >= 0) {
            ss_shadows_note(&shadows, map->boundary.segments.items[barrier].line);
        }
    }
    return SS_OK;
}

ss_code ss_roadmap_connect(ss_outline_map *map, const ss_points *places, ss_graph *graph) {
    if (map->roadmap == NULL && (map->roadmap = calloc(1, sizeof *map->roadmap)) == NULL) {
        return SS_NO_MEMORY;
    }
    ss_roadmap *roadmap = map->roadmap;
    if (roadmap->waypoints_for != map->views.count + 1) {
        roadmap->waypoints.count = 0;
        SS_TRY(ss_find_waypoints(map, &roadmap->waypoints));
        roadmap->waypoints_for = map->views.count + 1;
    }
    SS_TRY(fill_table(roadmap));
    graph->dead_end_count = places->count;
    for (size_t i = 0; i < places->count; i++) {
        SS_TRY(want(map, (ss_waypoint){.point = places->items[i]}, graph));
    }
    for (size_t i = 0; i < roadmap->waypoints.count; i++) {
        SS_TRY(want(map, roadmap->waypoints.items[i], graph));
    }
    /* From too near a wall, the straight way to every other node may lead nearer still. */
    for (size_t i = 0; i < places->count && map->base.settings->robot_radius > 0; i++) {
        ss_point foothold = places->items[i];
        if (!ss_driving_may_stand(map, foothold) && ss_driving_make_room(map, &foothold)) {
            SS_TRY(want(map, (ss_waypoint){.point = foothold}, graph));
        }
    }
    refresh(map);
    for (; roadmap->linked_count < roadmap->nodes.count; roadmap->linked_count++) {
        SS_TRY(link_node(map, roadmap->linked_count));
    }
    ss_metric metric = map->base.settings->metric;
    for (size_t i = 0; i < roadmap->pairs.count; i++) {
        pair link = roadmap->pairs.items[i];
        const node *from = &roadmap->nodes.items[link.from], *to = &roadmap->nodes.items[link.to];
        if (link.open_edge == SS_WAY_CLEAR && from->graph_node >= 0 && to->graph_node >= 0) {
            SS_TRY(
                SS_PUSH(&graph->links, (ss_link){from->graph_node, to->graph_node,
                                                 ss_travel(metric, from->at.point, to->at.point)}));
        }
    }
    return SS_OK;
}

void ss_roadmap_discard(ss_outline_map *map) {
    if (map->roadmap != NULL) {
        SS_FREE(&map->roadmap->nodes);
        SS_FREE(&map->roadmap->pairs);
        SS_FREE(&map->roadmap->waypoints);
        SS_FREE(&map->roadmap->table);
        free(map->roadmap);
        map->roadmap = NULL;
    }
}
