#include "client/sim/terrain.h"

typedef SS_ARRAY(float) floats;
typedef SS_ARRAY(size_t) indexes;

/* The distance from each cell to the nearest solid one in its own column. */
static void measure_columns(const ss_raster *raster, float *heights) {
    size_t columns = raster->columns, end = raster->cells.count - columns;
    for (size_t i = columns; i < end; i++) {
        bool inner = i % columns != 0 && i % columns != columns - 1;
        heights[i] = inner && raster->cells.items[i] == SS_CELL_FREE ? heights[i - columns] + 1 : 0;
    }
    for (size_t i = end; i-- > 0;) {
        heights[i] = fminf(heights[i], heights[i + columns] + 1);
    }
}

ss_code ss_terrain_build(const ss_raster *raster, double most, ss_terrain *terrain) {
    floats heights = {0};
    terrain->columns = raster->columns;
    terrain->rows = raster->rows;
    SS_TRY(SS_ASSIGN(&terrain->cells, NULL, raster->cells.count));
    SS_TRY(SS_ASSIGN(&heights, NULL, raster->cells.count));
    measure_columns(raster, heights.items);
    for (size_t i = 0; i < heights.count; i++) {
        double height = ss_min(heights.items[i], most + 0.5), squared = height * height;
        /* The solid border ends this before it can leave the row. */
        for (size_t aside = 1; (double)(aside * aside) < squared; aside++) {
            height = ss_min(heights.items[i - aside], heights.items[i + aside]);
            squared = ss_min(squared, height * height + (double)(aside * aside));
        }
        terrain->cells.items[i].clearance = (float)(sqrt(squared) - 0.5);
    }
    SS_FREE(&heights);
    return SS_OK;
}

ss_terrain_cell *ss_terrain_at(const ss_terrain *terrain, ss_point place) {
    size_t column = (size_t)ss_clamp(place.x, 0, (double)terrain->columns - 1);
    size_t row = (size_t)ss_clamp(place.y, 0, (double)terrain->rows - 1);
    return &terrain->cells.items[row * terrain->columns + column];
}

/* Marks and lists the region around `seed`. From a tight spot it also spreads towards more room. */
static ss_code flood(ss_terrain *terrain, size_t seed, double room, indexes *region) {
    ss_terrain_cell *cells = terrain->cells.items;
    cells[seed].drivable = true;
    SS_TRY(SS_ASSIGN(region, &seed, 1));
    for (size_t next = 0; next < region->count; next++) {
        size_t at = region->items[next];
        size_t beside[] = {at - 1, at + 1, at - terrain->columns, at + terrain->columns};
        for (size_t i = 0; i < SS_COUNT_OF(beside); i++) {
            ss_terrain_cell *cell = &cells[beside[i]];
            if (!cell->drivable &&
                (cell->clearance >= room || cell->clearance > cells[at].clearance)) {
                cell->drivable = true;
                SS_TRY(SS_PUSH(region, beside[i]));
            }
        }
    }
    return SS_OK;
}

/* The middle one of the roomiest cells. */
static size_t roomiest_of(const ss_terrain *terrain, const indexes *region) {
    size_t best = region->items[region->count / 2];
    for (size_t i = 0; i < region->count; i++) {
        size_t cell = region->items[(i + region->count / 2) % region->count];
        best = terrain->cells.items[cell].clearance > terrain->cells.items[best].clearance ? cell
                                                                                           : best;
    }
    return best;
}

static ss_code choose_start(ss_terrain *terrain, double room, indexes *region, ss_point *start) {
    size_t largest = 0;
    for (size_t i = 0; i < terrain->cells.count; i++) {
        if (terrain->cells.items[i].drivable || terrain->cells.items[i].clearance < room) {
            continue;
        }
        SS_TRY(flood(terrain, i, room, region));
        if (region->count > largest) {
            size_t best = roomiest_of(terrain, region), row = best / terrain->columns;
            *start = (ss_point){(double)(best % terrain->columns) + 0.5, (double)row + 0.5};
            largest = region->count;
        }
    }
    for (size_t i = 0; i < terrain->cells.count; i++) {
        terrain->cells.items[i].drivable = false;
    }
    return SS_OK;
}

ss_code ss_terrain_mark_drivable(ss_terrain *terrain, double room, ss_point *start) {
    indexes region = {0};
    ss_code code = isnan(start->x) ? choose_start(terrain, room, &region, start) : SS_OK;
    if (code == SS_OK && !isnan(start->x) && ss_terrain_at(terrain, *start)->clearance > 0) {
        size_t seed = (size_t)(ss_terrain_at(terrain, *start) - terrain->cells.items);
        code = flood(terrain, seed, room, &region);
    }
    SS_FREE(&region);
    return code;
}

/* Steps from cell to cell across their sides, so no beam slips between two that touch in a corner.
 */
double ss_terrain_cast(ss_terrain *terrain, ss_point from, double angle, double reach) {
    ss_point way = {cos(angle), sin(angle)};
    ss_point stride = {1 / ss_max(fabs(way.x), 1e-12), 1 / ss_max(fabs(way.y), 1e-12)};
    ss_point inside = {from.x - floor(from.x), from.y - floor(from.y)};
    ss_point next = {stride.x * (way.x > 0 ? 1 - inside.x : inside.x),
                     stride.y * (way.y > 0 ? 1 - inside.y : inside.y)};
    ptrdiff_t row_step = way.y > 0 ? (ptrdiff_t)terrain->columns : -(ptrdiff_t)terrain->columns;
    ss_terrain_cell *cell = ss_terrain_at(terrain, from);
    double distance = 0;
    while (cell->clearance > 0 && distance <= reach) {
        cell->seen = true;
        distance = ss_min(next.x, next.y);
        if (next.x < next.y) {
            cell += way.x > 0 ? 1 : -1;
            next.x += stride.x;
        } else {
            cell += row_step;
            next.y += stride.y;
        }
    }
    return distance <= reach ? distance : INFINITY;
}

double ss_terrain_coverage(const ss_terrain *terrain) {
    size_t drivable = 0, seen = 0;
    for (size_t i = 0; i < terrain->cells.count; i++) {
        drivable += terrain->cells.items[i].drivable;
        seen += terrain->cells.items[i].drivable && terrain->cells.items[i].seen;
    }
    return drivable > 0 ? (double)seen / (double)drivable : 1;
}
