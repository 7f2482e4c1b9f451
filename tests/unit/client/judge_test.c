#include "client/sim/judge.h"

#include "proto/base/random.h"
#include "proto/geometry/plan_check.h"
#include "tests/unit/client/plans.h"

static ss_plan plan;
static ss_settings settings;
static ss_judge judge;
static ss_error error;

static void begin(const char *text) {
    plan = plan_from(text);
    settings = ss_settings_default();
    ss_judge_begin(&judge, &plan, &settings);
}

static void end(void) {
    ss_judge_free(&judge);
    ss_plan_free(&plan);
}

static void scan_at(double x, double y) {
    const ss_scan *scan = NULL;
    ASSERT_OK(ss_judge_scan(&judge, (ss_point){x, y}, &scan, &error));
}

static ss_code drive(ss_point from, ss_point to) {
    ss_point ends[] = {from, to};
    ss_step step = {.point = to, .path = {.items = ends, .count = 2}};
    return ss_judge_drive(&judge, from, &step, &error);
}

START_TEST(paths_stay_on_seen_floor) {
    begin(U_SHAPE);
    scan_at(1, 1);
    ASSERT_OK(drive((ss_point){1, 1}, (ss_point){10, 2.5}));
    ASSERT_OK(drive((ss_point){0, 2}, (ss_point){10, 2}));
    ck_assert_double_eq(judge.cost.total, 1 + 10.5 + 10);
    ck_assert_int_eq(drive((ss_point){8, 1}, (ss_point){8, 3}), SS_RULE_BROKEN);
    scan_at(8, 1);
    ASSERT_OK(drive((ss_point){8, 1}, (ss_point){8, 3}));
    ck_assert_int_eq(drive((ss_point){1, 3}, (ss_point){8, 3}), SS_RULE_BROKEN);
    ck_assert_ptr_nonnull(strstr(error.detail, "at (5, 3)"));
}
END_TEST

START_TEST(a_path_begins_at_the_robot) {
    begin(U_SHAPE);
    ss_point only = {1, 1};
    ss_step step = {.point = only, .path = {.items = &only, .count = 1}};
    ASSERT_OK(ss_judge_drive(&judge, only, &step, &error));
    ck_assert_int_eq(ss_judge_drive(&judge, (ss_point){2, 1}, &step, &error), SS_RULE_BROKEN);
}
END_TEST

START_TEST(unseen_floor_is_found) {
    begin(U_SHAPE);
    scan_at(1, 5);
    scan_at(9, 5);
    ck_assert_int_eq(ss_judge_coverage(&judge, &error), SS_RULE_BROKEN);
    ck_assert_ptr_nonnull(strstr(error.detail, "floor"));
    scan_at(1, 2);
    ASSERT_OK(ss_judge_coverage(&judge, &error));
}
END_TEST

/* The pillar shades the far end of the lower wall from either side. */
START_TEST(pieces_count_only_when_stitched) {
    begin("POLYGON((0 0, 10 0, 10 9, 0 9), (4 2, 5 1, 6 2, 5 3))");
    scan_at(0, 2.1);
    scan_at(10, 2.1);
    ck_assert_int_eq(ss_judge_coverage(&judge, &error), SS_RULE_BROKEN);
    ck_assert_ptr_nonnull(strstr(error.detail, "never seen whole"));
    settings.coverage = SS_COVERAGE_STITCHED;
    ASSERT_OK(ss_judge_coverage(&judge, &error));
}
END_TEST

static bool is_seen(ss_point point) {
    for (size_t i = 0; i < judge.scans.count; i++) {
        if (ss_ring_holds(&judge.scans.items[i].scan.outline, point)) {
            return true;
        }
    }
    return false;
}

/* Scans wherever the judge points. It must point at unseen floor, and stop only when none is left.
 */
START_TEST(the_verdict_agrees_with_sampling) {
    plan = generated(varied_recipe(_i));
    settings = ss_settings_default();
    settings.coverage = SS_COVERAGE_STITCHED;
    ss_judge_begin(&judge, &plan, &settings);
    scan_at(plan.start.x, plan.start.y);
    while (ss_judge_coverage(&judge, &error) == SS_RULE_BROKEN) {
        char *comma = NULL;
        ss_point place = {strtod(strchr(error.detail, '(') + 1, &comma), 0};
        place.y = strtod(comma + 1, NULL);
        ck_assert_msg(!is_seen(place), "%s", error.detail);
        scan_at(place.x, place.y);
    }
    ss_box box = ss_ring_box(&plan.rings.items[0]);
    ss_random random = {(uint64_t)_i};
    size_t missed = 0;
    for (int i = 0; i < 3000; i++) {
        ss_point point = {ss_between(box.low, box.high, ss_random_unit(&random)).x, 0};
        point.y = ss_between(box.low, box.high, ss_random_unit(&random)).y;
        missed += !is_seen(point) && ss_plan_holds(&plan, point);
    }
    ck_assert_uint_eq(missed, 0);
}
END_TEST

TEST_SUITE(judge) {
    tcase_add_checked_fixture(tests, NULL, end);
    tcase_add_test(tests, paths_stay_on_seen_floor);
    tcase_add_test(tests, a_path_begins_at_the_robot);
    tcase_add_test(tests, pieces_count_only_when_stitched);
    tcase_add_test(tests, unseen_floor_is_found);
    tcase_add_loop_test(tests, the_verdict_agrees_with_sampling, 0, 25);
}
