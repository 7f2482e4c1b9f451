#include "server/strategy/outline_work/pockets.h"

#include "proto/geometry/tolerance.h"

typedef struct {
    const ss_outline_map *map;
    const ss_points *focus;
    ss_pockets *found;
    ss_ints near, edge_ids;
} chainer;

/* The segment that ends (or else begins) nearest to `point`, among loose wall ends and open edges
 * that have no pocket yet; -1 if there is none within the slack. */
static ss_code find_neighbour(chainer *chain, ss_point point, bool ending, unsigned kinds,
                              int *found) {
    const ss_outline_map *map = chain->map;
    double least = ss_slack(map->tolerance);
    SS_TRY(
        ss_boundary_near(&map->boundary, (ss_segment){point, point}, least, kinds, &chain->near));
    *found = -1;
    for (size_t i = 0; i < chain->near.count; i++) {
        int id = chain->near.items[i];
        const ss_boundary_segment *segment = &map->boundary.segments.items[id];
        const ss_wall *wall =
            segment->kind == SS_KIND_WALL ? &map->walls.items[segment->tag] : NULL;
        bool is_free = wall != NULL ? (ending ? wall->next : wall->previous) < 0
                                    : chain->found->pocket_of.items[id] == 0;
        double distance = ss_distance(ending ? segment->line.b : segment->line.a, point);
        if (is_free && distance < least) {
            least = distance;
            *found = id;
        }
    }
    return SS_OK;
}

static ss_code follow_chain(chainer *chain, int id, int wall_before) {
    const ss_boundary_segment *segments = chain->map->boundary.segments.items;
    ss_pockets *found = chain->found;
    ss_pocket pocket = {wall_before, -1, found->edges.count, 0, INFINITY};
    while (id >= 0 && segments[id].kind == SS_KIND_OPEN) {
        found->pocket_of.items[id] = 1;
        chain->edge_ids.items[found->edges.count] = id;
        SS_TRY(SS_PUSH(&found->edges, segments[id].line));
        pocket.edge_count++;
        for (size_t i = 0; i < chain->focus->count; i++) {
            pocket.distance = ss_min(
                pocket.distance, ss_segment_distance(segments[id].line, chain->focus->items[i]));
        }
        SS_TRY(find_neighbour(chain, segments[id].line.b, false, SS_KIND_ANY, &id));
    }
    pocket.wall_after = id >= 0 ? segments[id].tag : -1;
    return SS_PUSH(&found->pockets, pocket);
}

static int compare_pockets(const void *a, const void *b) {
    const ss_pocket *first = a, *second = b;
    int order = ss_compare_doubles(&first->distance, &second->distance);
    return order != 0 ? order
                      : (first->first_edge > second->first_edge) -
                            (first->first_edge < second->first_edge);
}

static ss_code find_all(chainer *chain) {
    const ss_outline_map *map = chain->map;
    ss_pockets *found = chain->found;
    SS_TRY(SS_ASSIGN(&found->pocket_of, NULL, map->boundary.segments.count));
    SS_TRY(SS_ASSIGN(&chain->edge_ids, NULL, map->open.count));
    for (size_t i = 0; i < map->open.count; i++) {
        int wall;
        SS_TRY(find_neighbour(chain, ss_open_edge(map, i).a, true, SS_KIND_WALL, &wall));
        if (wall >= 0 && found->pocket_of.items[map->open.items[i]] == 0) {
            SS_TRY(follow_chain(chain, map->open.items[i], map->boundary.segments.items[wall].tag));
        }
    }
    for (size_t i = 0; i < map->open.count; i++) {
        if (found->pocket_of.items[map->open.items[i]] == 0) {
            SS_TRY(follow_chain(chain, map->open.items[i], -1));
        }
    }
    SS_SORT(&found->pockets, compare_pockets);
    for (size_t i = 0; i < found->pockets.count; i++) {
        const ss_pocket *pocket = &found->pockets.items[i];
        for (size_t edge = 0; edge < pocket->edge_count; edge++) {
            found->pocket_of.items[chain->edge_ids.items[pocket->first_edge + edge]] = (int)i;
        }
    }
    return SS_OK;
}

ss_code ss_find_pockets(const ss_outline_map *map, const ss_points *focus, ss_pockets *pockets) {
    chainer chain = {.map = map, .focus = focus, .found = pockets};
    ss_code code = find_all(&chain);
    SS_FREE(&chain.near);
    SS_FREE(&chain.edge_ids);
    return code;
}

void ss_pockets_free(ss_pockets *pockets) {
    SS_FREE(&pockets->pockets);
    SS_FREE(&pockets->edges);
    SS_FREE(&pockets->pocket_of);
}
