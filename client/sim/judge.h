/* Judges a run with outline scans against the true plan, by geometry that the planner does not use.
 *
 *     ss_judge judge;
 *     ss_judge_begin(&judge, &plan, &settings);
 *     for each step:  ss_judge_drive(&judge, here, &step, &error);  here = step.point;
 *                     ss_judge_scan(&judge, here, &scan, &error);   unless the step is the last
 *     ss_judge_coverage(&judge, &error);  compare judge.cost;  ss_judge_free(&judge);
 *
 * A broken rule is SS_RULE_BROKEN, with the place in the error. */
#ifndef SS_JUDGE_H
#define SS_JUDGE_H

#include "client/sim/remainder.h"
#include "proto/geometry/plan.h"
#include "proto/geometry/scan.h"
#include "proto/model/settings.h"
#include "proto/model/step.h"

typedef struct {
    ss_scan scan;
    ss_patch seen;
} ss_judged_scan;

typedef struct {
    const ss_plan *plan;
    const ss_settings *settings;
    double tolerance;
    ss_cost cost; /* of all robots together */
    SS_ARRAY(ss_judged_scan) scans;
} ss_judge;

/* Both must outlive the judge. The plan may change in places that no scan has seen. */
void ss_judge_begin(ss_judge *judge, const ss_plan *plan, const ss_settings *settings);

/* Checks that the step's path leads from `from` to its point over floor seen before, and charges
 * it. */
ss_code ss_judge_drive(ss_judge *judge, ss_point from, const ss_step *step, ss_error *error);

/* Takes and charges a scan. `*scan` is the judge's own, and lasts until the next one. */
ss_code ss_judge_scan(ss_judge *judge, ss_point position, const ss_scan **scan, ss_error *error);

/* Checks that all floor was seen and, under `whole_edges`, each edge whole from one scan. */
ss_code ss_judge_coverage(const ss_judge *judge, ss_error *error);

void ss_judge_free(ss_judge *judge);

#endif
