#include "client/formats/ros_map.h"

/* In cells. */
static ss_segment edge_in(const ss_raster *raster, const ss_points *ring, size_t index) {
    ss_segment edge = ss_ring_edge(ring, index);
    return (ss_segment){ss_scale(ss_sub(edge.a, raster->origin), 1 / raster->resolution),
                        ss_scale(ss_sub(edge.b, raster->origin), 1 / raster->resolution)};
}

/* Flips, in each row whose middle the edge crosses, the first cell to the east of it. */
static void mark_crossings(ss_raster *raster, ss_segment edge) {
    size_t end = (size_t)round(ss_max(edge.a.y, edge.b.y));
    for (size_t row = (size_t)round(ss_min(edge.a.y, edge.b.y)); row < end; row++) {
        double share = ss_clamp(((double)row + 0.5 - edge.a.y) / (edge.b.y - edge.a.y), 0, 1);
        size_t column = (size_t)round(ss_between(edge.a, edge.b, share).x);
        raster->cells.items[row * raster->columns + column] ^= SS_CELL_FREE;
    }
}

static void draw_wall(ss_raster *raster, ss_segment edge) {
    ss_point behind = ss_scale(ss_left_of(ss_direction(edge.a, edge.b)), -0.5);
    size_t steps = 1 + (size_t)(4 * ss_segment_length(edge));
    for (size_t i = 0; i < steps; i++) {
        ss_point at = ss_add(ss_between(edge.a, edge.b, ((double)i + 0.5) / (double)steps), behind);
        raster->cells.items[(size_t)at.y * raster->columns + (size_t)at.x] = SS_CELL_OCCUPIED;
    }
}

static void for_each_edge(const ss_plan *plan, ss_raster *raster,
                          void (*visit)(ss_raster *raster, ss_segment edge)) {
    for (size_t r = 0; r < plan->rings.count; r++) {
        for (size_t i = 0; i < plan->rings.items[r].count; i++) {
            visit(raster, edge_in(raster, &plan->rings.items[r], i));
        }
    }
}

ss_code ss_ros_map_of_plan(const ss_plan *plan, double resolution, ss_ros_map *map,
                           ss_error *error) {
    ss_box box = ss_box_grown(ss_ring_box(&plan->rings.items[0]), 2 * resolution);
    ss_point size = ss_scale(ss_sub(box.high, box.low), 1 / resolution);
    if (!(ceil(size.x) * ceil(size.y) <= SS_MAX_MAP_CELLS)) {
        return ss_fail(error, SS_LIMIT_EXCEEDED, NULL,
                       "the plan takes %.0f cells of side %g, and the limit is %d: give the "
                       "resolution and all other lengths in the plan's unit",
                       size.x * size.y, resolution, SS_MAX_MAP_CELLS);
    }
    ss_raster *raster = &map->raster;
    *raster = (ss_raster){box.low, resolution, (size_t)ceil(size.x), (size_t)ceil(size.y), {0}};
    SS_TRY(SS_ASSIGN(&raster->cells, NULL, raster->columns * raster->rows));
    for_each_edge(plan, raster, mark_crossings);
    for (size_t i = 1; i < raster->cells.count; i++) {
        raster->cells.items[i] ^= raster->cells.items[i - 1];
    }
    for_each_edge(plan, raster, draw_wall);
    return SS_OK;
}
