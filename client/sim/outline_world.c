#include "client/sim/adversary.h"
#include "client/sim/judge.h"
#include "client/sim/world.h"
#include "proto/geometry/plan_check.h"
#include "proto/geometry/tolerance.h"

typedef struct {
    ss_world base;
    ss_judge judge;
    ss_adversary adversary; /* without shafts in a fixed plan */
} outline_world;

/* A robot that stands too near to a wall may still move, as long as it comes no nearer. */
static ss_code check_clearance(const ss_judge *judge, const ss_points *path, ss_error *error) {
    const ss_plan *plan = judge->plan;
    double needed =
        ss_min(judge->settings->robot_radius, ss_min(ss_plan_clearance(plan, path->items[0]),
                                                     ss_plan_clearance(plan, plan->start)));
    for (size_t leg = 1; leg < path->count; leg++) {
        ss_segment line = {path->items[leg - 1], path->items[leg]};
        for (size_t r = 0; r < plan->rings.count; r++) {
            for (size_t i = 0; i < plan->rings.items[r].count; i++) {
                double gap = ss_segments_gap(line, ss_ring_edge(&plan->rings.items[r], i));
                if (gap < needed - ss_slack(judge->tolerance)) {
                    return ss_fail(error, SS_RULE_BROKEN, NULL,
                                   "the leg from (%.12g, %.12g) to (%.12g, %.12g) comes within %g "
                                   "of a wall, which is less than the robot's radius",
                                   line.a.x, line.a.y, line.b.x, line.b.y, gap);
                }
            }
        }
    }
    return SS_OK;
}

static ss_code drive(ss_world *base, ss_point from, const ss_step *step, ss_drive *outcome,
                     ss_error *error) {
    ss_judge *judge = &((outline_world *)base)->judge;
    SS_TRY(ss_judge_drive(judge, from, step, error));
    *outcome = (ss_drive){.position = step->point,
                          .travel = ss_path_length(judge->settings->metric, &step->path)};
    return judge->settings->robot_radius > 0 ? check_clearance(judge, &step->path, error) : SS_OK;
}

static ss_code take_scan(ss_world *base, ss_point position, const ss_step *step,
                         const ss_scan **scan, ss_error *error) {
    (void)step;
    outline_world *world = (outline_world *)base;
    const ss_settings *settings = world->judge.settings;
    if (world->adversary.shafts.count > 0) {
        SS_TRY(ss_adversary_answer(&world->adversary, position));
        base->optimum =
            ss_adversary_optimum(&world->adversary, settings->scan_cost, settings->return_home);
    }
    return ss_judge_scan(&world->judge, position, scan, error);
}

static ss_code check_coverage(ss_world *base, double *coverage, ss_error *error) {
    const ss_judge *judge = &((outline_world *)base)->judge;
    ss_code code = ss_judge_coverage(judge, error);
    *coverage = code == SS_OK ? 1 : NAN;
    /* What a robot with a body must have seen is more than the judge can tell. */
    return code == SS_RULE_BROKEN && judge->settings->robot_radius > 0 ? SS_OK : code;
}

static void destroy(ss_world *base) {
    outline_world *world = (outline_world *)base;
    ss_judge_free(&world->judge);
    ss_adversary_free(&world->adversary);
    free(world);
}

static ss_code begin(outline_world *world, const ss_plan *plan, const ss_settings *settings) {
    ss_plan_measures measures;
    SS_TRY(ss_plan_measure(plan, &measures));
    ss_judge_begin(&world->judge, plan, settings);
    double edges = (double)ss_plan_edge_count(plan);
    world->base = (ss_world){
        .drive = drive,
        .scan = take_scan,
        .check_coverage = check_coverage,
        .destroy = destroy,
        .start = plan->start,
        .home_radius = ss_slack(world->judge.tolerance),
        .step_limit = 5000 + edges * (200 + 20 * measures.longest_edge / settings->scan_cost),
        .min_edge = measures.shortest_edge,
        .min_corridor = measures.narrowest_gap};
    return SS_OK;
}

static ss_code hand_over(outline_world *made, ss_code code, ss_world **world) {
    if (code == SS_OK) {
        *world = &made->base;
    } else {
        destroy(&made->base);
    }
    return code;
}

ss_code ss_outline_world(const ss_plan *plan, const ss_settings *settings, ss_world **world) {
    outline_world *made = calloc(1, sizeof *made);
    return made == NULL ? SS_NO_MEMORY : hand_over(made, begin(made, plan, settings), world);
}

ss_code ss_adversary_world(double aspect, const ss_settings *settings, ss_world **world,
                           ss_error *error) {
    outline_world *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return SS_NO_MEMORY;
    }
    ss_code code = ss_adversary_begin(&made->adversary, aspect, settings->scan_cost, error);
    if (code == SS_OK) {
        code = begin(made, &made->adversary.plan, settings);
    }
    return hand_over(made, code, world);
}
