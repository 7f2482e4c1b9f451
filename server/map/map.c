#include "server/map/map.h"

ss_code ss_map_connect(ss_map *map, const ss_points *places, ss_graph *graph) {
    graph->nodes.count = 0;
    graph->links.count = 0;
    SS_TRY(map->model->connect(map, places, graph));
    return ss_graph_index(graph);
}

void ss_map_straighten(ss_map *map, ss_points *path) {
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
