#include "server/map/outline/area.h"

#include "proto/geometry/tolerance.h"

static double next_crossing(const ss_points *ring, ss_segment line, double after) {
    double next = 1, share;
    for (size_t i = 0; i < ring->count; i++) {
        if (ss_segments_cross(line, ss_ring_edge(ring, i), &share) && share > after) {
            next = ss_min(next, share);
        }
    }
    return next;
}

bool ss_trim_to_area(const ss_outline_map *map, ss_segment *line) {
    const ss_points *area = &map->base.settings->area;
    if (area->count == 0) {
        return true;
    }
    ss_segment whole = *line;
    double longest = ss_slack(map->tolerance), from = 0;
    bool found = false;
    while (from < 1) {
        double to = next_crossing(area, whole, from);
        ss_segment part = {ss_between(whole.a, whole.b, from), ss_between(whole.a, whole.b, to)};
        if (ss_segment_length(part) > longest &&
            ss_outline_map_is_in_area(map, ss_between(part.a, part.b, 0.5))) {
            longest = ss_segment_length(part);
            *line = part;
            found = true;
        }
        from = to;
    }
    return found;
}

bool ss_lies_in_area(const ss_outline_map *map, ss_segment line) {
    ss_segment part = line;
    return ss_trim_to_area(map, &part) &&
           ss_segment_length(part) >= ss_segment_length(line) - ss_slack(map->tolerance);
}
