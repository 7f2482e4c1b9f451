#include "server/map/grid/grid_map.h"

#include "server/map/grid/driving.h"
#include "server/map/grid/evidence.h"
#include "server/map/grid/export.h"
#include "server/map/grid/gaps.h"
#include "server/map/grid/openings.h"
#include "server/map/grid/regions.h"
#include "server/map/grid/roads.h"

typedef struct {
    ss_map base;
    ss_grid *grid; /* apart, because queries on a constant map bring it up to date */
} grid_map;

static ss_grid *cells_of(const ss_map *map) {
    return ((const grid_map *)map)->grid;
}

/* Reports only mark tiles as stale, so a log replays without paying for this at every scan. */
static ss_grid *refreshed(const ss_map *map) {
    ss_grid *grid = cells_of(map);
    if (!grid->stale) {
        return grid;
    }
    for (size_t i = 0; i < grid->tiles.count; i++) {
        if (grid->tiles.items[i]->stale) {
            ss_grid_measure_gaps(grid, grid->tiles.items[i]);
            ss_grid_label_parts(grid, grid->tiles.items[i]);
        }
    }
    for (size_t i = 0; i < grid->tiles.count; i++) {
        ss_tile *tile = grid->tiles.items[i];
        if (tile->stale) {
            ss_grid_trace_openings(grid, tile);
            tile->stale = false;
            tile->roads_stale = true;
        }
    }
    ss_grid_join_regions(grid);
    ss_grid_judge_openings(grid);
    grid->stale = false;
    return grid;
}

const ss_grid *ss_grid_of(const ss_map *map) {
    return refreshed(map);
}

static void destroy(ss_map *map) {
    ss_grid_free(cells_of(map));
    free(cells_of(map));
    free(map);
}

static ss_code add_scan(ss_map *map, const ss_scan *scan, double *overlap, ss_error *error) {
    ss_grid *grid = cells_of(map);
    double cell = map->settings->resolution;
    if (grid->tiles.count >= SS_GRID_MAX_TILES) {
        return ss_fail(error, SS_LIMIT_EXCEEDED, "/position",
                       "The map is full: it covers an area of %.0f. Use a coarser resolution, or "
                       "several sessions.",
                       (double)grid->tiles.count * SS_TILE_CELLS * cell * cell);
    }
    ss_point anchor = grid->world_anchor;
    if (grid->stations.count == 0) {
        grid->world_anchor = (ss_point){floor(scan->position.x / cell) * cell,
                                        floor(scan->position.y / cell) * cell};
    }
    ss_fan fan = {0};
    ss_code code = ss_fan_from_scan(grid, scan, &fan, error);
    if (code == SS_OK) {
        *overlap = ss_grid_overlap(grid, &fan);
        grid->laser_angle = ss_fan_facing(&fan) - scan->heading;
        code = ss_grid_add_fan(grid, &fan);
    } else {
        grid->world_anchor = anchor;
    }
    SS_FREE(&fan.beams);
    return code;
}

static ss_code add_obstacle(ss_map *map, ss_point position, ss_point at) {
    ss_grid *grid = cells_of(map);
    position = ss_grid_from_world(grid, position);
    at = ss_grid_from_world(grid, at);
    return ss_grid_spans(position) && ss_grid_spans(at) ? ss_grid_mark_obstacle(grid, position, at)
                                                        : SS_OK;
}

static ss_code add_drive(ss_map *map, ss_segment leg) {
    ss_grid *grid = cells_of(map);
    ss_point from = ss_grid_from_world(grid, leg.a), to = ss_grid_from_world(grid, leg.b);
    if (ss_grid_spans(from) && ss_grid_spans(to)) {
        ss_grid_mark_driven(grid, from, to);
    }
    return ss_grid_spread_changes(grid);
}

static bool is_drivable(ss_map *map, ss_point from, ss_point to) {
    const ss_grid *grid = refreshed(map);
    from = ss_grid_from_world(grid, from);
    to = ss_grid_from_world(grid, to);
    return ss_grid_spans(from) && ss_grid_spans(to) && ss_grid_is_drivable(grid, from, to);
}

static ss_code connect_places(ss_map *map, const ss_points *places, ss_graph *graph) {
    return ss_grid_connect(refreshed(map), places, graph);
}

static ss_progress progress(const ss_map *map) {
    const ss_grid *grid = refreshed(map);
    double cell = map->settings->resolution;
    ss_progress result = {.floor_area = (double)grid->floor_cells * cell * cell};
    for (size_t i = 0; i < grid->tiles.count; i++) {
        for (int j = 0; j < grid->tiles.items[i]->opening_count; j++) {
            result.open_edges += ss_opening_counts(grid, &grid->tiles.items[i]->openings[j]);
        }
    }
    return result;
}

static ss_code draw(const ss_map *map, ss_drawing *drawing) {
    return ss_grid_draw(refreshed(map), drawing);
}

static ss_code rasterize(const ss_map *map, ss_raster *raster, ss_error *error) {
    return ss_grid_rasterize(cells_of(map), raster, error);
}

static const ss_map_model model = {
    .destroy = destroy,
    .add_scan = add_scan,
    .add_obstacle = add_obstacle,
    .add_drive = add_drive,
    .is_drivable = is_drivable,
    .connect = connect_places,
    .has_loose_waypoints = true,
    .progress = progress,
    .draw = draw,
    .rasterize = rasterize,
};

static ss_code check_length(const ss_settings *settings, double length, int least, int most,
                            const char *pointer, ss_error *error) {
    double cells = length / settings->resolution;
    if (cells >= least && cells <= most + 1e-6) {
        return SS_OK;
    }
    return ss_fail(error, SS_INVALID_SETTING, pointer,
                   "At a resolution of %g, %s must be %g to %g (%d to %d cells). Change it, or "
                   "the resolution.",
                   settings->resolution, pointer + 1, least * settings->resolution,
                   most * settings->resolution, least, most);
}

ss_code ss_grid_check_settings(const ss_settings *settings, ss_error *error) {
    if (!(settings->resolution > 0) || !isfinite(settings->resolution)) {
        return ss_fail(error, SS_INVALID_SETTING, "/resolution",
                       "The resolution must be a positive length.");
    }
    if (!(settings->sensor.fov >= SS_GRID_MIN_FOV)) {
        return ss_fail(error, SS_INVALID_SETTING, "/sensor/fov",
                       "The field of view must be at least %g radians.", SS_GRID_MIN_FOV);
    }
    SS_TRY(check_length(settings, settings->sensor.range_max, SS_GRID_MIN_RANGE, SS_GRID_MAX_RANGE,
                        "/sensor/range_max", error));
    SS_TRY(check_length(settings, settings->robot_radius, 0, SS_GRID_MAX_RADIUS, "/robot_radius",
                        error));
    return check_length(settings, settings->min_gap, 0, SS_GRID_MAX_GAP, "/min_gap", error);
}

ss_code ss_grid_map_create(const ss_settings *settings, ss_map **map) {
    grid_map *created = malloc(sizeof *created);
    ss_grid *grid = calloc(1, sizeof *grid);
    if (created == NULL || grid == NULL) {
        free(created);
        free(grid);
        return SS_NO_MEMORY;
    }
    grid->settings = settings;
    ss_grid_prepare_gaps(grid);
    *created = (grid_map){{&model, settings}, grid};
    *map = &created->base;
    return SS_OK;
}
