/* A scan tour for a building whose plan is known. */
#ifndef SS_KNOWN_TOUR_H
#define SS_KNOWN_TOUR_H

#include "proto/geometry/plan.h"
#include "proto/model/settings.h"
#include "proto/model/step.h"

#define SS_MAX_TOUR_EDGES 5000

typedef struct {
    /* A scan at the start, the other scans, and one SS_ACTION_FINISH; each with its path. */
    SS_ARRAY(ss_step) steps;
    ss_cost cost;
} ss_robot_tour;

typedef struct {
    SS_ARRAY(ss_robot_tour) robots;
    ss_status status;   /* SS_STATUS_COMPLETE, or SS_STATUS_BLOCKED if something stays unseen */
    ss_cost cost;       /* of all robots together */
    double makespan;    /* the largest cost of one robot */
    double lower_bound; /* no complete tour has a smaller makespan; 0 if this one is blocked */
} ss_known_tour;

/* `plan` is valid, and its own start is ignored: there is one robot for each of `starts`. Of the
 * settings, scan_cost, metric, coverage, return_home, robot_radius, area and keep_out count. The
 * work is bounded: SS_LIMIT_EXCEEDED if a plan needs more. `tour` starts zeroed, and is to be freed
 * even after a failure.
 */
ss_code ss_plan_known_tour(const ss_settings *settings, const ss_plan *plan,
                           const ss_points *starts, ss_known_tour *tour, ss_error *error);

void ss_known_tour_free(ss_known_tour *tour);

#endif
