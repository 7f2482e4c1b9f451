#include "server/tour/known/audit.h"

#include "proto/geometry/tolerance.h"
#include "proto/geometry/visibility.h"

static ss_code scan_into(ss_catalogue *catalogue, int station, ss_map *seen, ss_error *error) {
    ss_point point = catalogue->stations.items[station].point;
    double overlap;
    SS_TRY(ss_visibility_scan(catalogue->plan, point, &catalogue->scan, NULL));
    return seen->model->add_scan(seen, &catalogue->scan, &overlap, error);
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

static ss_code audit(ss_tour_search *search, ss_outline_map *seen, ss_points *missed,
                     ss_error *error) {
    ss_catalogue *catalogue = &search->catalogue;
    for (size_t r = 0; r < catalogue->start_count; r++) {
        SS_TRY(scan_into(catalogue, (int)r, &seen->base, error));
        for (size_t i = 0; i < search->routes[r].count; i++) {
            SS_TRY(scan_into(catalogue, search->routes[r].items[i], &seen->base, error));
        }
    }
    missed->count = 0;
    for (size_t i = 0; i < seen->open.count; i++) {
        SS_TRY(look_beyond(catalogue->map, seen, ss_open_edge(seen, i), missed));
    }
    return SS_OK;
}

ss_code ss_audit_floor(ss_tour_search *search, ss_points *missed, ss_error *error) {
    ss_map *seen;
    SS_TRY(ss_outline_map_create(search->catalogue.map->base.settings, &seen));
    ss_code code = audit(search, ss_map_as_outline(seen), missed, error);
    seen->model->destroy(seen);
    return code;
}
