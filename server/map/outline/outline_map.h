/* The exact map of outline scans. The seen floor is the union of the scans; its boundary is kept as
 * wall pieces and open edges, each with the seen floor on its left. */
#ifndef SS_OUTLINE_MAP_H
#define SS_OUTLINE_MAP_H

#include "proto/geometry/boundary.h"
#include "proto/geometry/plan.h"
#include "server/map/map.h"
#include "server/map/outline/view.h"

#define SS_MAX_MAP_WALLS 50000

/* A connected stretch of one edge of the building, from any number of scans. One edge can be known
 * as several stretches with gaps between them. */
typedef struct {
    ss_segment line;
    bool a_is_corner, b_is_corner; /* otherwise the edge may go on unseen */
    int previous, next;            /* the walls that meet it at `a` and at `b`, or -1 */
    double longest_seen;           /* the longest piece of it that one scan saw */
    bool whole;                    /* from corner to corner, by one scan */
    bool merged;                   /* it became part of an older wall: skip it */
    int segment;                   /* its id in `boundary` */
} ss_wall;

typedef struct ss_roadmap ss_roadmap;

/* Read-only outside this folder. */
typedef struct {
    ss_map base;
    ss_box box;              /* around all scans */
    double tolerance;        /* ss_tolerance(box) */
    SS_ARRAY(ss_view) views; /* the scans, in order */
    SS_ARRAY(ss_wall) walls; /* a wall keeps its index */
    ss_ints open;            /* the open edges' ids in `boundary`, ascending */
    /* Walls (tag: index in `walls`) and open edges (tag: index in `views`). */
    ss_boundary boundary;
    ss_boundary fences; /* around `area`, `keep_out` and the obstacles */
    ss_rings obstacles; /* where robots could not pass */
    ss_roadmap *roadmap;
} ss_outline_map;

ss_code ss_outline_map_create(const ss_settings *settings, ss_map **map);

/* A complete map of a valid plan, without views: for routing in a known building. */
ss_code ss_outline_map_from_plan(const ss_settings *settings, const ss_plan *plan, ss_map **map);

/* NULL if the map is of another model. */
ss_outline_map *ss_map_as_outline(ss_map *map);

static inline ss_segment ss_open_edge(const ss_outline_map *map, size_t index) {
    return map->boundary.segments.items[map->open.items[index]].line;
}

/* Whether the point lies on the seen floor or its boundary. */
bool ss_outline_map_has_seen(const ss_outline_map *map, ss_point point);

/* True everywhere if the settings have no `area`. */
bool ss_outline_map_is_in_area(const ss_outline_map *map, ss_point point);

/* No open edge is left, and the walls are seen as the settings' coverage demands. */
bool ss_outline_map_is_complete(const ss_outline_map *map);

/* The walls as closed rings, without a start; SS_INVALID_PLAN while open edges are left. */
ss_code ss_outline_map_to_plan(const ss_outline_map *map, ss_plan *plan, ss_error *error);

#endif
