/* A sweep from left to right. */
#include "server/tour/bound/trapezoids.h"

#include "proto/geometry/tolerance.h"

/* A wall from left to right, or upwards; a start is an upright span without length. */
typedef struct {
    ss_point from, to;
    double slope;
    int wall;           /* or -1 */
    bool floor_on_left; /* above it, or to the left of an upright one */
    /* While the sweep crosses it. */
    int above;   /* the trapezoid, or -1 */
    int ceiling; /* the span at the top of that trapezoid */
    double y;
} span;

typedef struct {
    ss_trapezoids *cut;
    SS_ARRAY(span) slanted, upright; /* both in the order of the sweep */
    size_t next_slanted, first_upright, end_upright;
    ss_ints crossed, were_crossed; /* from the bottom up */
    ss_ints closed, opened;        /* trapezoids at this x, from the bottom up */
    ss_doubles stops;
} sweep;

typedef struct {
    double x;
    ss_point *point;
} abscissa;

static int compare(double a, double b) {
    return (a > b) - (a < b);
}

static int compare_abscissas(const void *a, const void *b) {
    return compare(((const abscissa *)a)->x, ((const abscissa *)b)->x);
}

static int compare_spans(const void *first, const void *second) {
    const span *a = first, *b = second;
    return a->from.x != b->from.x   ? compare(a->from.x, b->from.x)
           : a->from.y != b->from.y ? compare(a->from.y, b->from.y)
           : a->slope != b->slope   ? compare(a->slope, b->slope)
                                    : a->wall - b->wall;
}

/* Makes nearly equal x equal, and lists the values that remain. */
static ss_code snap(sweep *run, double tolerance) {
    ss_trapezoids *cut = run->cut;
    SS_ARRAY(abscissa) all = {0};
    size_t count = 2 * cut->walls.count + cut->starts.count;
    SS_TRY(SS_RESERVE(&run->stops, count + 2));
    SS_TRY(SS_RESERVE(&all, count));
    ss_box box = ss_box_empty();
    for (; all.count < count; all.count++) {
        size_t wall = all.count / 2;
        ss_point *point = wall >= cut->walls.count ? &cut->starts.items[count - 1 - all.count]
                          : all.count % 2 == 0     ? &cut->walls.items[wall].a
                                                   : &cut->walls.items[wall].b;
        all.items[all.count] = (abscissa){point->x, point};
        box = ss_box_with(box, *point);
    }
    SS_SORT(&all, compare_abscissas);
    cut->box = ss_box_grown(box, ss_box_extent(box));
    double *stops = run->stops.items;
    stops[run->stops.count++] = cut->box.low.x;
    for (size_t i = 0; i < count; i++) {
        if (all.items[i].x > stops[run->stops.count - 1] + tolerance) {
            stops[run->stops.count++] = all.items[i].x;
        }
        all.items[i].point->x = stops[run->stops.count - 1];
    }
    stops[run->stops.count++] = cut->box.high.x;
    SS_FREE(&all);
    return SS_OK;
}

static ss_code add_span(sweep *run, ss_segment line, int wall) {
    bool forward = line.a.x < line.b.x || (line.a.x == line.b.x && line.a.y < line.b.y);
    span added = {.from = forward ? line.a : line.b,
                  .to = forward ? line.b : line.a,
                  .wall = wall,
                  .floor_on_left = forward,
                  .above = -1};
    if (line.a.x == line.b.x) {
        return SS_PUSH(&run->upright, added);
    }
    added.slope = (line.b.y - line.a.y) / (line.b.x - line.a.x);
    return SS_PUSH(&run->slanted, added);
}

static ss_code list_spans(sweep *run) {
    const ss_trapezoids *cut = run->cut;
    ss_box box = cut->box;
    SS_TRY(add_span(run, (ss_segment){box.low, {box.high.x, box.low.y}}, -1));
    SS_TRY(add_span(run, (ss_segment){box.high, {box.low.x, box.high.y}}, -1));
    for (size_t i = 0; i < cut->walls.count; i++) {
        SS_TRY(add_span(run, cut->walls.items[i], (int)i));
    }
    for (size_t i = 0; i < cut->starts.count; i++) {
        SS_TRY(add_span(run, (ss_segment){cut->starts.items[i], cut->starts.items[i]}, -1));
    }
    SS_SORT(&run->slanted, compare_spans);
    SS_SORT(&run->upright, compare_spans);
    SS_TRY(SS_RESERVE(&run->crossed, run->slanted.count));
    return SS_RESERVE(&run->were_crossed, run->slanted.count);
}

static void begin_spans(sweep *run, double x, double highest) {
    for (; run->next_slanted < run->slanted.count; run->next_slanted++) {
        span *begun = &run->slanted.items[run->next_slanted];
        if (begun->from.x != x || begun->from.y > highest) {
            return;
        }
        begun->y = begun->from.y;
        run->crossed.items[run->crossed.count++] = (int)run->next_slanted;
    }
}

/* Moves the sweep to `x`: drops the spans that end there, and merges in those that begin. */
static void advance(sweep *run, double x) {
    ss_ints old = run->crossed;
    run->crossed = run->were_crossed;
    run->were_crossed = old;
    run->crossed.count = 0;
    for (size_t i = 0; i < old.count; i++) {
        span *kept = &run->slanted.items[old.items[i]];
        kept->y = kept->to.x == x ? kept->to.y : kept->from.y + kept->slope * (x - kept->from.x);
        if (kept->to.x != x) {
            begin_spans(run, x, kept->y);
            run->crossed.items[run->crossed.count++] = old.items[i];
        }
    }
    begin_spans(run, x, INFINITY);
    run->first_upright = run->end_upright;
    while (run->end_upright < run->upright.count &&
           run->upright.items[run->end_upright].from.x == x) {
        run->end_upright++;
    }
}

static bool meets_upright(const sweep *run, double low, double high) {
    double margin = 2 * run->cut->slack;
    for (size_t i = run->first_upright; i < run->end_upright; i++) {
        const span *upright = &run->upright.items[i];
        if (upright->from.y <= high + margin && upright->to.y >= low - margin) {
            return true;
        }
    }
    return false;
}

static ss_code add_neighbour(ss_trapezoids *cut, const span *beside, bool on_left, int trapezoid) {
    if (beside->wall < 0 || beside->floor_on_left != on_left) {
        return SS_OK;
    }
    int *first = &cut->first_neighbour.items[beside->wall];
    SS_TRY(SS_PUSH(&cut->neighbours, (ss_neighbour){trapezoid, *first}));
    *first = (int)cut->neighbours.count - 1;
    return SS_OK;
}

static ss_code set_side(sweep *run, const span *bottom, int side, double x) {
    ss_trapezoid_side set = {
        .x = x, .low = bottom->y, .high = run->slanted.items[bottom->ceiling].y};
    run->cut->trapezoids.items[bottom->above].sides[side] = set;
    for (size_t i = run->first_upright; i < run->end_upright; i++) {
        const span *upright = &run->upright.items[i];
        double middle = (upright->from.y + upright->to.y) / 2;
        if (middle > set.low && middle < set.high) {
            SS_TRY(add_neighbour(run->cut, upright, side == 1, bottom->above));
        }
    }
    return side == 0 ? SS_PUSH(&run->opened, bottom->above) : SS_PUSH(&run->closed, bottom->above);
}

static ss_code close_trapezoids(sweep *run, double x) {
    run->closed.count = 0;
    const ss_ints *now = &run->crossed;
    size_t at = 0;
    for (size_t i = 0; i + 1 < run->were_crossed.count; i++) {
        span *bottom = &run->slanted.items[run->were_crossed.items[i]];
        bool goes_on = bottom->to.x != x;
        while (goes_on && now->items[at] != run->were_crossed.items[i]) {
            at++;
        }
        if (!goes_on || at + 1 == now->count || now->items[at + 1] != bottom->ceiling ||
            meets_upright(run, bottom->y, run->slanted.items[bottom->ceiling].y)) {
            SS_TRY(set_side(run, bottom, 1, x));
            bottom->above = -1;
        }
    }
    return SS_OK;
}

static ss_code open_trapezoids(sweep *run, double x) {
    ss_trapezoids *cut = run->cut;
    run->opened.count = 0;
    for (size_t i = 0; i + 1 < run->crossed.count; i++) {
        span *bottom = &run->slanted.items[run->crossed.items[i]];
        if (bottom->above < 0) {
            bottom->above = (int)cut->trapezoids.count;
            bottom->ceiling = run->crossed.items[i + 1];
            SS_TRY(SS_PUSH(&cut->trapezoids, (ss_trapezoid){0}));
            SS_TRY(set_side(run, bottom, 0, x));
            SS_TRY(add_neighbour(cut, bottom, true, bottom->above));
            SS_TRY(add_neighbour(cut, &run->slanted.items[bottom->ceiling], false, bottom->above));
        }
    }
    return SS_OK;
}

static ss_code add_portal(ss_trapezoids *cut, ss_portal portal) {
    if (portal.high <= portal.low) {
        return SS_OK;
    }
    for (int i = 0; i < 2; i++) {
        ss_trapezoid_side *side = &cut->trapezoids.items[portal.trapezoids[i]].sides[1 - i];
        if (side->portal_count++ == 0) {
            side->first_portal = (int)cut->portals.count;
        }
    }
    return SS_PUSH(&cut->portals, portal);
}

/* Adds the parts of `shared` that no upright wall covers. */
static ss_code add_portals(sweep *run, ss_portal shared) {
    for (size_t i = run->first_upright; i < run->end_upright; i++) {
        const span *upright = &run->upright.items[i];
        if (upright->wall >= 0 && upright->to.y > shared.low && upright->from.y < shared.high) {
            ss_portal below = shared;
            below.high = upright->from.y;
            SS_TRY(add_portal(run->cut, below));
            shared.low = upright->to.y;
        }
    }
    return add_portal(run->cut, shared);
}

static ss_code join_trapezoids(sweep *run) {
    for (size_t i = 0, j = 0; i < run->closed.count && j < run->opened.count;) {
        ss_portal shared = {.trapezoids = {run->closed.items[i], run->opened.items[j]}};
        ss_trapezoid_side left = run->cut->trapezoids.items[shared.trapezoids[0]].sides[1];
        ss_trapezoid_side right = run->cut->trapezoids.items[shared.trapezoids[1]].sides[0];
        shared.low = ss_max(left.low, right.low);
        shared.high = ss_min(left.high, right.high);
        SS_TRY(add_portals(run, shared));
        *(left.high < right.high ? &i : &j) += 1;
    }
    return SS_OK;
}

static ss_code run_sweep(sweep *run, double tolerance) {
    SS_TRY(snap(run, tolerance));
    SS_TRY(list_spans(run));
    for (size_t i = 0; i < run->stops.count; i++) {
        advance(run, run->stops.items[i]);
        SS_TRY(close_trapezoids(run, run->stops.items[i]));
        SS_TRY(open_trapezoids(run, run->stops.items[i]));
        SS_TRY(join_trapezoids(run));
    }
    return SS_OK;
}

ss_code ss_cut_into_trapezoids(const ss_segments *walls, const ss_points *starts, ss_frame frame,
                               double tolerance, ss_trapezoids *cut) {
    cut->slack = ss_slack(tolerance);
    for (size_t i = 0; i < walls->count; i++) {
        SS_TRY(SS_PUSH(&cut->walls, (ss_segment){ss_into_frame(frame, walls->items[i].a),
                                                 ss_into_frame(frame, walls->items[i].b)}));
        SS_TRY(SS_PUSH(&cut->first_neighbour, -1));
    }
    for (size_t i = 0; i < starts->count; i++) {
        SS_TRY(SS_PUSH(&cut->starts, ss_into_frame(frame, starts->items[i])));
    }
    sweep run = {.cut = cut};
    ss_code code = run_sweep(&run, tolerance);
    SS_FREE(&run.slanted);
    SS_FREE(&run.upright);
    SS_FREE(&run.crossed);
    SS_FREE(&run.were_crossed);
    SS_FREE(&run.closed);
    SS_FREE(&run.opened);
    SS_FREE(&run.stops);
    return code;
}

void ss_trapezoids_free(ss_trapezoids *cut) {
    SS_FREE(&cut->walls);
    SS_FREE(&cut->starts);
    SS_FREE(&cut->trapezoids);
    SS_FREE(&cut->portals);
    SS_FREE(&cut->first_neighbour);
    SS_FREE(&cut->neighbours);
}
