#include "server/planner/state.h"
#include "server/strategy/scansearch/hand_over.h"
#include "tests/unit/client/plans.h"
#include "tests/unit/scansearch/trial.h"

static ss_code choose_greedily(const ss_situation *situation, ss_goal *goal, ss_error *error) {
    SS_TRY(ss_strategy_greedy.choose(situation, goal, error));
    goal->memo.count = 0; /* it would pass for SCANSEARCH's own */
    return SS_OK;
}

static ss_code guard_greedy(const ss_situation *situation, ss_goal *goal, ss_error *error) {
    return ss_choose_guarded(&(ss_strategy){.choose = choose_greedily}, situation, goal, error);
}

static ss_code guard_frontier(const ss_situation *situation, ss_goal *goal, ss_error *error) {
    return ss_choose_guarded(&ss_strategy_frontier, situation, goal, error);
}

static void swap_strategy(trial *run, ss_decision *decision) {
    (void)decision;
    run->planner->strategy = run->context;
}

/* One favourite wastes many small steps, the other a single long one. */
START_TEST(a_favourite_in_a_trap_is_relieved_in_time) {
    ss_plan plan = generated(
        (ss_recipe){.family = _i == 0 ? SS_TRAP_EXTENSIONS : SS_TRAP_OVERSHOOT, .edges = 300});
    trial alone = trial_of(_i == 0 ? SS_STRATEGY_GREEDY : SS_STRATEGY_FRONTIER, 1);
    trial guarded = trial_of(SS_STRATEGY_AUTO, 1);
    const ss_strategy strategy = {.choose = _i == 0 ? guard_greedy : guard_frontier};
    guarded.tamper = swap_strategy;
    guarded.context = &strategy;
    assert_completes(&alone, &plan);
    assert_completes(&guarded, &plan);
    double bound = proven_bound(&guarded, &plan);
    ck_assert_uint_gt(count_reasons(&guarded, "hand_over.A."), 0);
    ck_assert_double_gt(alone.summary.cost.total, 4 * SS_HAND_OVER_FACTOR * bound);
    ck_assert_double_le(guarded.summary.cost.total, (SS_HAND_OVER_FACTOR + 2) * bound);
    trial_free(&alone);
    trial_free(&guarded);
    ss_plan_free(&plan);
}
END_TEST

#define WASTE 1e7

/* Charges the robot for a long detour on the step whose number is the context. */
static void waste_travel(trial *run, ss_decision *decision) {
    (void)decision;
    if (run->steps.count == *(const size_t *)run->context) {
        run->planner->robots.items[0].travel += WASTE;
    }
}

static double cost_from(const trial *run, size_t first) {
    double cost = 0;
    for (size_t i = first; i < run->steps.count; i++) {
        cost += ss_path_length(SS_METRIC_L1, &run->steps.items[i].path) +
                (i + 1 < run->steps.count ? run->settings.scan_cost : 0);
    }
    return cost;
}

START_TEST(scansearch_finishes_what_auto_began_within_its_bound) {
    size_t handed_over = 0;
    for (int i = 0; i < 60; i++) {
        ss_plan plan;
        trial run = generated_trial(SS_STRATEGY_AUTO, i, &plan);
        size_t last = (size_t)i % 7;
        run.tamper = waste_travel;
        run.context = &last;
        assert_completes(&run, &plan);
        if (run.steps.count > last + 2) {
            handed_over++;
            ck_assert_uint_ge(count_reasons(&run, "hand_over."), run.steps.count - last - 2);
            ck_assert_double_le(cost_from(&run, last + 1),
                                paper_bound(&run.settings) * proven_bound(&run, &plan));
        }
        trial_free(&run);
        ss_plan_free(&plan);
    }
    ck_assert_uint_gt(handed_over, 30);
}
END_TEST

START_TEST(an_ordinary_tour_is_left_alone) {
    static const double scan_costs[] = {0.01, 1, 1000};
    for (int i = 0; i < 12; i++) {
        ss_plan plan = generated((ss_recipe){.seed = (uint64_t)i});
        trial run = trial_of(SS_STRATEGY_AUTO, scan_costs[i % 3]);
        assert_completes(&run, &plan);
        ck_assert_uint_eq(count_reasons(&run, "hand_over."), 0);
        trial_free(&run);
        ss_plan_free(&plan);
    }
}
END_TEST

/* The flaw is near the start, and a row of rooms is left after it. */
#define ROOMS                                                                                      \
    "60 0, 60 9, 57 9, 57 6, 50 6, 50 9, 47 9, 47 6, 40 6, 40 9, 37 9, 37 6, 30 6, 30 9, 27 9, "   \
    "27 6, 0 6"

static const char *const flawed_buildings[] = {
    "POLYGON((1 0, " ROOMS "))",
    "POLYGON((0 0.5, 3 0.5, 3 0, " ROOMS "))",
    "POLYGON((0 0, " ROOMS "), (4 2, 4 3, 5 3, 5 2))",
};

START_TEST(auto_carries_on_once_a_premise_is_broken) {
    ss_plan plan = plan_from(flawed_buildings[_i]);
    plan.start = (ss_point){4, 2};
    trial run = trial_of(SS_STRATEGY_AUTO, 1);
    run.settings.min_edge = 1;
    run.tamper = waste_travel;
    run.context = &(size_t){0};
    assert_completes(&run, &plan);
    ck_assert_uint_lt(count_reasons(&run, "hand_over."), run.steps.count - 2);
    ck_assert_ptr_null(strstr(run.steps.items[run.steps.count - 2].reason, "hand_over."));
    trial_free(&run);
    ss_plan_free(&plan);
}
END_TEST

START_TEST(there_is_no_hand_over_where_scansearch_is_not_defined) {
    ss_plan plan = generated((ss_recipe){0});
    trial run = trial_of(SS_STRATEGY_AUTO, 1);
    run.settings.min_edge = _i == 0 ? 0 : NAN;
    run.settings.coverage = _i == 1 ? SS_COVERAGE_STITCHED : SS_COVERAGE_WHOLE_EDGES;
    run.tamper = waste_travel;
    run.context = &(size_t){0};
    assert_completes(&run, &plan);
    ck_assert_uint_gt(run.steps.count, 2);
    ck_assert_uint_eq(count_reasons(&run, "hand_over."), 0);
    trial_free(&run);
    ss_plan_free(&plan);
}
END_TEST

TEST_SUITE(hand_over) {
    tcase_add_loop_test(tests, a_favourite_in_a_trap_is_relieved_in_time, 0, 2);
    tcase_add_test(tests, scansearch_finishes_what_auto_began_within_its_bound);
    tcase_add_test(tests, an_ordinary_tour_is_left_alone);
    tcase_add_loop_test(tests, auto_carries_on_once_a_premise_is_broken, 0,
                        SS_COUNT_OF(flawed_buildings));
    tcase_add_loop_test(tests, there_is_no_hand_over_where_scansearch_is_not_defined, 0, 2);
}
