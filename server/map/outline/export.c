#include "server/map/outline/export.h"

ss_code ss_outline_map_draw(const ss_outline_map *map, ss_drawing *drawing) {
    for (size_t i = 0; i < map->views.count; i++) {
        SS_TRY(ss_rings_add(&drawing->floor, &map->views.items[i].ring));
    }
    for (size_t i = 0; i < map->walls.count; i++) {
        const ss_wall *wall = &map->walls.items[i];
        ss_segments *list = wall->whole ? &drawing->whole_walls : &drawing->partial_walls;
        if (!wall->merged) {
            SS_TRY(SS_PUSH(list, wall->line));
        }
    }
    for (size_t i = 0; i < map->open.count; i++) {
        SS_TRY(SS_PUSH(&drawing->open_edges, ss_open_edge(map, i)));
    }
    return SS_OK;
}

static ss_point in_cells(const ss_raster *raster, ss_point point) {
    return ss_scale(ss_sub(point, raster->origin), 1 / raster->resolution);
}

/* Adds the edge to the winding numbers' steps along each row that it crosses. */
static void wind(const ss_raster *raster, ss_segment edge, ss_ints *steps) {
    ss_point a = in_cells(raster, edge.a), b = in_cells(raster, edge.b);
    size_t end = (size_t)ceil(ss_max(a.y, b.y) - 0.5);
    for (size_t row = (size_t)ceil(ss_min(a.y, b.y) - 0.5); row < end; row++) {
        double x = a.x + (b.x - a.x) * ((double)row + 0.5 - a.y) / (b.y - a.y);
        steps->items[row * raster->columns + (size_t)ceil(x - 0.5)] += b.y < a.y ? 1 : -1;
    }
}

static void mark_wall(ss_raster *raster, ss_segment wall) {
    /* A wall on a cell border belongs to the cell behind it. */
    ss_point behind = ss_scale(ss_left_of(ss_direction(wall.a, wall.b)), -0.25);
    ss_point a = ss_add(in_cells(raster, wall.a), behind),
             b = ss_add(in_cells(raster, wall.b), behind);
    size_t samples = (size_t)(4 * ss_distance(a, b)) + 1;
    for (size_t i = 0; i < samples; i++) {
        ss_point cell = ss_between(a, b, ((double)i + 0.5) / (double)samples);
        raster->cells.items[(size_t)cell.y * raster->columns + (size_t)cell.x] = SS_CELL_OCCUPIED;
    }
}

ss_code ss_outline_map_rasterize(const ss_outline_map *map, ss_raster *raster) {
    ss_box box = map->views.count > 0 ? map->box : (ss_box){{0, 0}, {0, 0}};
    raster->resolution =
        ss_max(map->base.settings->resolution, ss_box_extent(box) / SS_OUTLINE_RASTER_SIDE);
    raster->origin = ss_box_grown(box, 2 * raster->resolution).low;
    ss_point size = in_cells(raster, box.high);
    raster->columns = (size_t)size.x + 3;
    raster->rows = (size_t)size.y + 3;
    size_t count = raster->columns * raster->rows;
    SS_TRY(SS_ASSIGN(&raster->cells, NULL, count));
    ss_ints steps = {0};
    SS_TRY(SS_ASSIGN(&steps, NULL, count));
    for (size_t i = 0; i < map->views.count; i++) {
        for (size_t edge = 0; edge < map->views.items[i].ring.count; edge++) {
            wind(raster, ss_ring_edge(&map->views.items[i].ring, edge), &steps);
        }
    }
    int winding = 0;
    for (size_t i = 0; i < count; i++) {
        winding += steps.items[i];
        raster->cells.items[i] = winding != 0 ? SS_CELL_FREE : SS_CELL_UNKNOWN;
    }
    SS_FREE(&steps);
    for (size_t i = 0; i < map->walls.count; i++) {
        if (!map->walls.items[i].merged) {
            mark_wall(raster, map->walls.items[i].line);
        }
    }
    return SS_OK;
}

static ss_code trace_rings(const ss_outline_map *map, ss_ints *traced, ss_points *ring,
                           ss_plan *plan) {
    SS_TRY(SS_ASSIGN(traced, NULL, map->walls.count));
    for (size_t first = 0; first < map->walls.count; first++) {
        if (map->walls.items[first].merged || traced->items[first]) {
            continue;
        }
        ring->count = 0;
        for (int i = (int)first; i < 0 || !traced->items[i]; i = map->walls.items[i].next) {
            if (i < 0) {
                return SS_INVALID_PLAN;
            }
            traced->items[i] = true;
            SS_TRY(SS_PUSH(ring, map->walls.items[i].line.a));
        }
        SS_TRY(ss_rings_add(&plan->rings, ring));
        if (ss_ring_area(ring) > 0) {
            ss_points outer = plan->rings.items[plan->rings.count - 1];
            plan->rings.items[plan->rings.count - 1] = plan->rings.items[0];
            plan->rings.items[0] = outer;
        }
    }
    return SS_OK;
}

ss_code ss_outline_map_to_plan(const ss_outline_map *map, ss_plan *plan, ss_error *error) {
    ss_ints traced = {0};
    ss_points ring = {0};
    ss_code code = map->open.count > 0 || map->walls.count == 0
                       ? SS_INVALID_PLAN
                       : trace_rings(map, &traced, &ring, plan);
    SS_FREE(&traced);
    SS_FREE(&ring);
    if (code == SS_INVALID_PLAN) {
        return ss_fail(error, code, NULL,
                       "The scans have not closed the building yet. Finish the exploration first.");
    }
    return code;
}
