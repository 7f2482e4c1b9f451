/* Each test runs for `scansearch` and for `greedy`. */
#include "tests/unit/client/plans.h"
#include "tests/unit/scansearch/trial.h"

static void assert_says(const ss_error *error, const char *words) {
    ck_assert_msg(strstr(error->detail, words) != NULL, "\"%s\" lacks \"%s\"", error->detail,
                  words);
}

static void assert_refused(int strategy, const char *text, const char *cause, const char *place) {
    ss_plan plan = plan_from(text);
    plan.start = (ss_point){1, 5};
    trial run = trial_of((ss_strategy_kind)strategy, 1);
    run.settings.min_edge = 1;
    ck_assert_int_eq(play_plan(&run, &plan), SS_PREMISE_BROKEN);
    assert_says(&run.error, cause);
    assert_says(&run.error, place);
    assert_says(&run.error, "\"auto\"");
    ss_summary after = ss_planner_summary(run.planner);
    ck_assert_int_eq(after.status, SS_STATUS_EXPLORING);
    ck_assert_uint_eq(after.cost.scans, run.summary.cost.scans);
    ck_assert_uint_eq(after.progress.walls, run.summary.progress.walls);
    trial_free(&run);
    ss_plan_free(&plan);
}

START_TEST(a_slanted_wall_is_refused) {
    assert_refused(_i, "POLYGON((0 0, 10 0, 10 6, 7 5.9, 7 2, 3 2, 3 6, 0 6))", "slanted",
                   "(10, 6)");
}
END_TEST

START_TEST(a_short_edge_is_refused) {
    assert_refused(_i, "POLYGON((0 0, 10 0, 10 6, 9.5 6, 9.5 2, 3 2, 3 6, 0 6))", "\"min_edge\"",
                   "(10, 6) to (9.5, 6)");
}
END_TEST

START_TEST(a_pillar_is_refused) {
    assert_refused(_i, "POLYGON((0 0, 10 0, 10 8, 0 8), (4 4, 4 6, 6 6, 6 4))", "hole", "(6, ");
}
END_TEST

START_TEST(exactly_the_buildings_with_holes_are_refused) {
    int refused = 0;
    for (int i = 0; i < 40; i++) {
        ss_plan plan =
            generated((ss_recipe){.family = i % 2 == 0 ? SS_FAMILY_ROOMS : SS_FAMILY_RANDOM,
                                  .seed = (uint64_t)i,
                                  .aspect = i % 3 == 0 ? 1e5 : 0,
                                  .holes = true});
        trial run = trial_of((ss_strategy_kind)_i, i % 4 < 2 ? 1 : 10);
        ck_assert_int_eq(play_plan(&run, &plan), plan.rings.count > 1 ? SS_PREMISE_BROKEN : SS_OK);
        refused += plan.rings.count > 1;
        trial_free(&run);
        ss_plan_free(&plan);
    }
    ck_assert_int_gt(refused, 10);
}
END_TEST

START_TEST(a_gap_narrower_than_the_edges_is_explored) {
    ss_plan plan = plan_from("POLYGON((0 0, 10 0, 10 6, 7 6, 7 0.1, 3 0.1, 3 6, 0 6))");
    trial run = trial_of((ss_strategy_kind)_i, 5);
    run.settings.min_edge = run.settings.min_corridor = 3;
    assert_completes(&run, &plan);
    trial_free(&run);
    ss_plan_free(&plan);
}
END_TEST

static void assert_setting_refused(const ss_settings *settings, const char *pointer) {
    ss_planner *planner;
    ss_error error;
    ck_assert_int_eq(ss_planner_create(settings, &planner, &error), SS_INVALID_SETTING);
    ck_assert_str_eq(error.pointer, pointer);
    assert_says(&error, "\"auto\"");
}

/* Each setting is checked before the one above it, so they may pile up. */
START_TEST(settings_outside_the_model_are_refused) {
    ss_point corners[] = {{0, 0}, {4, 0}, {4, 4}};
    ss_points ring = {corners, 3, 3};
    ss_settings settings = trial_of((ss_strategy_kind)_i, 1).settings;
    settings.min_edge = 1;
    settings.min_overlap = 0.3;
    assert_setting_refused(&settings, "/min_overlap");
    settings.keep_out = (ss_rings){&ring, 1, 1};
    assert_setting_refused(&settings, "/keep_out");
    settings.area = ring;
    assert_setting_refused(&settings, "/area");
    settings.robot_radius = 0.2;
    assert_setting_refused(&settings, "/robot_radius");
    settings.coverage = SS_COVERAGE_STITCHED;
    assert_setting_refused(&settings, "/coverage");
    settings.sensor = (ss_sensor){SS_SENSOR_RANGES, 12, 2 * SS_PI};
    assert_setting_refused(&settings, "/sensor");
}
END_TEST

START_TEST(a_second_robot_is_refused) {
    trial run = trial_of((ss_strategy_kind)_i, 1);
    run.settings.min_edge = 1;
    ASSERT_OK(ss_planner_create(&run.settings, &run.planner, NULL));
    ASSERT_OK(ss_planner_join(run.planner, (ss_point){1, 1}, NULL));
    ck_assert_int_eq(ss_planner_join(run.planner, (ss_point){2, 1}, &run.error),
                     SS_INVALID_SETTING);
    assert_says(&run.error, "one robot");
    trial_free(&run);
}
END_TEST

START_TEST(only_scansearch_needs_min_edge) {
    trial run = trial_of((ss_strategy_kind)_i, 1);
    bool needs = _i == SS_STRATEGY_SCANSEARCH;
    ck_assert_int_eq(ss_planner_create(&run.settings, &run.planner, &run.error),
                     needs ? SS_INVALID_SETTING : SS_OK);
    ck_assert_str_eq(run.error.pointer, needs ? "/min_edge" : "");
    trial_free(&run);
}
END_TEST

TEST_SUITE(premises) {
    ADD_FOR_BOTH(a_slanted_wall_is_refused);
    ADD_FOR_BOTH(a_short_edge_is_refused);
    ADD_FOR_BOTH(a_pillar_is_refused);
    ADD_FOR_BOTH(exactly_the_buildings_with_holes_are_refused);
    ADD_FOR_BOTH(a_gap_narrower_than_the_edges_is_explored);
    ADD_FOR_BOTH(settings_outside_the_model_are_refused);
    ADD_FOR_BOTH(a_second_robot_is_refused);
    ADD_FOR_BOTH(only_scansearch_needs_min_edge);
}
