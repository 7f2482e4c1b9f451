#include "tests/unit/scansearch/trial.h"

#include "server/strategy/scansearch/bound.h"
#include "tests/unit/client/plans.h"

trial trial_of(ss_strategy_kind strategy, double scan_cost) {
    trial run = {.settings = ss_settings_default()};
    run.settings.strategy = strategy;
    run.settings.scan_cost = scan_cost;
    run.settings.min_edge = NAN;
    return run;
}

static ss_code next_step(trial *run) {
    ss_decision decision = {0};
    ss_code code = ss_planner_plan(run->planner, 0, &decision, &run->error);
    if (code == SS_OK && run->tamper != NULL) {
        run->tamper(run, &decision);
    }
    code = code == SS_OK ? ss_planner_adopt(run->planner, 0, &decision) : code;
    code = code == SS_OK ? SS_PUSH(&run->steps, decision.step) : code;
    if (code == SS_OK) {
        decision.step = (ss_step){0};
    }
    ss_decision_free(&decision);
    return code;
}

static ss_code play_world(trial *run, ss_world *world) {
    if (isnan(run->settings.min_edge)) {
        run->settings.min_edge = world->min_edge;
        run->settings.min_corridor = world->min_corridor;
    }
    SS_TRY(ss_planner_create(&run->settings, &run->planner, &run->error));
    SS_TRY(ss_planner_join(run->planner, world->start, &run->error));
    for (ss_point here = world->start; (double)run->steps.count < world->step_limit;) {
        SS_TRY(next_step(run));
        run->summary = ss_planner_summary(run->planner);
        const ss_step *step = &run->steps.items[run->steps.count - 1];
        ss_drive drive;
        SS_TRY(world->drive(world, here, step, &drive, &run->error));
        if (step->action == SS_ACTION_FINISH) {
            double coverage;
            return run->summary.status == SS_STATUS_COMPLETE
                       ? world->check_coverage(world, &coverage, &run->error)
                       : SS_OK;
        }
        if (run->obstruct != NULL && run->obstruct(run, step, &drive)) {
            here = drive.position;
            SS_TRY(ss_planner_add_blocked(run->planner, 0, here, drive.at, &run->error));
            continue;
        }
        here = run->stray != NULL && run->steps.count > 1 ? run->stray(run, step) : drive.position;
        const ss_scan *scan;
        SS_TRY(world->scan(world, here, step, &scan, &run->error));
        SS_TRY(ss_planner_add_scan(run->planner, 0, scan, &run->error));
    }
    return ss_fail(&run->error, SS_RULE_BROKEN, NULL, "no end after %zu steps", run->steps.count);
}

ss_code play_plan(trial *run, const ss_plan *plan) {
    ss_world *world;
    SS_TRY(ss_outline_world(plan, &run->settings, &world));
    ss_code code = play_world(run, world);
    world->destroy(world);
    return code;
}

ss_code play_adversary(trial *run, double aspect, double *optimum) {
    ss_world *world;
    SS_TRY(ss_adversary_world(aspect, &run->settings, &world, &run->error));
    ss_code code = play_world(run, world);
    *optimum = world->optimum;
    world->destroy(world);
    return code;
}

void assert_completes(trial *run, const ss_plan *plan) {
    ss_code code = play_plan(run, plan);
    ck_assert_msg(code == SS_OK && run->summary.status == SS_STATUS_COMPLETE,
                  "building %d: status %d after %zu steps. %s", run->building, run->summary.status,
                  run->steps.count, run->error.detail);
}

size_t count_reasons(const trial *run, const char *part) {
    size_t count = 0;
    for (size_t i = 0; i < run->steps.count; i++) {
        count += strstr(run->steps.items[i].reason, part) != NULL;
    }
    return count;
}

/* Every tour comes to face each wall. The planner's bound leaves out the very shortest walls. */
double proven_bound(const trial *run, const ss_plan *plan) {
    const ss_points *ring = &plan->rings.items[0];
    ss_box reach = {plan->start, plan->start};
    for (size_t i = 0; i < ring->count; i++) {
        ss_segment wall = ss_ring_edge(ring, i);
        double behind = ss_max(0, -ss_segment_side(wall, plan->start));
        ss_point facing = ss_left_of(ss_direction(wall.a, wall.b));
        reach = ss_box_with(reach, ss_step_from(plan->start, facing, behind));
    }
    return ss_max(run->summary.lower_bound,
                  run->settings.scan_cost + 2 * ss_travel(SS_METRIC_L1, reach.low, reach.high));
}

double paper_bound(const ss_settings *settings) {
    ss_settings capped = *settings;
    capped.min_edge = ss_min(settings->min_edge, settings->scan_cost);
    return ss_scansearch_bound(&capped);
}

void trial_free(trial *run) {
    for (size_t i = 0; i < run->steps.count; i++) {
        ss_step_free(&run->steps.items[i]);
    }
    SS_FREE(&run->steps);
    ss_planner_destroy(run->planner);
}

trial generated_trial(ss_strategy_kind strategy, int index, ss_plan *plan) {
    static const double aspects[] = {0, 0, 10, 100, 1e3, 1e4, 1e5, 1e6};
    static const double scan_costs[] = {0.05, 0.3, 1, 1, 3, 10, 100};
    ss_random random = {(uint64_t)index};
    ss_recipe recipe = {.seed = (uint64_t)index};
    /* One in six is a trap. */
    recipe.family = (ss_family)(index % 6 < 5 ? index % 6 : SS_FAMILY_COUNT + index / 6 % 5);
    recipe.edges = 8 + ss_random_below(&random, 100);
    recipe.aspect = aspects[ss_random_below(&random, SS_COUNT_OF(aspects))];
    recipe.start = (ss_start_kind)ss_random_below(&random, 3);
    recipe.mirror = ss_random_below(&random, 2) == 1;
    recipe.quarter_turns = (int)ss_random_below(&random, 4);
    *plan = generated(recipe);
    trial run = trial_of(strategy, scan_costs[ss_random_below(&random, SS_COUNT_OF(scan_costs))]);
    run.random = random;
    run.building = index;
    return run;
}
