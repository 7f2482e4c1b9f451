#include "server/tour/known/catalogue.h"

#include "proto/geometry/visibility.h"
#include "server/map/outline/driving.h"
#include "server/tour/demand.h"

enum {
    /* Under `stitched` coverage a wall may be seen in pieces. */
    PIECES_PER_MEAN_WALL = 3,
    MAX_PIECES = 12,
    /* What a scan costs, in steps of effort. */
    PRICE_PER_EDGE = 60,
    PRICE_PER_SEEN_EDGE = 100,
};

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
            ss_segment piece = {ss_between(wall.a, wall.b, (double)p / pieces),
                                ss_between(wall.a, wall.b, (p + 1.0) / pieces)};
            ss_target target = {.point = ss_between(piece.a, piece.b, 0.5),
                                .is_settled = !ss_borders_area_throughout(map, piece)};
            SS_TRY(SS_PUSH(&catalogue->targets, target));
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

static ss_code pay_looks(ss_catalogue *catalogue, size_t count) {
    return ss_meter_pay(&catalogue->meter, count * catalogue->meter.look_price);
}

ss_code ss_catalogue_scan(ss_catalogue *catalogue, ss_point point) {
    SS_TRY(ss_meter_pay(&catalogue->meter, PRICE_PER_EDGE * catalogue->map->walls.count));
    SS_TRY(ss_visibility_scan(catalogue->plan, point, &catalogue->scan, NULL));
    return ss_meter_pay(&catalogue->meter, PRICE_PER_SEEN_EDGE * catalogue->scan.outline.count);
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
    SS_TRY(pay_looks(catalogue, catalogue->floor_targets.count));
    for (size_t i = 0; i < catalogue->floor_targets.count; i++) {
        int target = catalogue->floor_targets.items[i];
        if (in_sight(catalogue, scan->position, catalogue->targets.items[target].point)) {
            SS_TRY(note_sighting(catalogue, station, target));
        }
    }
    return SS_OK;
}

static bool is_all_floor_reachable(const ss_outline_map *map) {
    return map->base.settings->robot_radius == 0 && map->fences.live_count == 0;
}

ss_code ss_catalogue_connect(const ss_catalogue *catalogue, ss_points *places, ss_graph *graph) {
    size_t count = places->count;
    /* Some stations may be in reach of nothing but a start. */
    for (size_t i = 0; i < catalogue->start_count && !is_all_floor_reachable(catalogue->map); i++) {
        SS_TRY(SS_PUSH(places, catalogue->stations.items[i].point));
    }
    SS_TRY(ss_map_connect(&catalogue->map->base, places, graph));
    /* So the way between two places is the same in every graph that has both. */
    graph->dead_end_count = count;
    return SS_OK;
}

static ss_code find_landmarks(ss_catalogue *catalogue, ss_points *places, ss_graph *graph) {
    for (size_t s = 0; s < catalogue->start_count; s++) {
        SS_TRY(SS_PUSH(places, catalogue->stations.items[s].point));
    }
    SS_TRY(ss_catalogue_connect(catalogue, places, graph));
    for (size_t s = 0; s < catalogue->start_count; s++) {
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
    SS_TRY(ss_meter_init(&catalogue->meter, map));
    SS_TRY(add_wall_targets(catalogue));
    for (size_t i = 0; i < starts->count; i++) {
        SS_TRY(ss_catalogue_scan(catalogue, starts->items[i]));
        SS_TRY(add_station(catalogue));
    }
    if (is_all_floor_reachable(map)) {
        return SS_OK;
    }
    ss_graph graph = {0};
    ss_points places = {0};
    ss_code code = find_landmarks(catalogue, &places, &graph);
    SS_FREE(&places);
    ss_graph_free(&graph);
    return code;
}

/* Of the point at which the catalogue's scan was taken. */
static ss_code find_if_reachable(ss_catalogue *catalogue, bool *is_reachable) {
    ss_map *map = &catalogue->map->base;
    ss_box sight = ss_box_grown(ss_ring_box(&catalogue->scan.outline), catalogue->map->tolerance);
    *is_reachable = catalogue->landmarks.count == 0;
    for (size_t i = 0; i < catalogue->landmarks.count && !*is_reachable; i++) {
        ss_point landmark = catalogue->landmarks.items[i];
        if (ss_box_holds(sight, landmark)) {
            SS_TRY(pay_looks(catalogue, 1));
            *is_reachable = map->model->is_drivable(map, landmark, catalogue->scan.position);
        }
    }
    return SS_OK;
}

ss_code ss_catalogue_offer(ss_catalogue *catalogue, ss_point point) {
    if (!ss_driving_may_stand(catalogue->map, point) &&
        !ss_driving_make_room(catalogue->map, &point)) {
        return SS_OK;
    }
    ss_code code = ss_catalogue_scan(catalogue, point);
    if (code != SS_OK) {
        return code == SS_INVALID_SCAN ? SS_OK : code;
    }
    bool is_reachable;
    SS_TRY(find_if_reachable(catalogue, &is_reachable));
    return is_reachable ? add_station(catalogue) : SS_OK;
}

ss_code ss_catalogue_add_floor(ss_catalogue *catalogue, ss_point point) {
    int target = (int)catalogue->targets.count;
    SS_TRY(SS_PUSH(&catalogue->targets, (ss_target){.point = point}));
    SS_TRY(pay_looks(catalogue, catalogue->stations.count));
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
    ss_meter_free(&catalogue->meter);
}
