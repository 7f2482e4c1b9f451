#include "server/tour/known/spots.h"

/* A uniform sample of all the points offered. */
typedef struct {
    ss_points *points;
    size_t first, most, offered;
    ss_random *random;
} sample;

static ss_code offer(sample *drawn, ss_point point) {
    drawn->offered++;
    if (drawn->points->count < drawn->most) {
        return SS_PUSH(drawn->points, point);
    }
    size_t slot = drawn->first + ss_random_below(drawn->random, drawn->offered);
    if (slot < drawn->most) {
        drawn->points->items[slot] = point;
    }
    return SS_OK;
}

/* Where a line is parallel to an axis, its coordinate is known without rounding. */
static ss_point put_on(ss_segment line, ss_point point) {
    return (ss_point){line.a.x == line.b.x ? line.a.x : point.x,
                      line.a.y == line.b.y ? line.a.y : point.y};
}

/* The ray runs on the side of the wall's back, so it ends where the next wall of its line begins.
 */
static ss_code extend(const ss_outline_map *map, ss_point from, ss_point corner, int back_side,
                      ss_segments *extensions) {
    ss_point direction = ss_direction(from, corner);
    ss_hit hit =
        ss_boundary_cast_side(&map->boundary, corner, direction, INFINITY, back_side, SS_KIND_WALL);
    if (hit.id < 0 || hit.distance <= map->tolerance) {
        return SS_OK;
    }
    ss_segment wall = map->boundary.segments.items[hit.id].line;
    ss_point end = put_on(wall, ss_step_from(corner, direction, hit.distance));
    end = ss_near(end, wall.a, map->tolerance) ? wall.a : end;
    end = ss_near(end, wall.b, map->tolerance) ? wall.b : end;
    return SS_PUSH(extensions, (ss_segment){corner, end});
}

static ss_code offer_corners(const ss_outline_map *map, sample *drawn, ss_segments *extensions) {
    for (size_t i = 0; i < map->walls.count; i++) {
        if (map->walls.items[i].next < 0) {
            continue;
        }
        ss_segment in = map->walls.items[i].line;
        ss_segment out = map->walls.items[map->walls.items[i].next].line;
        if (ss_cross(ss_sub(in.b, in.a), ss_sub(out.b, out.a)) < 0) {
            SS_TRY(offer(drawn, in.b));
            SS_TRY(extend(map, in.a, in.b, -1, extensions));
            SS_TRY(extend(map, out.b, out.a, +1, extensions));
        }
    }
    return SS_OK;
}

static ss_code offer_crossing(sample *drawn, ss_segment first, ss_segment second, double margin) {
    if (!ss_box_meets(ss_box_of(first.a, first.b), ss_box_of(second.a, second.b))) {
        return SS_OK;
    }
    double a = ss_segment_side(second, first.a), b = ss_segment_side(second, first.b);
    double c = ss_segment_side(first, second.a), d = ss_segment_side(first, second.b);
    if (ss_max(ss_min(a, b), ss_min(c, d)) > -margin ||
        ss_min(ss_max(a, b), ss_max(c, d)) < margin) {
        return SS_OK;
    }
    return offer(drawn, put_on(second, ss_between(first.a, first.b, a / (a - b))));
}

static ss_code offer_extensions(const ss_outline_map *map, sample *drawn,
                                const ss_segments *extensions) {
    for (size_t i = 0; i < extensions->count; i++) {
        ss_segment line = extensions->items[i];
        SS_TRY(offer(drawn, line.b));
        SS_TRY(offer(drawn, ss_between(line.a, line.b, 0.5)));
        for (size_t j = 0; j < i; j++) {
            SS_TRY(offer_crossing(drawn, line, extensions->items[j], map->tolerance));
        }
    }
    return SS_OK;
}

static int compare_points(const void *first, const void *second) {
    const ss_point *a = first, *b = second;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

ss_code ss_find_spots(const ss_outline_map *map, size_t most, ss_random *random, ss_points *spots) {
    ss_segments extensions = {0};
    ss_code code = offer_corners(map, &(sample){spots, 0, most, 0, random}, &extensions);
    if (code == SS_OK) {
        code = offer_extensions(map, &(sample){spots, spots->count, most, 0, random}, &extensions);
    }
    SS_FREE(&extensions);
    SS_SORT(spots, compare_points);
    size_t kept = 0;
    for (size_t i = 0; i < spots->count; i++) {
        if (kept == 0 || !ss_near(spots->items[kept - 1], spots->items[i], map->tolerance)) {
            spots->items[kept++] = spots->items[i];
        }
    }
    spots->count = kept;
    return code;
}
