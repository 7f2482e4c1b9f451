#include "server/tour/known/catalogue.h"

#include "proto/geometry/visibility.h"
#include "server/map/outline/driving.h"

enum {
    /* Under `stitched` coverage a wall may be seen in pieces. */
    PIECES_PER_MEAN_WALL = 3,
    MAX_PIECES = 12,
    MAX_NUDGES = 4,
};

static ss_code add_target(ss_catalogue *catalogue, ss_point point) {
    bool outside = !ss_outline_map_is_in_area(catalogue->map, point);
    return SS_PUSH(&catalogue->targets, (ss_target){.point = point, .is_settled = outside});
}

static ss_code add_wall_targets(ss_catalogue *catalogue) {
    const ss_outline_map *map = catalogue->map;
    double mean = 0;
    for (size_t i = 0; i < map->walls.count; i++) {
        mean += ss_segment_length(map->walls.items[i].line) / (double)map->walls.count;
    }
    bool stitched = map->base.settings->coverage == SS_COVERAGE_STITCHED;
    for (size_t i = 0; i < map->walls.count; i++) {
        ss_segment wall = map->walls.items[i].line;
        double wanted = stitched ? 1 + PIECES_PER_MEAN_WALL * ss_segment_length(wall) / mean : 1;
        int pieces = map->walls.items[i].merged ? 0 : (int)ss_min(wanted, MAX_PIECES);
        SS_TRY(SS_PUSH(&catalogue->first_piece, (int)catalogue->targets.count));
        for (int p = 0; p < pieces; p++) {
            SS_TRY(add_target(catalogue, ss_between(wall.a, wall.b, (p + 0.5) / pieces)));
        }
    }
    return SS_PUSH(&catalogue->first_piece, (int)catalogue->targets.count);
}

static ss_code note_sighting(ss_catalogue *catalogue, int station, int target) {
    ss_target *seen = &catalogue->targets.items[target];
    seen->is_settled |= (size_t)station < catalogue->start_count;
    if (seen->is_settled) {
        return SS_OK;
    }
    SS_TRY(SS_PUSH(&seen->viewers, station));
    return SS_PUSH(&catalogue->stations.items[station].sees, target);
}

/* Notes the pieces of a wall that lie within one edge of the station's outline. */
static ss_code note_pieces(ss_catalogue *catalogue, int station, ss_segment edge) {
    const ss_outline_map *map = catalogue->map;
    ss_point middle = ss_between(edge.a, edge.b, 0.5);
    int id = ss_boundary_any_near(&map->boundary, (ss_segment){middle, middle}, map->tolerance,
                                  SS_KIND_WALL);
    if (id < 0) {
        return SS_OK;
    }
    const ss_boundary_segment *wall = &map->boundary.segments.items[id];
    ss_point along = ss_direction(wall->line.a, wall->line.b);
    double from = ss_dot(along, ss_sub(edge.a, wall->line.a)) - map->tolerance / 4;
    double to = ss_dot(along, ss_sub(edge.b, wall->line.a)) + map->tolerance / 4;
    const int *first = catalogue->first_piece.items + wall->tag;
    double piece = ss_segment_length(wall->line) / (first[1] - first[0]);
    for (int p = 0; p < first[1] - first[0]; p++) {
        if (from <= p * piece && (p + 1) * piece <= to) {
            SS_TRY(note_sighting(catalogue, station, first[0] + p));
        }
    }
    return SS_OK;
}

static bool in_sight(const ss_catalogue *catalogue, ss_point a, ss_point b) {
    return ss_boundary_is_clear(&catalogue->map->boundary, a, b, SS_KIND_WALL);
}

/* Adds a station where the catalogue's scan was taken. */
static ss_code add_station(ss_catalogue *catalogue) {
    const ss_scan *scan = &catalogue->scan;
    int station = (int)catalogue->stations.count;
    SS_TRY(SS_PUSH(&catalogue->stations, (ss_station){.point = scan->position}));
    size_t next_open = 0;
    for (size_t i = 0; i < scan->outline.count; i++) {
        if (next_open < scan->open.count && (size_t)scan->open.items[next_open] == i) {
            next_open++;
        } else {
            SS_TRY(note_pieces(catalogue, station, ss_ring_edge(&scan->outline, i)));
        }
    }
    for (size_t i = 0; i < catalogue->floor_targets.count; i++) {
        int target = catalogue->floor_targets.items[i];
        if (in_sight(catalogue, scan->position, catalogue->targets.items[target].point)) {
            SS_TRY(note_sighting(catalogue, station, target));
        }
    }
    return SS_OK;
}

static ss_code find_landmarks(ss_catalogue *catalogue, const ss_points *starts, ss_graph *graph) {
    SS_TRY(ss_map_connect(&catalogue->map->base, starts, graph));
    for (size_t s = 0; s < starts->count; s++) {
        ss_graph_search(graph, (int)s, -1);
        bool is_new = true;
        for (size_t i = 0; i < s; i++) {
            is_new &= isinf(graph->distance.items[i]) != 0;
        }
        for (size_t i = 0; is_new && i < graph->nodes.count; i++) {
            if (isfinite(graph->distance.items[i])) {
                SS_TRY(SS_PUSH(&catalogue->landmarks, graph->nodes.items[i]));
            }
        }
    }
    return SS_OK;
}

ss_code ss_catalogue_init(ss_catalogue *catalogue, const ss_plan *plan, ss_outline_map *map,
                          const ss_points *starts) {
    catalogue->plan = plan;
    catalogue->map = map;
    catalogue->start_count = starts->count;
    SS_TRY(add_wall_targets(catalogue));
    for (size_t i = 0; i < starts->count; i++) {
        SS_TRY(ss_visibility_scan(plan, starts->items[i], &catalogue->scan, NULL));
        SS_TRY(add_station(catalogue));
    }
    if (map->base.settings->robot_radius == 0 && map->fences.live_count == 0) {
        return SS_OK;
    }
    ss_graph graph = {0};
    ss_code code = find_landmarks(catalogue, starts, &graph);
    ss_graph_free(&graph);
    return code;
}

/* Moves the point away from the walls that are too near for the robot's body. */
static ss_point make_room(const ss_outline_map *map, ss_point point) {
    double radius = map->base.settings->robot_radius;
    for (int i = 0; radius > 0 && i < MAX_NUDGES; i++) {
        int id = ss_boundary_any_near(&map->boundary, (ss_segment){point, point},
                                      radius - map->tolerance, SS_KIND_WALL);
        if (id < 0) {
            break;
        }
        ss_segment wall = map->boundary.segments.items[id].line;
        ss_point foot = ss_segment_nearest(wall, point);
        ss_point away = ss_near(foot, point, map->tolerance)
                            ? ss_left_of(ss_direction(wall.a, wall.b))
                            : ss_direction(foot, point);
        point = ss_step_from(foot, away, radius + map->tolerance);
    }
    return point;
}

static bool is_reachable(const ss_catalogue *catalogue, ss_point point) {
    ss_map *map = &catalogue->map->base;
    ss_box sight = ss_box_grown(ss_ring_box(&catalogue->scan.outline), catalogue->map->tolerance);
    for (size_t i = 0; i < catalogue->landmarks.count; i++) {
        ss_point landmark = catalogue->landmarks.items[i];
        if (ss_box_holds(sight, landmark) && map->model->is_drivable(map, landmark, point)) {
            return true;
        }
    }
    return catalogue->landmarks.count == 0;
}

ss_code ss_catalogue_offer(ss_catalogue *catalogue, ss_point point) {
    point = make_room(catalogue->map, point);
    if (!ss_driving_may_stand(catalogue->map, point)) {
        return SS_OK;
    }
    ss_code code = ss_visibility_scan(catalogue->plan, point, &catalogue->scan, NULL);
    if (code == SS_INVALID_SCAN || (code == SS_OK && !is_reachable(catalogue, point))) {
        return SS_OK;
    }
    SS_TRY(code);
    return add_station(catalogue);
}

ss_code ss_catalogue_add_floor(ss_catalogue *catalogue, ss_point point) {
    int target = (int)catalogue->targets.count;
    SS_TRY(add_target(catalogue, point));
    SS_TRY(SS_PUSH(&catalogue->floor_targets, target));
    for (size_t i = catalogue->start_count; i < catalogue->stations.count; i++) {
        if (in_sight(catalogue, point, catalogue->stations.items[i].point)) {
            SS_TRY(note_sighting(catalogue, (int)i, target));
        }
    }
    return ss_catalogue_offer(catalogue, point);
}

ss_code ss_catalogue_pin(ss_catalogue *catalogue, int station) {
    SS_TRY(SS_PUSH(&catalogue->targets,
                   (ss_target){.point = catalogue->stations.items[station].point}));
    return note_sighting(catalogue, station, (int)catalogue->targets.count - 1);
}

void ss_catalogue_withdraw(ss_catalogue *catalogue, int station) {
    ss_ints *sees = &catalogue->stations.items[station].sees;
    while (sees->count > 0) {
        ss_ints *viewers = &catalogue->targets.items[sees->items[--sees->count]].viewers;
        size_t at = 0;
        while (viewers->items[at] != station) {
            at++;
        }
        viewers->items[at] = viewers->items[--viewers->count];
    }
}

void ss_catalogue_free(ss_catalogue *catalogue) {
    for (size_t i = 0; i < catalogue->stations.count; i++) {
        SS_FREE(&catalogue->stations.items[i].sees);
    }
    for (size_t i = 0; i < catalogue->targets.count; i++) {
        SS_FREE(&catalogue->targets.items[i].viewers);
    }
    SS_FREE(&catalogue->stations);
    SS_FREE(&catalogue->targets);
    SS_FREE(&catalogue->first_piece);
    SS_FREE(&catalogue->floor_targets);
    SS_FREE(&catalogue->landmarks);
    ss_scan_free(&catalogue->scan);
}
