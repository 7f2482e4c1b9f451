#include "server/strategy/outline_work/overlap.h"

#include "server/map/outline/driving.h"
#include "server/strategy/outline_work/reach.h"

enum {
    RAYS_PER_SIDE = 16, /* of a square around the eye */
    RAYS = 4 * RAYS_PER_SIDE,
    RAYS_PER_SHIFT = 4,
    SHIFTS = 5, /* each half as far as the one before */
};

/* Unseen walls are expected this many mean ranges behind an open edge. */
static const double UNSEEN_DEPTH = 1;
/* Estimates miss, so the aim is higher by this share of what is left to 1. */
static const double MARGIN = 0.2;
/* Where no place keeps the overlap, holding back would go on for ever. */
static const size_t MOST_SCANS_IN_REACH = 8;
/* A scan with a smaller share of new walls is not worth the stop. */
static const double LEAST_NEWS = 0.03;

/* Not by sine and cosine, which differ between machines. */
static ss_point ray_direction(int ray) {
    ss_point way = {1, (2.0 * (ray % RAYS_PER_SIDE) + 1) / RAYS_PER_SIDE - 1};
    for (int side = ray / RAYS_PER_SIDE; side > 0; side--) {
        way = ss_left_of(way);
    }
    return way;
}

static double mean_range(const ss_outline_map *map) {
    double length = 0;
    for (size_t v = 0; v < map->views.count; v++) {
        const ss_view *view = &map->views.items[v];
        for (size_t i = 0; i < view->ring.count; i++) {
            length +=
                view->edges.items[i].open ? 0 : ss_segment_length(ss_ring_edge(&view->ring, i));
        }
    }
    return length / (double)map->views.count / (2 * SS_PI);
}

static double expected_overlap(const ss_outline_map *map, ss_point eye, double depth) {
    double known = 0, unseen = 0;
    for (int ray = 0; ray < RAYS; ray++) {
        ss_point way = ray_direction(ray);
        double angle = 1 / ss_dot(way, way);
        way = ss_direction((ss_point){0, 0}, way);
        ss_hit hit =
            ss_boundary_cast(&map->boundary, eye, way, 2 * ss_box_extent(map->box), SS_KIND_ANY);
        const ss_boundary_segment *met = hit.id >= 0 ? &map->boundary.segments.items[hit.id] : NULL;
        if (met != NULL && met->kind == SS_KIND_WALL) {
            double facing = fabs(ss_cross(way, ss_direction(met->line.a, met->line.b)));
            known += angle * hit.distance / ss_max(facing, 0.1);
        } else {
            unseen += angle * (hit.distance + depth);
        }
    }
    return known / (known + unseen);
}

static size_t count_scans_near(const ss_outline_map *map, ss_point point, double reach) {
    size_t count = 0;
    for (size_t i = 0; i < map->views.count; i++) {
        count += ss_near(map->views.items[i].position, point, reach);
    }
    return count;
}

bool ss_hold_back(const ss_situation *situation, ss_point *point) {
    const ss_outline_map *map = ss_map_as_outline(situation->map);
    double wanted = situation->settings->min_overlap;
    if (map == NULL || wanted == 0) {
        return false;
    }
    wanted += MARGIN * (1 - wanted);
    double range = mean_range(map), depth = UNSEEN_DEPTH * range;
    ss_point goal = *point;
    if (expected_overlap(map, goal, depth) >= wanted ||
        count_scans_near(map, goal, range) > MOST_SCANS_IN_REACH) {
        return false;
    }
    double least = INFINITY;
    for (int ray = 0; ray < RAYS; ray += RAYS_PER_SHIFT) {
        for (int shift = 0; shift < SHIFTS; shift++) {
            ss_point tried = ss_step_from(goal, ray_direction(ray), ldexp(range, -shift));
            if (ss_driving_obstruction(map, goal, tried) != SS_WAY_CLEAR ||
                !ss_driving_may_stand(map, tried) || ss_was_scanned(map, tried)) {
                continue;
            }
            double overlap = expected_overlap(map, tried, depth);
            /* Falling short by a little is worse than any surplus. */
            double loss = overlap < wanted ? 1 + wanted - overlap : overlap - wanted;
            if (overlap <= 1 - LEAST_NEWS && loss < least) {
                least = loss;
                *point = tried;
            }
        }
    }
    return isfinite(least);
}
