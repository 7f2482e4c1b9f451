/* The frontier baseline's work: the middle of each open edge, then each wall seen only in pieces.
 */
#include "server/map/outline/outline_map.h"
#include "server/strategy/work.h"

static ss_code add_middle(ss_work *work, ss_segment line, const char *reason) {
    ss_point middle = ss_between(line.a, line.b, 0.5);
    SS_TRY(SS_PUSH(&work->viewpoints, (ss_viewpoint){.point = middle,
                                                     .first_seen = work->seen.count,
                                                     .seen_count = 1,
                                                     .reason = reason}));
    SS_TRY(SS_PUSH(&work->seen, (int)work->targets.count));
    return SS_PUSH(&work->targets, middle);
}

ss_code ss_outline_find_work(const ss_situation *situation, ss_work_kind kind,
                             const ss_points *planned, ss_work *work) {
    (void)kind;
    (void)planned;
    const ss_outline_map *map = ss_map_as_outline(situation->map);
    for (size_t i = 0; i < map->open.count; i++) {
        SS_TRY(add_middle(work, ss_open_edge(map, i), "open_edge"));
    }
    for (size_t i = 0; i < map->walls.count && map->open.count == 0; i++) {
        if (!map->walls.items[i].merged && !map->walls.items[i].whole) {
            SS_TRY(add_middle(work, map->walls.items[i].line, "partial_wall"));
        }
    }
    return SS_OK;
}
