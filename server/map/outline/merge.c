#include "server/map/outline/merge.h"

#include "proto/geometry/tolerance.h"
#include "server/map/outline/clip.h"
#include "server/map/outline/walls.h"

typedef struct {
    ss_outline_map *map;
    const ss_view *view;
    double tolerance;
    ss_doubles cuts;
    ss_ints ids, open;
    ss_segments parts, rest;
} merger;

static ss_code check_known_walls(merger *merge, ss_error *error) {
    const ss_outline_map *map = merge->map;
    for (size_t i = 0; i < map->walls.count; i++) {
        bool denied = false;
        ss_point where;
        if (!map->walls.items[i].merged) {
            SS_TRY(ss_view_denies_wall(merge->view, map->walls.items[i].line, merge->tolerance,
                                       &merge->cuts, &denied, &where));
        }
        if (denied) {
            return ss_fail(
                error, SS_CONTRADICTORY_SCAN, "/outline",
                "The outline shows floor at (%.10g, %.10g), where an earlier scan saw a wall. "
                "Check the position and the frame; for noisy scans use the ranges sensor.",
                where.x, where.y);
        }
    }
    return SS_OK;
}

static ss_code check_new_wall(merger *merge, ss_segment wall, ss_error *error) {
    for (size_t i = 0; i < merge->map->views.count; i++) {
        bool denied = false;
        ss_point where;
        SS_TRY(ss_view_denies_wall(&merge->map->views.items[i], wall, merge->tolerance,
                                   &merge->cuts, &denied, &where));
        if (denied) {
            return ss_fail(error, SS_CONTRADICTORY_SCAN, "/outline",
                           "The outline has a wall at (%.10g, %.10g), where scan %zu saw floor. "
                           "If that edge is no wall, list it in \"open\".",
                           where.x, where.y, i);
        }
    }
    return SS_OK;
}

static ss_code check_new_walls(merger *merge, double *overlap, ss_error *error) {
    double total = 0, known_total = 0;
    size_t new_walls = 0;
    for (size_t i = 0; i < merge->view->ring.count; i++) {
        if (merge->view->edges.items[i].open) {
            continue;
        }
        ss_segment wall = ss_ring_edge(&merge->view->ring, i);
        double length = ss_segment_length(wall), known;
        SS_TRY(ss_walls_known_length(merge->map, wall, &merge->ids, &known));
        if (known < length - merge->tolerance) {
            SS_TRY(check_new_wall(merge, wall, error));
        }
        new_walls += known == 0;
        total += length;
        known_total += known;
    }
    if (merge->map->walls.count + new_walls > SS_MAX_MAP_WALLS) {
        return ss_fail(
            error, SS_LIMIT_EXCEEDED, "/outline",
            "The map would hold more than %d pieces of wall. Explore the building in parts.",
            SS_MAX_MAP_WALLS);
    }
    *overlap = total > 0 ? ss_min(1, known_total / total) : 0;
    return SS_OK;
}

static ss_code add_open_edges(merger *merge, const ss_segments *edges, int view_index) {
    ss_boundary *boundary = &merge->map->boundary;
    for (size_t i = 0; i < edges->count; i++) {
        SS_TRY(SS_PUSH(&merge->open, (int)boundary->segments.count));
        SS_TRY(ss_boundary_add(boundary, edges->items[i], SS_KIND_OPEN, view_index));
    }
    return SS_OK;
}

static ss_code clip_old_open_edges(merger *merge) {
    ss_outline_map *map = merge->map;
    size_t kept = 0;
    for (size_t i = 0; i < map->open.count; i++) {
        int id = map->open.items[i];
        ss_boundary_segment old = map->boundary.segments.items[id];
        merge->rest.count = 0;
        SS_TRY(ss_view_clip_open_edge(merge->view, old.line, merge->tolerance, false, &merge->cuts,
                                      &merge->rest));
        if (merge->rest.count == 1 && ss_same(merge->rest.items[0].a, old.line.a) &&
            ss_same(merge->rest.items[0].b, old.line.b)) {
            map->open.items[kept++] = id;
        } else {
            ss_boundary_remove(&map->boundary, id);
            SS_TRY(add_open_edges(merge, &merge->rest, old.tag));
        }
    }
    map->open.count = kept;
    return SS_OK;
}

static ss_code add_new_open_edge(merger *merge, ss_segment edge) {
    const ss_outline_map *map = merge->map;
    SS_TRY(SS_ASSIGN(&merge->parts, &edge, 1));
    /* The latest scans are the nearest, and usually leave nothing for the others to clip. */
    for (size_t view = map->views.count; view-- > 0 && merge->parts.count > 0;) {
        merge->rest.count = 0;
        for (size_t i = 0; i < merge->parts.count; i++) {
            SS_TRY(ss_view_clip_open_edge(&map->views.items[view], merge->parts.items[i],
                                          merge->tolerance, true, &merge->cuts, &merge->rest));
        }
        ss_segments clipped = merge->rest;
        merge->rest = merge->parts;
        merge->parts = clipped;
    }
    return add_open_edges(merge, &merge->parts, (int)map->views.count);
}

static ss_code apply(merger *merge) {
    ss_outline_map *map = merge->map;
    const ss_view *view = merge->view;
    SS_TRY(clip_old_open_edges(merge));
    for (size_t i = 0; i < view->ring.count; i++) {
        ss_segment edge = ss_ring_edge(&view->ring, i);
        if (view->edges.items[i].open) {
            SS_TRY(add_new_open_edge(merge, edge));
        } else if (ss_segment_length(edge) > merge->tolerance) {
            SS_TRY(ss_walls_add(map, edge, view->edges.items[i], &merge->ids));
        }
    }
    for (size_t i = 0; i < merge->open.count; i++) {
        SS_TRY(SS_PUSH(&map->open, merge->open.items[i]));
    }
    return SS_PUSH(&map->views, *view);
}

ss_code ss_outline_map_merge(ss_outline_map *map, const ss_view *view, double *overlap,
                             ss_error *error) {
    ss_box box = ss_box_with(ss_box_with(map->box, view->box.low), view->box.high);
    merger merge = {.map = map, .view = view, .tolerance = ss_tolerance(box)};
    ss_code code = check_known_walls(&merge, error);
    if (code == SS_OK) {
        code = check_new_walls(&merge, overlap, error);
    }
    if (code == SS_OK) {
        map->box = box;
        map->tolerance = map->boundary.tolerance = map->fences.tolerance = merge.tolerance;
        code = apply(&merge);
    }
    SS_FREE(&merge.cuts);
    SS_FREE(&merge.ids);
    SS_FREE(&merge.open);
    SS_FREE(&merge.parts);
    SS_FREE(&merge.rest);
    return code;
}
