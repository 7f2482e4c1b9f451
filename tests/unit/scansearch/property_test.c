/* Generated buildings. SS_PROPERTY_RUNS sets how many each test plays. */
#include <stdio.h>

#include "tests/unit/client/plans.h"
#include "tests/unit/scansearch/trial.h"

static int run_count(void) {
    const char *given = getenv("SS_PROPERTY_RUNS");
    return given != NULL ? (int)strtol(given, NULL, 10) : 150;
}

START_TEST(scansearch_finishes_within_its_bound_and_by_its_cases) {
    size_t steps = 0, outside_cases = 0;
    double worst = 0;
    for (int i = 0; i < run_count(); i++) {
        ss_plan plan;
        trial run = generated_trial(SS_STRATEGY_SCANSEARCH, i, &plan);
        assert_completes(&run, &plan);
        double ratio = run.summary.cost.total / proven_bound(&run, &plan);
        ck_assert_msg(ratio <= paper_bound(&run.settings), "building %d: %g", i, ratio);
        worst = ss_max(worst, ratio);
        steps += run.steps.count;
        outside_cases += count_reasons(&run, "safety_net");
        trial_free(&run);
        ss_plan_free(&plan);
    }
    printf("%d buildings, %zu steps, %zu by the safety net, at worst %.2f times the lower bound\n",
           run_count(), steps, outside_cases, worst);
    ck_assert_uint_lt(100 * outside_cases, steps);
}
END_TEST

START_TEST(greedy_finishes_and_scans_on_its_extensions) {
    for (int i = 0; i < run_count(); i++) {
        ss_plan plan;
        trial run = generated_trial(SS_STRATEGY_GREEDY, i, &plan);
        assert_completes(&run, &plan);
        for (size_t k = 1; k + 1 < run.steps.count; k++) {
            const ss_step *step = &run.steps.items[k];
            if (strncmp(step->reason, "safety_net", strlen("safety_net")) != 0) {
                ck_assert_str_eq(step->reason, "extension");
                ck_assert_double_le(ss_segment_distance(step->extension, step->point), 1e-5);
            }
        }
        trial_free(&run);
        ss_plan_free(&plan);
    }
}
END_TEST

/* As in a national grid, and with coordinates that are not exact in binary. */
START_TEST(scansearch_finishes_far_from_the_origin) {
    const ss_point origin = {451234.567, 5411987.654};
    for (int i = 0; i < run_count() / 5; i++) {
        ss_plan plan =
            generated((ss_recipe){.family = (ss_family)(i % SS_FAMILY_COUNT), .seed = (uint64_t)i});
        ss_points *ring = &plan.rings.items[0];
        for (size_t k = 0; k < ring->count; k++) {
            ring->items[k] = ss_step_from(origin, ring->items[k], 1.1);
        }
        plan.start = ss_step_from(origin, plan.start, 1.1);
        trial run = trial_of(SS_STRATEGY_SCANSEARCH, i % 2 == 0 ? 1 : 10);
        assert_completes(&run, &plan);
        trial_free(&run);
        ss_plan_free(&plan);
    }
}
END_TEST

/* Replaces one number of the memo, another at each step. */
static void damage_memo(trial *run, ss_decision *decision) {
    static const double junk[] = {0, 1, -1, 2.5, 4, 7, 1e9, -1e300, 1e300};
    ss_doubles *memo = &decision->memo;
    if (memo->count > 0) {
        memo->items[ss_random_below(&run->random, memo->count)] =
            junk[ss_random_below(&run->random, SS_COUNT_OF(junk))];
    }
}

START_TEST(a_damaged_memo_does_no_harm) {
    for (int i = 0; i < run_count() / 2; i++) {
        ss_plan plan;
        trial run = generated_trial(SS_STRATEGY_SCANSEARCH, i, &plan);
        run.tamper = damage_memo;
        assert_completes(&run, &plan);
        trial_free(&run);
        ss_plan_free(&plan);
    }
}
END_TEST

TEST_SUITE(properties) {
    tcase_set_timeout(tests, 300 + run_count());
    tcase_add_test(tests, scansearch_finishes_within_its_bound_and_by_its_cases);
    tcase_add_test(tests, greedy_finishes_and_scans_on_its_extensions);
    tcase_add_test(tests, scansearch_finishes_far_from_the_origin);
    tcase_add_test(tests, a_damaged_memo_does_no_harm);
}
