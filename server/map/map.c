#include "server/map/map.h"

ss_code ss_map_connect(ss_map *map, const ss_points *places, ss_graph *graph) {
    graph->nodes.count = 0;
    graph->links.count = 0;
    graph->dead_end_count = 0;
    SS_TRY(map->model->connect(map, places, graph));
    return ss_graph_index(graph);
}

static void drop_bends(ss_map *map, ss_points *path) {
    ss_point *points = path->items;
    size_t kept = 0;
    for (size_t i = 0; i < path->count; i++) {
        while (kept >= 2 && map->model->is_drivable(map, points[kept - 2], points[i])) {
            kept--;
        }
        if (kept == 0 || !ss_same(points[kept - 1], points[i])) {
            points[kept++] = points[i];
        }
    }
    path->count = kept;
}

/* Moves a bend along its leg to `towards`, as far as it stays in reach of `other`. */
static void slide_bend(ss_map *map, ss_point *bend, ss_point towards, ss_point other) {
    for (int halvings = 1; halvings <= 6; halvings++) {
        ss_point moved = ss_between(*bend, towards, ldexp(1, -halvings));
        if (map->model->is_drivable(map, other, moved) &&
            map->model->is_drivable(map, moved, towards)) {
            *bend = moved;
        }
    }
}

void ss_map_straighten(ss_map *map, ss_points *path) {
    drop_bends(map, path);
    for (int round = 0; round < 2 && map->model->has_loose_waypoints; round++) {
        for (size_t i = 1; i + 1 < path->count; i++) {
            slide_bend(map, &path->items[i], path->items[i + 1], path->items[i - 1]);
            slide_bend(map, &path->items[i], path->items[i - 1], path->items[i + 1]);
        }
        drop_bends(map, path);
    }
}

ss_code ss_map_route(ss_map *map, ss_point from, ss_point to, ss_points *path) {
    ss_point ends[] = {from, to};
    if (ss_same(from, to) || map->model->is_drivable(map, from, to)) {
        return SS_ASSIGN(path, ends, ss_same(from, to) ? 1 : 2);
    }
    ss_graph graph = {0};
    ss_code code = ss_map_connect(map, &(ss_points){ends, 2, 2}, &graph);
    if (code == SS_OK) {
        ss_graph_search(&graph, 0, 1);
        code = ss_graph_path(&graph, 1, path);
    }
    ss_graph_free(&graph);
    if (code == SS_OK) {
        ss_map_straighten(map, path);
    }
    return code;
}
