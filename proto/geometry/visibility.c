/* A rotational sweep. Corners that line up with the eye share one ray, and from then on the order
 * of the rays alone decides which edges face the eye, so rounding cannot open a leak between two.
 */
#include "proto/geometry/visibility.h"

#include "proto/geometry/tolerance.h"

enum {
    NONE = -1
};

/* A corner, and the edge that leaves it. */
typedef struct {
    ss_segment line;
    int next;
    int ray; /* NONE if the eye stands on the corner */
} corner;

typedef struct {
    double key;
    int corner;
} ranked;

/* An edge that faces the eye in the sectors before ray `until`. */
typedef struct {
    int edge, until;
} blocker;

typedef struct {
    ss_point eye;
    double precision; /* how far off a ray a corner may be, and still be on it */
    /* The edges that end and begin at the eye: the same one on a wall, NONE off the walls. */
    int arriving, leaving;
    SS_ARRAY(corner) corners;
    SS_ARRAY(ranked) by_angle;
    ss_ints ray_begins; /* into by_angle, with one entry past the last ray */
    ss_points rays;     /* from the eye to each ray's farthest corner */
    SS_ARRAY(blocker) active;
    SS_ARRAY(ranked) edge_on;
    ss_points *outline;
    ss_ints follows; /* for each point of the outline, the edge that it follows next, or NONE */
} sweep;

static int compare_ranked(const void *first, const void *second) {
    const ranked *a = first, *b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->corner - b->corner;
}

static ss_code list_corners(sweep *state, const ss_plan *plan) {
    SS_TRY(SS_RESERVE(&state->corners, ss_plan_edge_count(plan)));
    for (size_t r = 0; r < plan->rings.count; r++) {
        const ss_points *ring = &plan->rings.items[r];
        size_t first = state->corners.count;
        for (size_t i = 0; i < ring->count; i++) {
            int next = (int)(i + 1 == ring->count ? first : first + i + 1);
            SS_TRY(SS_PUSH(&state->corners, (corner){ss_ring_edge(ring, i), next, NONE}));
        }
    }
    return SS_OK;
}

/* Moves the eye onto a wall or corner that it all but touches. False if it is off the floor. */
static bool place_eye(sweep *state, double tolerance) {
    ss_box spot = ss_box_grown((ss_box){state->eye, state->eye}, tolerance);
    bool inside = false;
    for (size_t i = 0; i < state->corners.count; i++) {
        const corner *at = &state->corners.items[i];
        inside ^= ss_passes_east_of(at->line, state->eye);
        if (!ss_box_meets(spot, ss_box_of(at->line.a, at->line.b))) {
            continue;
        }
        if (ss_near(at->line.b, state->eye, tolerance)) {
            state->arriving = (int)i;
            state->leaving = at->next;
            state->eye = at->line.b;
            return true;
        }
        if (ss_segment_distance(at->line, state->eye) <= tolerance) {
            state->arriving = state->leaving = (int)i;
        }
    }
    if (state->leaving == NONE) {
        return inside;
    }
    ss_segment wall = state->corners.items[state->leaving].line;
    state->eye = ss_step_from(state->eye, ss_left_of(ss_direction(wall.a, wall.b)),
                              -ss_segment_side(wall, state->eye));
    return true;
}

static bool stands_on_corner(const sweep *state) {
    return state->arriving != state->leaving;
}

/* Grows with the angle from 0 to 4, beginning in a direction that walls seldom have. */
static double pseudo_angle(ss_point offset) {
    const ss_point zero = {0.8775825618903728, 0.479425538604203};
    double x = ss_dot(zero, offset), y = ss_cross(zero, offset);
    double share = y / (fabs(x) + fabs(y));
    return x < 0 ? 2 - share : y < 0 ? 4 + share : share;
}

static bool lines_up(const sweep *state, ss_point a, ss_point b) {
    double cross = ss_cross(a, b), longer = ss_max(ss_dot(a, a), ss_dot(b, b));
    return ss_dot(a, b) > 0 && cross * cross <= state->precision * state->precision * longer;
}

static ss_point offset_of(const sweep *state, int index) {
    return ss_sub(state->corners.items[index].line.a, state->eye);
}

static ss_code sort_into_rays(sweep *state) {
    for (int i = 0; i < (int)state->corners.count; i++) {
        if (!stands_on_corner(state) || i != state->leaving) {
            SS_TRY(SS_PUSH(&state->by_angle, (ranked){pseudo_angle(offset_of(state, i)), i}));
        }
    }
    SS_SORT(&state->by_angle, compare_ranked);
    for (size_t i = 0; i < state->by_angle.count; i++) {
        int index = state->by_angle.items[i].corner;
        ss_point offset = offset_of(state, index);
        ss_point *ray = i > 0 ? &state->rays.items[state->rays.count - 1] : NULL;
        if (ray == NULL || !lines_up(state, *ray, offset)) {
            SS_TRY(SS_PUSH(&state->rays, offset));
            SS_TRY(SS_PUSH(&state->ray_begins, (int)i));
        } else if (ss_dot(offset, offset) > ss_dot(*ray, *ray)) {
            *ray = offset;
        }
        state->corners.items[index].ray = (int)state->rays.count - 1;
    }
    return SS_PUSH(&state->ray_begins, (int)state->by_angle.count);
}

static int end_ray(const sweep *state, int edge) {
    return state->corners.items[state->corners.items[edge].next].ray;
}

/* How many rays lie counter-clockwise from `from` up to `to`. */
static int rays_between(const sweep *state, int from, int to) {
    return to >= from ? to - from : to - from + (int)state->rays.count;
}

/* The number of sectors in which the edge shows its floor side to the eye. */
static int sectors_faced(const sweep *state, int edge) {
    if (edge == state->arriving || edge == state->leaving) {
        return 0;
    }
    int from = state->corners.items[edge].ray, to = end_ray(state, edge);
    return ss_cross(state->rays.items[from], state->rays.items[to]) > 0
               ? rays_between(state, from, to)
               : 0;
}

/* Positive if `other` lies wholly on the floor side of `line`, negative if wholly behind it. */
static int side_of(ss_segment line, ss_segment other) {
    ss_point along = ss_sub(line.b, line.a);
    double a = ss_cross(along, ss_sub(other.a, line.a));
    double b = ss_cross(along, ss_sub(other.b, line.a));
    return (a >= 0 && b >= 0) - (a <= 0 && b <= 0);
}

/* For two edges that face the eye in one sector. They do not cross, so one has the other aside. */
static bool hides(const sweep *state, int edge, int other) {
    ss_segment first = state->corners.items[edge].line, second = state->corners.items[other].line;
    int side = side_of(second, first);
    return side != 0 ? side > 0 : side_of(first, second) < 0;
}

/* Drops the blockers that have ended by `step`, and returns the nearest of the rest. */
static blocker nearest_active(sweep *state, int step) {
    blocker nearest = {NONE, step + 1};
    size_t kept = 0;
    for (size_t i = 0; i < state->active.count; i++) {
        blocker candidate = state->active.items[i];
        if (candidate.until > step) {
            state->active.items[kept++] = candidate;
            if (nearest.edge == NONE || hides(state, candidate.edge, nearest.edge)) {
                nearest = candidate;
            }
        }
    }
    state->active.count = kept;
    return nearest;
}

/* Moves `nearest` on to the sector after `ray`, which is the sweep's step number `step`. */
static ss_code cross_ray(sweep *state, int ray, int step, blocker *nearest) {
    if (nearest->until <= step) {
        *nearest = nearest_active(state, step);
    }
    for (int i = state->ray_begins.items[ray]; i < state->ray_begins.items[ray + 1]; i++) {
        int edge = state->by_angle.items[i].corner;
        blocker fresh = {edge, step + sectors_faced(state, edge)};
        if (fresh.until > step) {
            SS_TRY(SS_PUSH(&state->active, fresh));
            if (nearest->edge == NONE || hides(state, edge, nearest->edge)) {
                *nearest = fresh;
            }
        }
    }
    return nearest->edge == NONE ? SS_INVALID_SCAN : SS_OK;
}

/* Activates the edges that face the eye in the sector before `ray`. */
static ss_code begin_before(sweep *state, int ray) {
    for (int edge = 0; edge < (int)state->corners.count; edge++) {
        int faced = sectors_faced(state, edge);
        int passed = faced > 0 ? rays_between(state, state->corners.items[edge].ray, ray) : 0;
        if (passed > 0 && passed <= faced) {
            SS_TRY(SS_PUSH(&state->active, (blocker){edge, faced - passed}));
        }
    }
    return SS_OK;
}

static ss_point point_on(const sweep *state, int edge, int ray) {
    ss_segment line = state->corners.items[edge].line;
    if (state->corners.items[edge].ray == ray) {
        return line.a;
    }
    if (end_ray(state, edge) == ray) {
        return line.b;
    }
    double a = ss_cross(ss_sub(line.a, state->eye), state->rays.items[ray]);
    double b = ss_cross(state->rays.items[ray], ss_sub(line.b, state->eye));
    return a + b > 0 ? ss_between(line.a, line.b, ss_clamp(a / (a + b), 0, 1)) : line.a;
}

/* Continues the outline at `point`; a stretch of no length before it is dropped. */
static ss_code emit(sweep *state, ss_point point, int edge) {
    size_t count = state->outline->count;
    if (count > 0 && ss_near(state->outline->items[count - 1], point, state->precision)) {
        state->outline->count = state->follows.count = count - 1;
    }
    SS_TRY(SS_PUSH(state->outline, point));
    return SS_PUSH(&state->follows, edge);
}

/* Leads the outline along `ray`, through open stretches and the walls that are seen edge-on. */
static ss_code follow_ray(sweep *state, int ray, ss_point from, ss_point to) {
    ss_point way = ss_sub(to, from);
    state->edge_on.count = 0;
    for (int i = state->ray_begins.items[ray]; i < state->ray_begins.items[ray + 1]; i++) {
        int edge = state->by_angle.items[i].corner;
        ss_segment line = state->corners.items[edge].line;
        double middle = ss_dot(ss_sub(ss_between(line.a, line.b, 0.5), from), way);
        if (end_ray(state, edge) == ray && ss_dot(ss_sub(line.b, line.a), way) > 0 && middle > 0 &&
            middle < ss_dot(way, way)) {
            SS_TRY(SS_PUSH(&state->edge_on, (ranked){middle, edge}));
        }
    }
    SS_SORT(&state->edge_on, compare_ranked);
    SS_TRY(emit(state, from, NONE));
    for (size_t i = 0; i < state->edge_on.count; i++) {
        int edge = state->edge_on.items[i].corner;
        SS_TRY(emit(state, state->corners.items[edge].line.a, edge));
        SS_TRY(emit(state, state->corners.items[edge].line.b, NONE));
    }
    return SS_OK;
}

static ss_code turn_to(sweep *state, int ray, ss_point from, int edge) {
    ss_point to = point_on(state, edge, ray);
    SS_TRY(follow_ray(state, ray, from, to));
    return emit(state, to, edge);
}

/* Sweeps `steps` sectors from ray `first`, after the edge `nearest`, or else the eye's own wall. */
static ss_code sweep_sectors(sweep *state, int first, int steps, blocker *nearest) {
    for (int step = 0; step < steps; step++) {
        int ray = (first + step) % (int)state->rays.count, before = nearest->edge;
        SS_TRY(cross_ray(state, ray, step, nearest));
        if (nearest->edge != before) {
            ss_point from = before != NONE ? point_on(state, before, ray)
                                           : state->corners.items[state->leaving].line.b;
            SS_TRY(turn_to(state, ray, from, nearest->edge));
        }
    }
    return SS_OK;
}

static ss_code sweep_full_turn(sweep *state) {
    SS_TRY(begin_before(state, 0));
    blocker nearest = nearest_active(state, -1);
    return nearest.edge == NONE ? SS_INVALID_SCAN
                                : sweep_sectors(state, 0, (int)state->rays.count, &nearest);
}

static ss_code sweep_from_wall(sweep *state) {
    const corner *arriving = &state->corners.items[state->arriving];
    int first = end_ray(state, state->leaving);
    blocker nearest = {NONE, 0};
    SS_TRY(begin_before(state, first));
    SS_TRY(sweep_sectors(state, first, rays_between(state, first, arriving->ray), &nearest));
    if (nearest.edge == NONE) {
        return SS_INVALID_SCAN;
    }
    SS_TRY(follow_ray(state, arriving->ray, point_on(state, nearest.edge, arriving->ray),
                      arriving->line.a));
    SS_TRY(emit(state, arriving->line.a, state->arriving));
    return stands_on_corner(state) ? emit(state, state->eye, state->leaving) : SS_OK;
}

static ss_code sort_out_edges(const sweep *state, double slack, ss_ints *open, ss_ints *whole) {
    for (size_t i = 0; i < state->outline->count; i++) {
        int edge = state->follows.items[i];
        if (edge == NONE) {
            SS_TRY(SS_PUSH(open, (int)i));
        } else if (whole != NULL &&
                   ss_segment_length(ss_ring_edge(state->outline, i)) >=
                       ss_segment_length(state->corners.items[edge].line) - slack) {
            SS_TRY(SS_PUSH(whole, edge));
        }
    }
    return SS_OK;
}

static ss_code look(sweep *state, const ss_plan *plan, ss_ints *open, ss_ints *whole) {
    ss_box box = ss_ring_box(&plan->rings.items[0]);
    double tolerance = ss_tolerance(box);
    state->precision = tolerance / 128 + ss_tolerance((ss_box){box.high, box.high});
    SS_TRY(list_corners(state, plan));
    if (!place_eye(state, tolerance)) {
        return SS_INVALID_SCAN;
    }
    SS_TRY(sort_into_rays(state));
    if (state->rays.count < 2) {
        return SS_INVALID_SCAN;
    }
    SS_TRY(state->leaving == NONE ? sweep_full_turn(state) : sweep_from_wall(state));
    return sort_out_edges(state, ss_slack(tolerance), open, whole);
}

ss_code ss_visibility_scan(const ss_plan *plan, ss_point position, ss_scan *scan, ss_ints *whole) {
    sweep state = {.eye = position, .arriving = NONE, .leaving = NONE, .outline = &scan->outline};
    scan->position = position;
    scan->outline.count = scan->open.count = 0;
    if (whole != NULL) {
        whole->count = 0;
    }
    ss_code code = look(&state, plan, &scan->open, whole);
    SS_FREE(&state.corners);
    SS_FREE(&state.by_angle);
    SS_FREE(&state.ray_begins);
    SS_FREE(&state.rays);
    SS_FREE(&state.active);
    SS_FREE(&state.edge_on);
    SS_FREE(&state.follows);
    return code;
}
