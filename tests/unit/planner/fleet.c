#include "tests/unit/planner/fleet.h"

#include "tests/unit/runner.h"

/* What a log holds: a scan, or else a decision. */
typedef struct {
    size_t robot;
    bool is_scan;
    size_t scan;
    ss_decision decision;
} entry;

typedef struct {
    fleet *run;
    ss_judge judge;
    SS_ARRAY(entry) log;
    ss_error error;
} match;

#define ASSERT_FINE(game, call) ck_assert_msg((call) == SS_OK, "%s", (game)->error.detail)

fleet fleet_of(size_t count, ss_strategy_kind strategy, double scan_cost) {
    fleet run = {.settings = ss_settings_default(), .count = count};
    run.settings.strategy = strategy;
    run.settings.scan_cost = scan_cost;
    return run;
}

static ss_point start_of(const match *game, size_t robot) {
    return game->run->starts != NULL ? game->run->starts[robot] : game->judge.plan->start;
}

static ss_planner *new_planner(match *game) {
    ss_planner *planner;
    ASSERT_FINE(game, ss_planner_create(&game->run->settings, &planner, &game->error));
    for (size_t i = 0; i < game->run->count; i++) {
        ASSERT_FINE(game, ss_planner_join(planner, start_of(game, i), &game->error));
    }
    return planner;
}

static void assert_replay_agrees(match *game, size_t robot, const ss_step *expected) {
    ss_planner *planner = new_planner(game);
    for (size_t i = 0; i < game->log.count; i++) {
        const entry *logged = &game->log.items[i];
        ASSERT_FINE(game, logged->is_scan
                              ? ss_planner_add_scan(planner, logged->robot,
                                                    &game->judge.scans.items[logged->scan].scan,
                                                    &game->error)
                              : ss_planner_adopt(planner, logged->robot, &logged->decision));
    }
    ss_decision decision = {0};
    ASSERT_FINE(game, ss_planner_plan(planner, robot, &decision, &game->error));
    ck_assert_uint_eq(decision.step.path.count, expected->path.count);
    ck_assert_mem_eq(decision.step.path.items, expected->path.items,
                     expected->path.count * sizeof(ss_point));
    ss_decision_free(&decision);
    ss_planner_destroy(planner);
}

/* Cuts the path short before the barrier, reports that, and tells whether it did. */
static bool runs_into_barrier(match *game, size_t index) {
    fleet *run = game->run;
    fleet_robot *robot = &run->robots[index];
    const ss_points *path = &robot->step.path;
    for (size_t i = 1; i < path->count; i++) {
        ss_segment leg = {path->items[i - 1], path->items[i]};
        double share;
        if (ss_segments_cross(leg, run->barrier, &share)) {
            robot->here =
                ss_between(leg.a, leg.b, ss_max(0, share - 0.02 / ss_segment_length(leg)));
            ss_point at = run->reports_own_position ? robot->here : ss_between(leg.a, leg.b, share);
            ASSERT_FINE(game,
                        ss_planner_add_blocked(run->planner, index, robot->here, at, &game->error));
            run->blocked++;
            return true;
        }
    }
    return false;
}

static void take_step(match *game, size_t index, double now) {
    fleet *run = game->run;
    fleet_robot *robot = &run->robots[index];
    do {
        entry logged = {.robot = index};
        ASSERT_FINE(game, ss_planner_plan(run->planner, index, &logged.decision, &game->error));
        if (run->is_resumed) {
            assert_replay_agrees(game, index, &logged.decision.step);
        }
        ASSERT_OK(ss_planner_adopt(run->planner, index, &logged.decision));
        ASSERT_OK(SS_PUSH(&game->log, logged));
        robot->step = logged.decision.step;
        robot->waits = robot->step.action == SS_ACTION_WAIT;
        ASSERT_FINE(game, ss_judge_drive(&game->judge, robot->here, &robot->step, &game->error));
    } while (runs_into_barrier(game, index));
    for (size_t i = 1; i < robot->step.path.count; i++) {
        ASSERT_OK(SS_PUSH(&run->driven, robot->step.path.items[i - 1]));
        ASSERT_OK(SS_PUSH(&run->driven, robot->step.path.items[i]));
    }
    robot->here = robot->step.point;
    now += ss_path_length(run->settings.metric, &robot->step.path);
    run->makespan = ss_max(run->makespan, now);
    robot->due = robot->step.action == SS_ACTION_SCAN ? now + run->settings.scan_cost : INFINITY;
}

static void assert_goals_apart(const fleet *run) {
    for (size_t i = 0; i < run->count; i++) {
        for (size_t j = 0; j < i; j++) {
            const fleet_robot *a = &run->robots[i], *b = &run->robots[j];
            if (isfinite(a->due) && isfinite(b->due) && a->step.path.count > 1 &&
                b->step.path.count > 1) {
                ck_assert_double_ge(ss_distance(a->here, b->here), 2 * run->settings.robot_radius);
            }
        }
    }
}

static void report(match *game, size_t index) {
    fleet *run = game->run;
    fleet_robot *robot = &run->robots[index];
    double now = robot->due;
    if (index == 0 && run->death_after > 0 && run->scanned.count >= run->death_after) {
        robot->due = INFINITY;
        ss_planner_set_absent(run->planner, 0);
    } else {
        const ss_points *path = &robot->step.path;
        if (run->shortfall > 0 && path->count > 1) {
            ss_point before = path->items[path->count - 2];
            robot->here = ss_between(robot->here, before,
                                     ss_min(1, run->shortfall / ss_distance(robot->here, before)));
        }
        const ss_scan *scan;
        ASSERT_FINE(game, ss_judge_scan(&game->judge, robot->here, &scan, &game->error));
        ASSERT_FINE(game, ss_planner_add_scan(run->planner, index, scan, &game->error));
        ASSERT_OK(SS_PUSH(&game->log, (entry){index, true, .scan = run->scanned.count}));
        ASSERT_OK(SS_PUSH(&run->scanned, robot->here));
        ASSERT_OK(SS_PUSH(&run->overlaps, ss_planner_summary(run->planner).overlap));
        if (run->scanned.count == run->stop_after) {
            ss_planner_stop(run->planner);
        }
        take_step(game, index, now);
    }
    for (size_t i = 0; i < run->count; i++) {
        if (run->robots[i].waits) {
            take_step(game, i, now);
        }
    }
    assert_goals_apart(run);
}

void fleet_play(fleet *run, const ss_plan *plan, ss_status status) {
    match game = {.run = run};
    ss_judge_begin(&game.judge, plan, &run->settings);
    run->planner = new_planner(&game);
    for (size_t i = 0; i < run->count; i++) {
        run->robots[i].here = start_of(&game, i);
        take_step(&game, i, 0);
    }
    for (;;) {
        size_t next = 0;
        for (size_t i = 1; i < run->count; i++) {
            next = run->robots[i].due < run->robots[next].due ? i : next;
        }
        if (isinf(run->robots[next].due)) {
            break;
        }
        report(&game, next);
        ck_assert_uint_lt(run->scanned.count, 4 * ss_plan_edge_count(plan) + 20 * run->count);
    }
    run->summary = ss_planner_summary(run->planner);
    ck_assert_int_eq(run->summary.status, status);
    for (size_t i = run->death_after > 0; i < run->count; i++) {
        ck_assert_int_eq(run->robots[i].step.action, SS_ACTION_FINISH);
        ck_assert(!run->settings.return_home || ss_same(run->robots[i].here, start_of(&game, i)));
    }
    if (status == SS_STATUS_COMPLETE && run->settings.area.count == 0) {
        ASSERT_FINE(&game, ss_judge_coverage(&game.judge, &game.error));
    }
    for (size_t i = 0; i < game.log.count; i++) {
        ss_decision_free(&game.log.items[i].decision);
    }
    SS_FREE(&game.log);
    ss_judge_free(&game.judge);
}

void fleet_free(fleet *run) {
    ss_planner_destroy(run->planner);
    SS_FREE(&run->scanned);
    SS_FREE(&run->driven);
    SS_FREE(&run->overlaps);
}
