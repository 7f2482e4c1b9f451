/* Robots that the paper does not foresee. Each test runs for `scansearch` and for `greedy`. */
#include "proto/geometry/plan_check.h"
#include "tests/unit/client/plans.h"
#include "tests/unit/scansearch/trial.h"

static ss_plan office(int seed) {
    return generated((ss_recipe){.seed = (uint64_t)seed});
}

static const ss_step *last_step(const trial *run) {
    return &run->steps.items[run->steps.count - 1];
}

START_TEST(without_return_home_the_robot_stays_at_its_last_scan) {
    ss_plan plan = office(1);
    trial run = trial_of((ss_strategy_kind)_i, 1);
    run.settings.return_home = false;
    run.settings.metric = SS_METRIC_L2;
    assert_completes(&run, &plan);
    ck_assert_uint_eq(last_step(&run)->path.count, 1);
    ck_assert(!ss_same(last_step(&run)->point, plan.start));
    trial_free(&run);
    ss_plan_free(&plan);
}
END_TEST

START_TEST(a_budget_is_kept_with_the_way_home) {
    ss_plan plan = office(2);
    trial run = trial_of((ss_strategy_kind)_i, 1);
    run.settings.budget = 30;
    ASSERT_OK(play_plan(&run, &plan));
    ck_assert_int_eq(run.summary.status, SS_STATUS_OUT_OF_BUDGET);
    ck_assert_uint_gt(run.summary.cost.scans, 1);
    ck_assert_double_le(run.summary.cost.total, 30);
    ck_assert(ss_same(last_step(&run)->point, plan.start));
    trial_free(&run);
    ss_plan_free(&plan);
}
END_TEST

static ss_point stop_short(trial *run, const ss_step *step) {
    (void)run;
    ss_point before = step->path.items[step->path.count > 1 ? step->path.count - 2 : 0];
    return ss_step_from(step->point, ss_direction(step->point, before),
                        ss_min(0.02, ss_distance(step->point, before)));
}

static ss_point stop_nearby(trial *run, const ss_step *step) {
    ss_point point = step->point;
    point.x += 0.04 * ss_random_unit(&run->random) - 0.02;
    point.y += 0.04 * ss_random_unit(&run->random) - 0.02;
    return ss_plan_holds(run->context, point) ? point : step->point;
}

START_TEST(a_robot_that_misses_by_centimetres_finishes_at_little_more_cost) {
    double exact = 0, missing = 0;
    for (int i = 0; i < 10; i++) {
        ss_plan plan = office(i);
        trial ideal = trial_of((ss_strategy_kind)_i, i % 4 < 2 ? 1 : 10), real = ideal;
        real.stray = i % 2 == 0 ? stop_short : stop_nearby;
        real.context = &plan;
        assert_completes(&ideal, &plan);
        assert_completes(&real, &plan);
        exact += ideal.summary.cost.total;
        missing += real.summary.cost.total;
        trial_free(&ideal);
        trial_free(&real);
        ss_plan_free(&plan);
    }
    ck_assert_double_le(missing, 1.5 * exact);
}
END_TEST

static ss_point never_leave(trial *run, const ss_step *step) {
    (void)run;
    return step->path.items[0];
}

START_TEST(a_robot_that_never_arrives_is_told_to_finish) {
    ss_plan plan = office(3);
    trial run = trial_of((ss_strategy_kind)_i, 1);
    run.stray = never_leave;
    ASSERT_OK(play_plan(&run, &plan));
    ck_assert_int_eq(run.summary.status, SS_STATUS_BLOCKED);
    ck_assert_uint_lt(run.steps.count, 100);
    trial_free(&run);
    ss_plan_free(&plan);
}
END_TEST

/* Something that the scanner does not see stands on x = 15, below the height in the context. */
static bool meet_barrier(trial *run, const ss_step *step, ss_drive *drive) {
    for (size_t i = 1; i < step->path.count; i++) {
        ss_point from = step->path.items[i - 1], to = step->path.items[i];
        if ((from.x < 15) == (to.x < 15)) {
            continue;
        }
        ss_point at = ss_between(from, to, (15 - from.x) / (to.x - from.x));
        if (at.y <= *(const double *)run->context) {
            *drive = (ss_drive){.position = ss_between(from, at, 0.75), .at = at};
            return true;
        }
    }
    return false;
}

static trial play_behind_barrier(int strategy, double height) {
    ss_plan plan =
        plan_from("POLYGON((0 0, 30 0, 30 9, 24 9, 24 4, 10 4, 10 9, 7 9, 7 4, 3 4, 3 9, 0 9))");
    plan.start = (ss_point){12, 1};
    trial run = trial_of((ss_strategy_kind)strategy, 1);
    run.obstruct = meet_barrier;
    run.context = &height;
    ASSERT_OK(play_plan(&run, &plan));
    ck_assert_uint_gt(run.steps.count, run.summary.cost.scans + 1);
    ck_assert(ss_same(last_step(&run)->point, plan.start));
    run.context = NULL;
    ss_plan_free(&plan);
    return run;
}

START_TEST(an_obstacle_is_driven_around) {
    trial run = play_behind_barrier(_i, 1.2);
    ck_assert_int_eq(run.summary.status, SS_STATUS_COMPLETE);
    trial_free(&run);
}
END_TEST

START_TEST(a_closed_corridor_leaves_only_what_is_behind_it) {
    trial run = play_behind_barrier(_i, 4);
    ck_assert_int_eq(run.summary.status, SS_STATUS_BLOCKED);
    /* Of the 12 walls, three belong to the wing beyond the barrier. */
    ck_assert_uint_eq(run.summary.progress.walls_whole, 9);
    trial_free(&run);
}
END_TEST

TEST_SUITE(robots) {
    ADD_FOR_BOTH(without_return_home_the_robot_stays_at_its_last_scan);
    ADD_FOR_BOTH(a_budget_is_kept_with_the_way_home);
    ADD_FOR_BOTH(a_robot_that_misses_by_centimetres_finishes_at_little_more_cost);
    ADD_FOR_BOTH(a_robot_that_never_arrives_is_told_to_finish);
    ADD_FOR_BOTH(an_obstacle_is_driven_around);
    ADD_FOR_BOTH(a_closed_corridor_leaves_only_what_is_behind_it);
}
