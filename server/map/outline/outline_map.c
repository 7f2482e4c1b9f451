#include "server/map/outline/outline_map.h"

#include "proto/geometry/tolerance.h"
#include "server/map/outline/clip.h"
#include "server/map/outline/driving.h"
#include "server/map/outline/export.h"
#include "server/map/outline/merge.h"
#include "server/map/outline/roadmap.h"
#include "server/map/outline/walls.h"

static void destroy(ss_map *base) {
    ss_outline_map *map = (ss_outline_map *)base;
    ss_roadmap_discard(map);
    for (size_t i = 0; i < map->views.count; i++) {
        ss_view_free(&map->views.items[i]);
    }
    SS_FREE(&map->views);
    SS_FREE(&map->walls);
    SS_FREE(&map->open);
    ss_boundary_free(&map->boundary);
    ss_boundary_free(&map->fences);
    ss_rings_free(&map->obstacles);
    free(map);
}

static ss_code add_scan(ss_map *base, const ss_scan *scan, double *overlap, ss_error *error) {
    ss_outline_map *map = (ss_outline_map *)base;
    ss_view view = {0};
    ss_code code = ss_view_from_scan(scan, map->box, &view, error);
    if (code == SS_OK) {
        code = ss_outline_map_merge(map, &view, overlap, error);
    }
    if (code != SS_OK) {
        ss_view_free(&view);
    }
    return code;
}

static ss_code add_obstacle(ss_map *base, ss_point position, ss_point at) {
    ss_roadmap_discard((ss_outline_map *)base);
    return ss_driving_add_obstacle((ss_outline_map *)base, position, at);
}

static bool is_drivable(ss_map *base, ss_point from, ss_point to) {
    return ss_driving_obstruction((ss_outline_map *)base, from, to) == SS_WAY_CLEAR;
}

static ss_code connect(ss_map *base, const ss_points *places, ss_graph *graph) {
    return ss_roadmap_connect((ss_outline_map *)base, places, graph);
}

static double swept_area(ss_segment edge, ss_point origin) {
    return ss_cross(ss_sub(edge.a, origin), ss_sub(edge.b, origin)) / 2;
}

static ss_progress progress(const ss_map *base) {
    const ss_outline_map *map = (const ss_outline_map *)base;
    ss_progress progress = {.open_edges = map->open.count};
    for (size_t i = 0; i < map->walls.count; i++) {
        const ss_wall *wall = &map->walls.items[i];
        if (!wall->merged) {
            progress.walls++;
            progress.walls_whole += wall->whole;
            progress.floor_area += swept_area(wall->line, map->box.low);
        }
    }
    for (size_t i = 0; i < map->open.count; i++) {
        progress.floor_area += swept_area(ss_open_edge(map, i), map->box.low);
    }
    return progress;
}

static ss_code draw(const ss_map *base, ss_drawing *drawing) {
    return ss_outline_map_draw((const ss_outline_map *)base, drawing);
}

static ss_code rasterize(const ss_map *base, ss_raster *raster, ss_error *error) {
    (void)error;
    return ss_outline_map_rasterize((const ss_outline_map *)base, raster);
}

static const ss_map_model model = {
    .destroy = destroy,
    .add_scan = add_scan,
    .add_obstacle = add_obstacle,
    .is_drivable = is_drivable,
    .connect = connect,
    .progress = progress,
    .draw = draw,
    .rasterize = rasterize,
};

static ss_code add_plan(ss_outline_map *map, const ss_plan *plan) {
    map->box = ss_ring_box(&plan->rings.items[0]);
    map->tolerance = map->boundary.tolerance = map->fences.tolerance = ss_tolerance(map->box);
    ss_ints ids = {0};
    ss_code code = SS_OK;
    for (size_t i = 0; i < plan->rings.count; i++) {
        for (size_t edge = 0; edge < plan->rings.items[i].count && code == SS_OK; edge++) {
            code = ss_walls_add(map, ss_ring_edge(&plan->rings.items[i], edge),
                                (ss_view_edge){false, true, true}, &ids);
        }
    }
    SS_FREE(&ids);
    return code;
}

static ss_code create(const ss_settings *settings, const ss_plan *plan, ss_map **created) {
    ss_outline_map *map = calloc(1, sizeof *map);
    if (map == NULL) {
        return SS_NO_MEMORY;
    }
    map->base = (ss_map){&model, settings};
    map->box = ss_box_empty();
    ss_code code = ss_driving_add_fences(map);
    if (code == SS_OK && plan != NULL) {
        code = add_plan(map, plan);
    }
    if (code != SS_OK) {
        destroy(&map->base);
        return code;
    }
    *created = &map->base;
    return SS_OK;
}

ss_code ss_outline_map_create(const ss_settings *settings, ss_map **map) {
    return create(settings, NULL, map);
}

ss_code ss_outline_map_from_plan(const ss_settings *settings, const ss_plan *plan, ss_map **map) {
    return create(settings, plan, map);
}

ss_outline_map *ss_map_as_outline(ss_map *map) {
    return map->model == &model ? (ss_outline_map *)map : NULL;
}

/* For a map that was made from a plan, and so has closed walls but no views. */
static bool is_within_walls(const ss_outline_map *map, ss_point point) {
    bool inside = false;
    for (size_t i = 0; i < map->walls.count; i++) {
        inside ^= !map->walls.items[i].merged && ss_passes_east_of(map->walls.items[i].line, point);
    }
    return inside || ss_boundary_any_near(&map->boundary, (ss_segment){point, point},
                                          map->tolerance, SS_KIND_WALL) >= 0;
}

bool ss_outline_map_has_seen(const ss_outline_map *map, ss_point point) {
    for (size_t i = map->views.count; i-- > 0;) {
        if (ss_view_holds(&map->views.items[i], point, map->tolerance)) {
            return true;
        }
    }
    return map->views.count == 0 && is_within_walls(map, point);
}

bool ss_outline_map_is_in_area(const ss_outline_map *map, ss_point point) {
    const ss_points *area = &map->base.settings->area;
    return area->count == 0 || ss_ring_holds(area, point) ||
           ss_ring_distance(area, point) <= map->tolerance;
}

bool ss_outline_map_is_complete(const ss_outline_map *map) {
    if (map->open.count > 0) {
        return false;
    }
    for (size_t i = 0;
         i < map->walls.count && map->base.settings->coverage == SS_COVERAGE_WHOLE_EDGES; i++) {
        if (!map->walls.items[i].merged && !map->walls.items[i].whole) {
            return false;
        }
    }
    return map->walls.count > 0;
}
