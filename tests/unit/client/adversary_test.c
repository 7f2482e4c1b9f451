#include "client/sim/adversary.h"

#include "client/sim/judge.h"
#include "proto/base/random.h"
#include "proto/geometry/plan_check.h"
#include "proto/geometry/visibility.h"
#include "tests/unit/client/plans.h"

static const struct {
    double aspect;
    size_t shafts;
} cases[] = {{10, 1}, {100, 3}, {1e3, 5}, {1e4, 8}, {1e5, 10}, {1e6, 12}};

/* In any shaft, at any depth, and often on a wall, an extension or a ledge. */
static ss_point any_place(const ss_adversary *adversary, ss_random *random) {
    size_t count = adversary->shafts.count;
    size_t level = ss_random_below(random, 2) == 0 ? count - 1 : ss_random_below(random, count);
    ss_shaft shaft = adversary->shafts.items[level];
    double across = (double)ss_random_below(random, 7) / 6;
    double down = (double)ss_random_below(random, 5) / 4;
    ss_point place = {shaft.left + across * (shaft.right - shaft.left), 1 - down * shaft.depth};
    return ss_scale(place, adversary->unit);
}

static void assert_same_view(const ss_plan *plan, const ss_scan *before, double tolerance) {
    ss_scan now = {0};
    ASSERT_OK(ss_visibility_scan(plan, before->position, &now, NULL));
    ck_assert_uint_eq(now.outline.count, before->outline.count);
    ck_assert_uint_eq(now.open.count, before->open.count);
    for (size_t i = 0; i < now.outline.count; i++) {
        ck_assert(ss_ring_distance(&before->outline, now.outline.items[i]) <= tolerance);
    }
    ss_scan_free(&now);
}

START_TEST(no_scan_is_ever_contradicted) {
    double aspect = cases[_i % 6].aspect;
    ss_settings settings = ss_settings_default();
    ss_adversary adversary;
    ss_judge judge;
    ss_random random = {(uint64_t)_i};
    ASSERT_OK(ss_adversary_begin(&adversary, aspect, 1, NULL));
    ss_judge_begin(&judge, &adversary.plan, &settings);
    for (ss_point at = adversary.plan.start; ss_judge_coverage(&judge, NULL) != SS_OK;
         at = any_place(&adversary, &random)) {
        const ss_scan *scan = NULL;
        ASSERT_OK(ss_adversary_answer(&adversary, at));
        ASSERT_OK(ss_judge_scan(&judge, at, &scan, NULL));
    }
    ck_assert_uint_eq(adversary.shafts.count, 1 + cases[_i % 6].shafts);
    ck_assert_uint_gt(judge.cost.scans, cases[_i % 6].shafts);
    for (size_t i = 0; i < judge.scans.count; i++) {
        assert_same_view(&adversary.plan, &judge.scans.items[i].scan, judge.tolerance);
    }
    ss_plan_measures measures;
    ASSERT_OK(ss_plan_measure(&adversary.plan, &measures));
    ck_assert_double_eq(measures.shortest_edge, adversary.unit);
    ck_assert_double_eq(measures.narrowest_gap, adversary.unit);
    ck_assert_double_eq(measures.longest_edge, aspect * adversary.unit);
    ss_judge_free(&judge);

    /* The optimum: from the start to above the lowest shaft. */
    const ss_scan *scan = NULL;
    ss_point above = {adversary.shafts.items[adversary.shafts.count - 1].left * adversary.unit,
                      adversary.plan.start.y};
    ss_judge_begin(&judge, &adversary.plan, &settings);
    ASSERT_OK(ss_judge_scan(&judge, above, &scan, NULL));
    ASSERT_OK(ss_judge_coverage(&judge, NULL));
    ck_assert_double_eq_tol(ss_adversary_optimum(&adversary, 1, true),
                            2 + 2 * ss_distance(above, adversary.plan.start), 2.1 * adversary.unit);
    ss_judge_free(&judge);
    ss_adversary_free(&adversary);
}
END_TEST

TEST_SUITE(adversary) {
    tcase_add_loop_test(tests, no_scan_is_ever_contradicted, 0, 30);
}
