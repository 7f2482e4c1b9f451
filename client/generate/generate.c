#include "client/generate/generate.h"

#include "client/generate/sketch.h"
#include "proto/geometry/plan_check.h"

const char *const ss_family_names[] = {
    "rooms",        "combs",          "staircases", "spirals",     "random", "trap-extensions",
    "trap-corners", "trap-overshoot", "trap-turns", "trap-niches", NULL};

static ss_code (*const draw_family[SS_FAMILY_AND_TRAP_COUNT])(ss_sketch *sketch) = {
    [SS_FAMILY_ROOMS] = ss_sketch_rooms,          [SS_FAMILY_COMBS] = ss_sketch_comb,
    [SS_FAMILY_STAIRCASES] = ss_sketch_staircase, [SS_FAMILY_SPIRALS] = ss_sketch_spiral,
    [SS_FAMILY_RANDOM] = ss_sketch_random,        [SS_TRAP_EXTENSIONS] = ss_sketch_trap_extensions,
    [SS_TRAP_CORNERS] = ss_sketch_trap_corners,   [SS_TRAP_OVERSHOOT] = ss_sketch_trap_overshoot,
    [SS_TRAP_TURNS] = ss_sketch_trap_turns,       [SS_TRAP_NICHES] = ss_sketch_trap_niches,
};

/* Off the middle of a wall by less than the narrowest gap, no other wall can be in the way. */
static ss_point inner_point(const ss_plan *plan, ss_segment wall, double gap, ss_random *random) {
    ss_box box = ss_ring_box(&plan->rings.items[0]);
    for (int tries = 0; tries < 100; tries++) {
        double across = ss_random_unit(random), up = ss_random_unit(random);
        ss_point point = {ss_between(box.low, box.high, across).x,
                          ss_between(box.low, box.high, up).y};
        if (ss_plan_holds(plan, point) && ss_plan_clearance(plan, point) >= 4 * gap) {
            return point;
        }
    }
    return ss_step_from(ss_between(wall.a, wall.b, 0.5), ss_left_of(ss_direction(wall.a, wall.b)),
                        gap / 2);
}

static ss_point place_start(const ss_plan *plan, ss_start_kind kind, double gap,
                            ss_random *random) {
    const ss_points *ring = &plan->rings.items[0];
    ss_segment wall = ss_ring_edge(ring, ss_random_below(random, ring->count));
    switch (kind) {
    case SS_START_ON_CORNER:
        return wall.a;
    case SS_START_ON_WALL:
        return ss_between(wall.a, wall.b, (double)(1 + ss_random_below(random, 7)) / 8);
    default:
        return inner_point(plan, wall, gap, random);
    }
}

static ss_point placed(const ss_recipe *recipe, double per_unit, ss_point point) {
    point = (ss_point){(recipe->mirror ? -point.x : point.x) / per_unit, point.y / per_unit};
    for (int turn = 0; turn < (recipe->quarter_turns & 3); turn++) {
        point = ss_left_of(point);
    }
    point = ss_add(ss_scale(point, cos(recipe->rotation)),
                   ss_scale(ss_left_of(point), sin(recipe->rotation)));
    return ss_add(point, (ss_point){0, 0}); /* no negative zeroes */
}

static ss_code build(const ss_recipe *recipe, ss_sketch *sketch, ss_plan *plan) {
    SS_TRY(draw_family[recipe->family](sketch));
    SS_TRY(ss_sketch_trace(sketch, &plan->rings));
    if (recipe->aspect > 0) {
        SS_TRY(ss_stretch_to_aspect(&plan->rings, recipe->aspect, &sketch->random));
        sketch->per_unit = 1;
        sketch->start.x = NAN;
    }
    ss_plan_measures measures;
    SS_TRY(ss_plan_measure(plan, &measures));
    if (isnan(sketch->start.x) || recipe->start != SS_START_INSIDE) {
        sketch->start = place_start(plan, recipe->start, measures.narrowest_gap, &sketch->random);
    }
    double per_unit = recipe->shortest_edge > 0 ? measures.shortest_edge / recipe->shortest_edge
                                                : sketch->per_unit;
    plan->start = placed(recipe, per_unit, sketch->start);
    for (size_t r = 0; r < plan->rings.count; r++) {
        ss_points *ring = &plan->rings.items[r];
        for (size_t i = 0; i < ring->count; i++) {
            ring->items[i] = placed(recipe, per_unit, ring->items[i]);
        }
    }
    return SS_OK;
}

ss_code ss_generate(const ss_recipe *recipe, ss_plan *plan, ss_error *error) {
    if (recipe->edges > SS_MAX_GENERATED_EDGES || !(recipe->aspect <= SS_MAX_ASPECT)) {
        return ss_fail(error, SS_LIMIT_EXCEEDED, NULL,
                       "a generated plan has at most %d edges and an aspect ratio of %g",
                       SS_MAX_GENERATED_EDGES, SS_MAX_ASPECT);
    }
    ss_sketch sketch = {.random = {recipe->seed},
                        .edges = recipe->edges > 0 ? (int)recipe->edges : 60,
                        .holes = recipe->holes,
                        .per_unit = 1,
                        .start = {NAN, NAN}};
    ss_code code = build(recipe, &sketch, plan);
    SS_FREE(&sketch.strokes);
    return code == SS_OK ? ss_plan_normalize(plan, error) : code;
}
