#include "server/tour/known/audit.h"

#include "proto/geometry/tolerance.h"
#include "proto/geometry/visibility.h"

static ss_code scan_into(ss_catalogue *catalogue, int station, ss_map *seen) {
    ss_point point = catalogue->stations.items[station].point;
    double overlap;
    SS_TRY(ss_visibility_scan(catalogue->plan, point, &catalogue->scan, NULL));
    return seen->model->add_scan(seen, &catalogue->scan, &overlap, NULL);
}

static ss_code play_route(ss_tour_search *search, size_t robot, ss_map *seen, ss_audit *audit) {
    ss_ints *route = &search->routes[robot];
    size_t kept = 0;
    for (size_t i = 0; i <= route->count; i++) {
        int station = i == 0 ? (int)robot : route->items[i - 1];
        ss_code code = scan_into(&search->catalogue, station, seen);
        if (code == SS_NO_MEMORY) {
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
    ss_point middle = ss_between(edge.a, edge.b, 0.5);
    ss_point outward = ss_left_of(ss_direction(edge.b, edge.a));
    double depth = ss_segment_length(edge) / 4;
    while (depth > ss_slack(known->tolerance) / 4) {
        ss_point point = ss_step_from(middle, outward, depth);
        if (ss_boundary_is_clear(&known->boundary, middle, point, SS_KIND_WALL) &&
            !ss_outline_map_has_seen(seen, point)) {
            return ss_outline_map_is_in_area(known, point) ? SS_PUSH(missed, point) : SS_OK;
        }
        depth /= 2;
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
    map->model->destroy(map);
    return code;
}
