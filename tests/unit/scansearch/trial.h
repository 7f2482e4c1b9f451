/* Plays one robot against the planner, without HTTP, and has a world judge each step. */
#ifndef SS_TEST_TRIAL_H
#define SS_TEST_TRIAL_H

#include "client/sim/world.h"
#include "proto/base/random.h"
#include "server/planner/planner.h"

typedef struct trial trial;

/* Set `settings` and perhaps the hooks; the rest is filled in. */
struct trial {
    ss_settings settings; /* a `min_edge` of NAN is replaced by the true measures */
    /* May change the decision before the planner adopts it. */
    void (*tamper)(trial *run, ss_decision *decision);
    /* Where the robot really scans when it has driven the step. */
    ss_point (*stray)(trial *run, const ss_step *step);
    /* Whether the robot is stopped on its way, and where. */
    bool (*obstruct)(trial *run, const ss_step *step, ss_drive *drive);
    const void *context; /* for the hooks */
    ss_random random;    /* likewise */
    int building;        /* its index, if it is generated */
    ss_planner *planner;
    SS_ARRAY(ss_step) steps;
    ss_summary summary;
    ss_error error;
};

trial trial_of(ss_strategy_kind strategy, double scan_cost);

/* A simple rectilinear building: every family, aspect ratio, kind of start, pose and scan cost as
 * `index` counts up. */
trial generated_trial(ss_strategy_kind strategy, int index, ss_plan *plan);

/* These play to the end, and check the coverage of a run that is called complete. */
ss_code play_plan(trial *run, const ss_plan *plan);
ss_code play_adversary(trial *run, double aspect, double *optimum);
void assert_completes(trial *run, const ss_plan *plan);

/* The steps whose reason has `part` in it. */
size_t count_reasons(const trial *run, const char *part);

/* A cost that no closed L1 tour of the plan beats. */
double proven_bound(const trial *run, const ss_plan *plan);

/* The paper's factor, and where it gives none because a > 1, that for a = 1. */
double paper_bound(const ss_settings *settings);

void trial_free(trial *run);

/* Runs the test with `_i` as SS_STRATEGY_SCANSEARCH and as SS_STRATEGY_GREEDY. */
#define ADD_FOR_BOTH(test)                                                                         \
    tcase_add_loop_test(tests, test, SS_STRATEGY_SCANSEARCH, SS_STRATEGY_GREEDY + 1)

#endif
