#include "server/tour/known/audit.h"

#include "server/tour/demand.h"

enum {
    /* What it costs to merge one edge of a scan into the map, in steps of effort. */
    PRICE_PER_EDGE = 1000,
    OLDER_EDGES_PER_STEP = 32,
};

static ss_code scan_into(ss_catalogue *catalogue, int station, ss_map *seen) {
    SS_TRY(ss_catalogue_scan(catalogue, catalogue->stations.items[station].point));
    const ss_points *outline = &catalogue->scan.outline;
    const ss_outline_map *map = ss_map_as_outline(seen);
    ss_box box = ss_ring_box(outline);
    size_t older_edges = 0;
    for (size_t i = 0; i < map->views.count; i++) {
        const ss_view *view = &map->views.items[i];
        older_edges += ss_box_meets(box, view->box) ? view->ring.count : 0;
    }
    SS_TRY(ss_meter_pay(&catalogue->meter,
                        outline->count * (PRICE_PER_EDGE + older_edges / OLDER_EDGES_PER_STEP)));
    double overlap;
    return seen->model->add_scan(seen, &catalogue->scan, &overlap, NULL);
}

static ss_code play_route(ss_tour_search *search, size_t robot, ss_map *seen, ss_audit *audit) {
    ss_ints *route = &search->routes[robot];
    size_t kept = 0;
    for (size_t i = 0; i <= route->count; i++) {
        int station = i == 0 ? (int)robot : route->items[i - 1];
        ss_code code = scan_into(&search->catalogue, station, seen);
        if (code == SS_NO_MEMORY || code == SS_LIMIT_EXCEEDED) {
            return code;
        }
        if (i > 0 && code == SS_OK) {
            route->items[kept++] = station;
        } else if (i > 0) {
            ss_catalogue_withdraw(&search->catalogue, station);
            audit->dropped_a_stop = true;
        }
    }
    route->count = kept;
    return SS_OK;
}

/* Steps as far beyond the open edge as the unseen patch allows. */
static ss_code look_beyond(const ss_outline_map *known, const ss_outline_map *seen, ss_segment edge,
                           ss_points *missed) {
    if (!ss_trim_to_area(known, &edge)) {
        return SS_OK;
    }
    ss_point middle = ss_between(edge.a, edge.b, 0.5);
    ss_point outward = ss_left_of(ss_direction(edge.b, edge.a));
    double depth = ss_segment_length(edge) / 4;
    while (depth > ss_slack(known->tolerance) / 4) {
        ss_point point = ss_step_from(middle, outward, depth);
        if (ss_boundary_is_clear(&known->boundary, middle, point, SS_KIND_WALL) &&
            ss_outline_map_is_in_area(known, point) && !ss_outline_map_has_seen(seen, point)) {
            return SS_PUSH(missed, point);
        }
        depth /= 2;
    }
    return SS_OK;
}

/* The share of the way along `line` to the next wall that crosses it, or 1. */
static double next_wall(const ss_outline_map *known, const ss_ints *ids, ss_segment line,
                        double after) {
    double next = 1;
    for (size_t i = 0; i < ids->count; i++) {
        double share;
        if (ss_segments_cross(line, known->boundary.segments.items[ids->items[i]].line, &share) &&
            share > after) {
            next = ss_min(next, share);
        }
    }
    return next;
}

/* Unseen floor of the area may have no open edge in the area; then it lies along the area's rim. */
static ss_code look_along_rim(ss_catalogue *catalogue, const ss_outline_map *seen, ss_ints *ids,
                              ss_points *missed) {
    const ss_outline_map *known = catalogue->map;
    const ss_points *area = &known->base.settings->area;
    double inward =
        (area->count > 0 && ss_ring_area(area) < 0 ? -1 : 1) * ss_slack(known->tolerance);
    for (size_t i = 0; i < area->count; i++) {
        ss_segment rim = ss_ring_edge(area, i);
        ss_point across = ss_left_of(ss_direction(rim.a, rim.b));
        SS_TRY(ss_boundary_near(&known->boundary, rim, known->tolerance, SS_KIND_WALL, ids));
        double from = 0;
        while (from < 1) {
            double to = next_wall(known, ids, rim, from);
            ss_point point =
                ss_step_from(ss_between(rim.a, rim.b, (from + to) / 2), across, inward);
            SS_TRY(ss_meter_pay(&catalogue->meter, 4 * known->walls.count));
            if ((to - from) * ss_segment_length(rim) > 2 * fabs(inward) &&
                !ss_outline_map_has_seen(seen, point) && ss_outline_map_has_seen(known, point)) {
                SS_TRY(SS_PUSH(missed, point));
            }
            from = to;
        }
    }
    return SS_OK;
}

ss_code ss_audit_routes(ss_tour_search *search, ss_audit *audit) {
    const ss_outline_map *known = search->catalogue.map;
    audit->missed.count = 0;
    audit->dropped_a_stop = false;
    ss_map *map;
    SS_TRY(ss_outline_map_create(known->base.settings, &map));
    ss_code code = SS_OK;
    for (size_t r = 0; code == SS_OK && r < search->catalogue.start_count; r++) {
        code = play_route(search, r, map, audit);
    }
    const ss_outline_map *seen = ss_map_as_outline(map);
    for (size_t i = 0; code == SS_OK && i < seen->open.count; i++) {
        code = look_beyond(known, seen, ss_open_edge(seen, i), &audit->missed);
    }
    ss_ints ids = {0};
    if (code == SS_OK) {
        code = look_along_rim(&search->catalogue, seen, &ids, &audit->missed);
    }
    SS_FREE(&ids);
    map->model->destroy(map);
    return code;
}
