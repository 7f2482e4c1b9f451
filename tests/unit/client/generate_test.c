#include "client/samples/samples.h"
#include "proto/geometry/plan_check.h"
#include "tests/unit/client/plans.h"

START_TEST(a_plan_follows_its_recipe) {
    ss_recipe recipe = varied_recipe(_i);
    ss_plan plan = generated(recipe), again = generated(recipe);
    ss_plan_measures measures;
    ASSERT_OK(ss_plan_measure(&plan, &measures));
    const ss_points *outer = &plan.rings.items[0];
    ck_assert_uint_eq(ss_plan_edge_count(&plan), ss_plan_edge_count(&again));
    ck_assert_mem_eq(outer->items, again.rings.items[0].items, outer->count * sizeof(ss_point));
    ck_assert(recipe.holes || plan.rings.count == 1);
    ck_assert(measures.rectilinear == (recipe.rotation == 0));
    ck_assert((ss_plan_clearance(&plan, plan.start) > 1e-9) == (recipe.start == SS_START_INSIDE));
    if (recipe.aspect > 0) {
        ck_assert_double_eq_tol(measures.longest_edge / measures.shortest_edge / recipe.aspect, 1,
                                0.07);
    }
    ss_plan_free(&plan);
    ss_plan_free(&again);
}
END_TEST

START_TEST(size_and_scale_are_as_asked) {
    ss_plan plan =
        generated((ss_recipe){.family = (ss_family)_i, .edges = 600, .shortest_edge = 0.25});
    ss_plan_measures measures;
    ASSERT_OK(ss_plan_measure(&plan, &measures));
    ck_assert_double_eq_tol((double)ss_plan_edge_count(&plan), 600, 150);
    ck_assert_double_eq_tol(measures.shortest_edge, 0.25, 1e-9);
    ss_plan_free(&plan);
}
END_TEST

START_TEST(offices_can_have_loops) {
    ss_plan plan = generated((ss_recipe){.edges = 300, .holes = true});
    ck_assert_uint_gt(plan.rings.count, 3);
    ss_plan_free(&plan);
}
END_TEST

START_TEST(traps_are_simple_and_rectilinear) {
    ss_plan plan = generated((ss_recipe){.family = (ss_family)_i, .edges = 80});
    ss_plan_measures measures;
    ASSERT_OK(ss_plan_measure(&plan, &measures));
    ck_assert(plan.rings.count == 1 && measures.rectilinear);
    ss_plan_free(&plan);
}
END_TEST

START_TEST(every_sample_is_a_valid_plan) {
    for (const ss_sample *sample = ss_samples; sample->name != NULL; sample++) {
        ss_plan plan = {0};
        ss_error error = {0};
        ck_assert_msg(ss_sample_plan(sample, &plan, &error) == SS_OK, "%s", error.detail);
        ck_assert_ptr_eq(ss_sample_find(sample->name), sample);
        ss_plan_free(&plan);
    }
}
END_TEST

TEST_SUITE(generate) {
    tcase_add_loop_test(tests, traps_are_simple_and_rectilinear, SS_FAMILY_COUNT,
                        SS_FAMILY_AND_TRAP_COUNT);
    tcase_add_test(tests, every_sample_is_a_valid_plan);
    tcase_add_loop_test(tests, a_plan_follows_its_recipe, 0, 120);
    tcase_add_loop_test(tests, size_and_scale_are_as_asked, 0, SS_FAMILY_COUNT);
    tcase_add_test(tests, offices_can_have_loops);
}
