#include "server/tour/known_tour.h"

#include "client/sim/judge.h"
#include "proto/geometry/plan_check.h"
#include "tests/unit/client/plans.h"

static ss_known_tour tour_of(const ss_plan *plan, const ss_settings *settings, size_t robots) {
    ss_point starts[] = {plan->start, plan->start, plan->start};
    ss_known_tour tour = {0};
    ss_error error = {0};
    ss_code code =
        ss_plan_known_tour(settings, plan, &(ss_points){starts, robots, 0}, &tour, &error);
    ck_assert_msg(code == SS_OK, "%s", error.detail);
    return tour;
}

/* The judge allows only floor that was seen, so it gets all the scans before any path. */
static void judge_tour(const ss_plan *plan, const ss_settings *settings,
                       const ss_known_tour *tour) {
    ss_judge judge;
    ss_error error = {0};
    ss_judge_begin(&judge, plan, settings);
    for (size_t r = 0; r < tour->robots.count; r++) {
        for (size_t i = 0; i + 1 < tour->robots.items[r].steps.count; i++) {
            const ss_scan *scan;
            ASSERT_OK(
                ss_judge_scan(&judge, tour->robots.items[r].steps.items[i].point, &scan, &error));
        }
    }
    ck_assert_msg(ss_judge_coverage(&judge, &error) == SS_OK, "%s", error.detail);
    for (size_t r = 0; r < tour->robots.count; r++) {
        ss_point here = plan->start;
        for (size_t i = 0; i < tour->robots.items[r].steps.count; i++) {
            const ss_step *step = &tour->robots.items[r].steps.items[i];
            ck_assert_msg(ss_judge_drive(&judge, here, step, &error) == SS_OK, "%s", error.detail);
            here = step->point;
        }
        ck_assert(!settings->return_home || ss_same(here, plan->start));
    }
    ck_assert_int_eq(tour->status, SS_STATUS_COMPLETE);
    ck_assert_double_eq_tol(judge.cost.total, tour->cost.total, 1e-9 * tour->cost.total);
    ck_assert_double_le(tour->lower_bound, tour->makespan);
    ss_judge_free(&judge);
}

static void judge_lone_tour(const ss_plan *plan, const ss_settings *settings) {
    ss_known_tour tour = tour_of(plan, settings, 1);
    judge_tour(plan, settings, &tour);
    ss_known_tour_free(&tour);
}

START_TEST(passes_the_judge) {
    ss_recipe recipe = varied_recipe(7 * _i);
    recipe.edges = 16 + recipe.edges % 20;
    ss_plan plan = generated(recipe);
    ss_settings settings = ss_settings_default();
    settings.metric = _i % 2 == 0 ? SS_METRIC_L1 : SS_METRIC_L2;
    settings.coverage = _i % 3 == 0 ? SS_COVERAGE_STITCHED : SS_COVERAGE_WHOLE_EDGES;
    settings.return_home = _i % 4 != 3;
    settings.scan_cost = _i % 7 < 3 ? 100 : 0.1;
    ss_known_tour tour = tour_of(&plan, &settings, _i % 11 < 2 ? 2 : 1);
    judge_tour(&plan, &settings, &tour);
    ss_known_tour_free(&tour);
    ss_plan_free(&plan);
}
END_TEST

START_TEST(nears_its_bound_in_an_office_and_splits_it) {
    ss_plan plan = generated((ss_recipe){.seed = 5, .edges = 90});
    ss_settings settings = ss_settings_default();
    settings.scan_cost = 10;
    ss_known_tour alone = tour_of(&plan, &settings, 1), fleet = tour_of(&plan, &settings, 3);
    judge_tour(&plan, &settings, &fleet);
    ck_assert_double_le(alone.makespan, 1.1 * alone.lower_bound);
    ck_assert_double_le(fleet.makespan, 0.6 * alone.makespan);
    ss_known_tour_free(&alone);
    ss_known_tour_free(&fleet);
    ss_plan_free(&plan);
}
END_TEST

/* The cheapest tours that see all these walls leave some floor between the pillars unseen. */
START_TEST(sees_floor_that_the_walls_do_not_give_away) {
    ss_plan plan = plan_from("POLYGON((0 0, 20 0, 20 20, 0 20), (11 10, 11 16, 14 17), (7 11, 9 "
                             "17, 10 11), (10 5, 11 8, 13 3))");
    plan.start = (ss_point){0, 0};
    ss_settings settings = ss_settings_default();
    settings.scan_cost = _i == 0 ? 0.01 : 1000;
    judge_lone_tour(&plan, &settings);
    ss_plan_free(&plan);
}
END_TEST

/* From the start, the ray into the slit meets its far side less than the tolerance deep. */
START_TEST(enters_a_slit_that_the_start_only_grazes) {
    ss_plan plan =
        plan_from("POLYGON((0 0, 25 0, 25 -30, 25.0003 -30, 25.0003 0, 30 0, 30 1, 0 1))");
    plan.start = (ss_point){16, 0.0005};
    ss_settings settings = ss_settings_default();
    judge_lone_tour(&plan, &settings);
    ss_plan_free(&plan);
}
END_TEST

/* Two rooms, and a door that is 1 wide. */
START_TEST(keeps_its_clearance_or_says_that_it_is_blocked) {
    ss_plan plan =
        plan_from("POLYGON((0 0, 5 0, 5 2, 6 2, 6 0, 11 0, 11 5, 6 5, 6 3, 5 3, 5 5, 0 5))");
    plan.start = (ss_point){1, 1};
    ss_settings settings = ss_settings_default();
    settings.robot_radius = _i == 0 ? 0.3 : 0.6;
    ss_known_tour tour = tour_of(&plan, &settings, 1);
    ck_assert_int_eq(tour.status, _i == 0 ? SS_STATUS_COMPLETE : SS_STATUS_BLOCKED);
    for (size_t i = 0; i < tour.robots.items[0].steps.count; i++) {
        const ss_points *path = &tour.robots.items[0].steps.items[i].path;
        for (size_t p = 0; p < path->count; p++) {
            ck_assert_double_ge(ss_plan_clearance(&plan, path->items[p]),
                                settings.robot_radius - 1e-6);
        }
    }
    ss_known_tour_free(&tour);
    ss_plan_free(&plan);
}
END_TEST

/* The way to the other wing rounds the very wall that the robot touches. */
START_TEST(gets_clear_of_the_wall_that_it_starts_on) {
    ss_plan plan = plan_from(U_SHAPE);
    plan.start = (ss_point){3, 5.5};
    ss_settings settings = ss_settings_default();
    settings.robot_radius = 0.3;
    judge_lone_tour(&plan, &settings);
    ss_plan_free(&plan);
}
END_TEST

static const struct {
    ss_point corners[8];
    size_t count;
    ss_status status;
    double cost;
} areas[] = {
    /* The left wing, and the back of the right wing's wall. */
    {{{0, 0}, {7, 0}, {7, 6}, {0, 6}}, 4, SS_STATUS_COMPLETE, 8},
    /* It also reaches through that wall, to floor that the corridor up to x = 5 does not show. */
    {{{0, 0}, {5, 0}, {5, 4.9}, {8, 4.9}, {8, 5}, {5, 5}, {5, 6}, {0, 6}}, 8, SS_STATUS_BLOCKED, 8},
};

START_TEST(owes_just_the_floor_of_its_area) {
    ss_plan plan = plan_from(U_SHAPE);
    plan.start = (ss_point){1, 5};
    ss_settings settings = ss_settings_default();
    ASSERT_OK(SS_ASSIGN(&settings.area, areas[_i].corners, areas[_i].count));
    ss_known_tour tour = tour_of(&plan, &settings, 1);
    ck_assert_int_eq(tour.status, areas[_i].status);
    ck_assert_double_eq_tol(tour.makespan, areas[_i].cost, 0.1);
    ck_assert_double_le(tour.lower_bound, tour.makespan);
    ss_known_tour_free(&tour);
    ss_settings_free(&settings);
    ss_plan_free(&plan);
}
END_TEST

START_TEST(refuses_a_plan_that_takes_too_much_work) {
    ss_plan plan = generated((ss_recipe){.family = SS_FAMILY_COMBS, .seed = 1, .edges = 4800});
    ss_settings settings = ss_settings_default();
    ss_known_tour tour = {0};
    ss_error error = {0};
    ck_assert_int_eq(
        ss_plan_known_tour(&settings, &plan, &(ss_points){&plan.start, 1, 0}, &tour, &error),
        SS_LIMIT_EXCEEDED);
    ck_assert_ptr_nonnull(strstr(error.detail, "in sight of each other"));
    ss_known_tour_free(&tour);
    ss_plan_free(&plan);
}
END_TEST

START_TEST(refuses_a_start_off_the_floor) {
    ss_plan plan = plan_from(U_SHAPE);
    ss_settings settings = ss_settings_default();
    ss_known_tour tour = {0};
    ss_error error = {0};
    ss_points starts = {&(ss_point){5, 4}, 1, 0};
    ck_assert_int_eq(ss_plan_known_tour(&settings, &plan, &starts, &tour, &error), SS_INVALID_PLAN);
    ck_assert_ptr_nonnull(strstr(error.detail, "(5, 4)"));
    ss_plan_free(&plan);
}
END_TEST

TEST_SUITE(known_tour) {
    tcase_add_loop_test(tests, passes_the_judge, 0, 30);
    tcase_add_test(tests, nears_its_bound_in_an_office_and_splits_it);
    tcase_add_loop_test(tests, sees_floor_that_the_walls_do_not_give_away, 0, 2);
    tcase_add_loop_test(tests, keeps_its_clearance_or_says_that_it_is_blocked, 0, 2);
    tcase_add_test(tests, enters_a_slit_that_the_start_only_grazes);
    tcase_add_test(tests, gets_clear_of_the_wall_that_it_starts_on);
    tcase_add_loop_test(tests, owes_just_the_floor_of_its_area, 0, SS_COUNT_OF(areas));
    tcase_add_test(tests, refuses_a_plan_that_takes_too_much_work);
    tcase_add_test(tests, refuses_a_start_off_the_floor);
}
