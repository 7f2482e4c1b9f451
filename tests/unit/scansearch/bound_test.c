#include "server/strategy/scansearch/bound.h"
#include "tests/unit/client/plans.h"
#include "tests/unit/scansearch/trial.h"

/* The paper's Table 3. It misprints the row for 0.9 as 53.2294. */
static const double table_3[][2] = {
    {1, 55.2294},    {0.9, 53.4979},  {0.8, 51.8168},  {0.7, 50.2083},   {0.6, 50.0294},
    {0.5, 50.0000},  {0.4, 50.1917},  {0.3, 50.7399},  {0.2, 51.9499},   {0.1, 54.8000},
    {1e-2, 67.0336}, {1e-3, 80.2148}, {1e-4, 93.4919}, {1e-5, 106.7785}, {1e-6, 120.0661},
};

static ss_settings settings_with(double min_edge, double scan_cost) {
    ss_settings settings = trial_of(SS_STRATEGY_SCANSEARCH, scan_cost).settings;
    settings.min_edge = min_edge;
    return settings;
}

START_TEST(the_bound_matches_table_3) {
    for (size_t row = 0; row < SS_COUNT_OF(table_3); row++) {
        ss_settings settings = settings_with(8 * table_3[row][0], 8);
        ck_assert_double_eq_tol(ss_scansearch_bound(&settings), table_3[row][1], 1e-4);
    }
}
END_TEST

START_TEST(the_smaller_of_edge_and_corridor_counts) {
    ss_settings settings = settings_with(0.5, 1);
    settings.min_corridor = 0.1;
    ck_assert_double_eq_tol(ss_scansearch_bound(&settings), 54.8, 1e-4);
    settings.min_corridor = 3;
    ck_assert_double_eq_tol(ss_scansearch_bound(&settings), 50, 1e-4);
}
END_TEST

START_TEST(no_bound_is_given_outside_the_theorem) {
    ss_settings long_edges = settings_with(1.01, 1), open = settings_with(1, 1), l2 = open;
    open.return_home = false;
    l2.metric = SS_METRIC_L2;
    ck_assert_double_eq(ss_scansearch_bound(&long_edges), 0);
    ck_assert_double_eq(ss_scansearch_bound(&open), 0);
    ck_assert_double_eq(ss_scansearch_bound(&l2), 0);
}
END_TEST

START_TEST(only_a_scansearch_session_reports_the_bound) {
    ss_plan plan = plan_from(U_SHAPE);
    trial run = trial_of(_i == 0 ? SS_STRATEGY_SCANSEARCH : SS_STRATEGY_GREEDY, 2);
    run.settings.min_edge = 1;
    assert_completes(&run, &plan);
    ck_assert_double_eq_tol(run.summary.competitive_bound, _i == 0 ? 50 : 0, 1e-9);
    trial_free(&run);
    ss_plan_free(&plan);
}
END_TEST

/* The adversary sinks a shaft for each factor of 3, and each scan uncovers at most one. */
START_TEST(scans_under_the_adversary_grow_as_the_logarithm) {
    ss_strategy_kind strategy = _i == 0 ? SS_STRATEGY_SCANSEARCH : SS_STRATEGY_AUTO;
    for (int decades = 1; decades <= 6; decades++) {
        double aspect = pow(10, decades), shafts = log(aspect) / log(3), optimum;
        trial run = trial_of(strategy, 1);
        ASSERT_OK(play_adversary(&run, aspect, &optimum));
        ck_assert_int_eq(run.summary.status, SS_STATUS_COMPLETE);
        ck_assert_double_ge((double)run.summary.cost.scans, shafts - 1);
        ck_assert_double_le((double)run.summary.cost.scans, 2 * shafts + 2);
        ck_assert_double_le(run.summary.cost.total, paper_bound(&run.settings) * optimum);
        trial_free(&run);
    }
}
END_TEST

static size_t scans_on_tiny_steps(ss_strategy_kind strategy, size_t edges) {
    ss_plan plan = generated((ss_recipe){.family = SS_TRAP_EXTENSIONS, .edges = edges});
    trial run = trial_of(strategy, 1);
    assert_completes(&run, &plan);
    size_t scans = run.summary.cost.scans;
    trial_free(&run);
    ss_plan_free(&plan);
    return scans;
}

START_TEST(greedy_pays_for_each_extension_and_scansearch_does_not) {
    ck_assert_uint_ge(scans_on_tiny_steps(SS_STRATEGY_GREEDY, 300), 140);
    ck_assert_uint_eq(scans_on_tiny_steps(SS_STRATEGY_SCANSEARCH, 300), 2);
}
END_TEST

TEST_SUITE(bound) {
    tcase_add_test(tests, the_bound_matches_table_3);
    tcase_add_test(tests, the_smaller_of_edge_and_corridor_counts);
    tcase_add_test(tests, no_bound_is_given_outside_the_theorem);
    tcase_add_loop_test(tests, only_a_scansearch_session_reports_the_bound, 0, 2);
    tcase_add_loop_test(tests, scans_under_the_adversary_grow_as_the_logarithm, 0, 2);
    tcase_add_test(tests, greedy_pays_for_each_extension_and_scansearch_does_not);
}
