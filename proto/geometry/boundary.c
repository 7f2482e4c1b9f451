#include "proto/geometry/boundary.h"

#include "proto/geometry/ring.h"

/* Visits the cells that a thick segment touches, in the segment's direction: strip by strip across
 * its longer axis. */
typedef struct {
    const ss_boundary *boundary;
    bool steep;
    double origin_u, origin_v, slope, low_u, high_u, margin; /* in cells; u is the longer axis */
    int strip, last_strip, strip_step;
    int across, last_across;
} cell_walk;

static int cell_at(double coordinate, int count) {
    return (int)ss_clamp(coordinate, 0, count - 1);
}

static void enter_strip(cell_walk *walk) {
    int count = walk->steep ? walk->boundary->columns : walk->boundary->rows;
    double from = ss_clamp(walk->strip - walk->margin, walk->low_u, walk->high_u);
    double to = ss_clamp(walk->strip + 1 + walk->margin, walk->low_u, walk->high_u);
    from = walk->origin_v + (from - walk->origin_u) * walk->slope;
    to = walk->origin_v + (to - walk->origin_u) * walk->slope;
    walk->across = cell_at(ss_min(from, to) - walk->margin, count);
    walk->last_across = cell_at(ss_max(from, to) + walk->margin, count);
}

static cell_walk begin_walk(const ss_boundary *boundary, ss_segment line, double margin) {
    double per_cell = 1 / boundary->cell;
    ss_point a = ss_scale(ss_sub(line.a, boundary->box.low), per_cell);
    ss_point b = ss_scale(ss_sub(line.b, boundary->box.low), per_cell);
    cell_walk walk = {.boundary = boundary, .steep = fabs(b.y - a.y) > fabs(b.x - a.x)};
    if (walk.steep) {
        a = (ss_point){a.y, a.x};
        b = (ss_point){b.y, b.x};
    }
    int count = walk.steep ? boundary->rows : boundary->columns;
    walk.margin = margin * per_cell;
    walk.origin_u = a.x;
    walk.origin_v = a.y;
    walk.slope = b.x != a.x ? (b.y - a.y) / (b.x - a.x) : 0;
    walk.low_u = ss_min(a.x, b.x);
    walk.high_u = ss_max(a.x, b.x);
    walk.strip_step = b.x >= a.x ? 1 : -1;
    walk.strip = cell_at(a.x - walk.strip_step * walk.margin, count);
    walk.last_strip = cell_at(b.x + walk.strip_step * walk.margin, count);
    enter_strip(&walk);
    return walk;
}

static ss_ints *next_cell(cell_walk *walk) {
    if (walk->across > walk->last_across) {
        if (walk->strip == walk->last_strip) {
            return NULL;
        }
        walk->strip += walk->strip_step;
        enter_strip(walk);
    }
    int across = walk->across++;
    int columns = walk->boundary->columns;
    return &walk->boundary->cells.items[walk->steep ? walk->strip * columns + across
                                                    : across * columns + walk->strip];
}

/* How far the current strip begins from the walk's origin, along the longer axis, in cells. */
static double strip_offset(const cell_walk *walk) {
    return walk->strip_step > 0 ? walk->strip - walk->origin_u : walk->origin_u - walk->strip - 1;
}

/* Wide enough to absorb the rounding in a walk. */
static double filing_margin(const ss_boundary *boundary) {
    return boundary->cell * 0x1p-20;
}

static ss_code file_segment(ss_boundary *boundary, int id) {
    cell_walk walk =
        begin_walk(boundary, boundary->segments.items[id].line, filing_margin(boundary));
    for (ss_ints *cell = next_cell(&walk); cell != NULL; cell = next_cell(&walk)) {
        SS_TRY(SS_PUSH(cell, id));
    }
    return SS_OK;
}

static void free_cells(ss_boundary *boundary) {
    for (size_t i = 0; i < boundary->cells.count; i++) {
        SS_FREE(&boundary->cells.items[i]);
    }
    boundary->cells.count = 0;
}

static ss_code rebuild_grid(ss_boundary *boundary) {
    ss_box box = ss_box_empty();
    for (size_t i = 0; i < boundary->segments.count; i++) {
        const ss_boundary_segment *segment = &boundary->segments.items[i];
        if (segment->kind != 0) {
            box = ss_box_with(ss_box_with(box, segment->line.a), segment->line.b);
        }
    }
    /* Room to grow keeps rebuilds rare. */
    double extent = ss_box_extent(box) > 0 ? ss_box_extent(box) : 1;
    ss_point room =
        ss_add(ss_scale(ss_sub(box.high, box.low), 0.125), (ss_point){extent / 32, extent / 32});
    box = (ss_box){ss_sub(box.low, room), ss_add(box.high, room)};
    ss_point size = ss_sub(box.high, box.low);
    boundary->box = box;
    boundary->cell = sqrt(size.x * size.y / (4 * (double)boundary->live_count));
    boundary->columns = (int)(size.x / boundary->cell) + 1;
    boundary->rows = (int)(size.y / boundary->cell) + 1;
    boundary->built_for = boundary->live_count;
    free_cells(boundary);
    SS_TRY(SS_ASSIGN(&boundary->cells, NULL, (size_t)boundary->columns * (size_t)boundary->rows));
    for (size_t i = 0; i < boundary->segments.count; i++) {
        if (boundary->segments.items[i].kind != 0) {
            SS_TRY(file_segment(boundary, (int)i));
        }
    }
    return SS_OK;
}

ss_code ss_boundary_add(ss_boundary *boundary, ss_segment line, unsigned kind, int tag) {
    SS_TRY(SS_PUSH(&boundary->segments, (ss_boundary_segment){line, kind, tag}));
    boundary->live_count++;
    if (boundary->cells.count == 0 || boundary->live_count > 2 * boundary->built_for + 16 ||
        !ss_box_holds(boundary->box, line.a) || !ss_box_holds(boundary->box, line.b)) {
        return rebuild_grid(boundary);
    }
    return file_segment(boundary, (int)boundary->segments.count - 1);
}

void ss_boundary_remove(ss_boundary *boundary, int id) {
    cell_walk walk =
        begin_walk(boundary, boundary->segments.items[id].line, filing_margin(boundary));
    for (ss_ints *cell = next_cell(&walk); cell != NULL; cell = next_cell(&walk)) {
        for (size_t i = 0; i < cell->count; i++) {
            if (cell->items[i] == id) {
                cell->items[i] = cell->items[--cell->count];
                break;
            }
        }
    }
    boundary->segments.items[id].kind = 0;
    boundary->live_count--;
}

void ss_boundary_free(ss_boundary *boundary) {
    free_cells(boundary);
    SS_FREE(&boundary->cells);
    SS_FREE(&boundary->segments);
    boundary->live_count = 0;
}

/* Of the segments that touch a ray's origin, the nearest by angle on one hand of the ray. */
typedef struct {
    double turn; /* from the ray, growing with the angle: 0 to 4 */
    bool shows_floor;
    int id;
} flank;

/* `end` is the segment's far end in the ray's frame: x along the ray, y towards its side. */
static void note_flank(flank *near, flank *far, ss_point end, double tolerance, bool floor_before,
                       int id) {
    double y = fabs(end.y) <= tolerance ? 0 : end.y;
    double cosine = end.x / (fabs(end.x) + fabs(y));
    double turn = y > 0 ? 1 - cosine : 3 + cosine;
    if (turn < near->turn || (turn == near->turn && id < near->id)) {
        *near = (flank){turn, floor_before, id};
    }
    if (turn > far->turn || (turn == far->turn && id < far->id)) {
        *far = (flank){turn, !floor_before, id};
    }
}

/* A ray that starts on the boundary is stopped at once if it lies between two segments that both
 * turn their backs on it, and both are of `kinds`. */
static int blocker_at_origin(const ss_boundary *boundary, ss_point from, ss_point direction,
                             int side, unsigned kinds) {
    double tolerance = boundary->tolerance;
    flank near = {INFINITY, true, -1}, far = {-INFINITY, true, -1};
    cell_walk walk = begin_walk(boundary, (ss_segment){from, from}, 2 * tolerance);
    ss_box spot = ss_box_grown((ss_box){from, from}, tolerance);
    for (const ss_ints *cell = next_cell(&walk); cell != NULL; cell = next_cell(&walk)) {
        for (size_t i = 0; i < cell->count; i++) {
            int id = cell->items[i];
            const ss_boundary_segment *segment = &boundary->segments.items[id];
            if (!ss_box_meets(spot, ss_box_of(segment->line.a, segment->line.b)) ||
                (segment->kind & ~kinds & ~(unsigned)SS_KIND_OPEN) != 0 ||
                ss_segment_distance(segment->line, from) > tolerance) {
                continue;
            }
            ss_point ends[2] = {ss_sub(segment->line.a, from), ss_sub(segment->line.b, from)};
            for (int end = 0; end < 2; end++) {
                ss_point local = {ss_dot(direction, ends[end]),
                                  side * ss_cross(direction, ends[end])};
                if (fabs(local.x) > 2 * tolerance || fabs(local.y) > 2 * tolerance) {
                    note_flank(&near, &far, local, tolerance, (end == 0) == (side > 0), id);
                }
            }
        }
    }
    if (near.shows_floor || far.shows_floor) {
        return -1;
    }
    const ss_boundary_segment *segments = boundary->segments.items;
    if ((segments[near.id].kind & kinds) == 0 || (segments[far.id].kind & kinds) == 0) {
        return -1;
    }
    /* An open edge may move away later, and callers wait for that. */
    return segments[far.id].kind == SS_KIND_OPEN ? far.id : near.id;
}

/* `grazed` tells whether the other side of the line could fare differently. */
static ss_hit cast(const ss_boundary *boundary, ss_point from, ss_point direction, double reach,
                   int side, unsigned kinds, bool *grazed) {
    double tolerance = boundary->tolerance;
    ss_hit hit = {reach, -1};
    if (boundary->cells.count == 0) {
        return hit;
    }
    double walked =
        ss_min(reach, ss_distance(from, boundary->box.low) + 2 * ss_box_extent(boundary->box));
    cell_walk walk = begin_walk(boundary, (ss_segment){from, ss_step_from(from, direction, walked)},
                                2 * tolerance);
    double cells_per_length = ss_max(fabs(direction.x), fabs(direction.y)) / boundary->cell;
    bool origin_checked = false;
    double nearest = reach - tolerance;
    for (const ss_ints *cell = next_cell(&walk); cell != NULL; cell = next_cell(&walk)) {
        if (strip_offset(&walk) > hit.distance * cells_per_length + walk.margin) {
            break;
        }
        for (size_t i = 0; i < cell->count; i++) {
            int id = cell->items[i];
            const ss_boundary_segment *segment = &boundary->segments.items[id];
            ss_point a = ss_sub(segment->line.a, from), b = ss_sub(segment->line.b, from);
            double a_side = side * ss_cross(direction, a), b_side = side * ss_cross(direction, b);
            if (ss_min(a_side, b_side) > tolerance || ss_max(a_side, b_side) < -tolerance ||
                (segment->kind & kinds) == 0) {
                continue;
            }
            bool a_on_line = fabs(a_side) <= tolerance, b_on_line = fabs(b_side) <= tolerance;
            double a_along = ss_dot(direction, a), b_along = ss_dot(direction, b);
            double distance = a_on_line ? a_along
                              : b_on_line
                                  ? b_along
                                  : a_along + (b_along - a_along) * a_side / (a_side - b_side);
            bool crosses = (a_side > tolerance) != (b_side > tolerance);
            if (ss_min(a_along, b_along) <= tolerance && ss_max(a_along, b_along) >= -tolerance &&
                ss_segment_distance(segment->line, from) <= tolerance) {
                int blocker =
                    origin_checked ? -1 : blocker_at_origin(boundary, from, direction, side, kinds);
                origin_checked = true;
                if (blocker >= 0) {
                    *grazed = true;
                    return (ss_hit){0, blocker};
                }
            } else if (crosses && distance > 0 &&
                       (distance < nearest || (distance == nearest && id < hit.id)) &&
                       /* A glancing ray crosses a little early what its end lies on. */
                       !(isfinite(reach) &&
                         ss_segment_distance(segment->line, ss_step_from(from, direction, reach)) <=
                             tolerance)) {
                nearest = distance;
                hit = (ss_hit){distance, id};
                *grazed = a_on_line || b_on_line;
            }
        }
    }
    return hit;
}

ss_hit ss_boundary_cast_side(const ss_boundary *boundary, ss_point from, ss_point direction,
                             double reach, int side, unsigned kinds) {
    bool grazed = false;
    return cast(boundary, from, direction, reach, side, kinds, &grazed);
}

ss_hit ss_boundary_cast(const ss_boundary *boundary, ss_point from, ss_point direction,
                        double reach, unsigned kinds) {
    bool grazed = false;
    ss_hit left = cast(boundary, from, direction, reach, 1, kinds, &grazed);
    if (left.id < 0 || !grazed) {
        return left;
    }
    ss_hit right = cast(boundary, from, direction, reach, -1, kinds, &grazed);
    return right.distance > left.distance ? right : left;
}

bool ss_boundary_is_clear(const ss_boundary *boundary, ss_point from, ss_point to, unsigned kinds) {
    double length = ss_distance(from, to);
    return length <= boundary->tolerance ||
           ss_boundary_cast(boundary, from, ss_direction(from, to), length, kinds).id < 0;
}

static int compare_ids(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

static double gap_to(const ss_boundary_segment *segment, ss_segment line, ss_box reach,
                     unsigned kinds) {
    bool close = (segment->kind & kinds) != 0 &&
                 ss_box_meets(reach, ss_box_of(segment->line.a, segment->line.b));
    return close ? ss_segments_gap(segment->line, line) : INFINITY;
}

ss_code ss_boundary_near(const ss_boundary *boundary, ss_segment line, double margin,
                         unsigned kinds, ss_ints *ids) {
    ids->count = 0;
    if (boundary->cells.count == 0) {
        return SS_OK;
    }
    ss_box reach = ss_box_grown(ss_box_of(line.a, line.b), margin);
    cell_walk walk = begin_walk(boundary, line, margin);
    for (const ss_ints *cell = next_cell(&walk); cell != NULL; cell = next_cell(&walk)) {
        for (size_t i = 0; i < cell->count; i++) {
            if (gap_to(&boundary->segments.items[cell->items[i]], line, reach, kinds) <= margin) {
                SS_TRY(SS_PUSH(ids, cell->items[i]));
            }
        }
    }
    SS_SORT(ids, compare_ids);
    size_t kept = 0;
    for (size_t i = 0; i < ids->count; i++) {
        if (kept == 0 || ids->items[kept - 1] != ids->items[i]) {
            ids->items[kept++] = ids->items[i];
        }
    }
    ids->count = kept;
    return SS_OK;
}

static int first_near(const ss_boundary *boundary, ss_segment line, double margin, unsigned kinds,
                      bool spare_ends) {
    if (boundary->cells.count == 0) {
        return -1;
    }
    ss_box reach = ss_box_grown(ss_box_of(line.a, line.b), margin);
    cell_walk walk = begin_walk(boundary, line, margin);
    for (const ss_ints *cell = next_cell(&walk); cell != NULL; cell = next_cell(&walk)) {
        for (size_t i = 0; i < cell->count; i++) {
            const ss_boundary_segment *segment = &boundary->segments.items[cell->items[i]];
            double gap = gap_to(segment, line, reach, kinds);
            if (gap < margin &&
                (!spare_ends ||
                 gap + boundary->tolerance < ss_min(ss_segment_distance(segment->line, line.a),
                                                    ss_segment_distance(segment->line, line.b)))) {
                return cell->items[i];
            }
        }
    }
    return -1;
}

int ss_boundary_any_near(const ss_boundary *boundary, ss_segment line, double margin,
                         unsigned kinds) {
    return first_near(boundary, line, margin, kinds, false);
}

int ss_boundary_approached(const ss_boundary *boundary, ss_segment line, double margin) {
    return first_near(boundary, line, margin - boundary->tolerance, SS_KIND_ANY, true);
}
