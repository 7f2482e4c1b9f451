/* One exploration: a map, its robots and a strategy. Knows nothing of HTTP, JSON, SQL or clocks.
 *
 * Its state follows from the reports added and the decisions adopted, so replaying a log through
 * ss_planner_add_* and ss_planner_adopt restores it without planning. A refused report changes
 * nothing. After SS_NO_MEMORY or SS_INTERNAL, destroy the planner and replay. One thread at a time.
 */
#ifndef SS_PLANNER_H
#define SS_PLANNER_H

#include "proto/geometry/plan.h"
#include "proto/geometry/scan.h"
#include "proto/model/drawing.h"
#include "proto/model/settings.h"
#include "proto/model/step.h"

typedef struct ss_planner ss_planner;

/* A step with all that must be stored beside it. */
typedef struct {
    ss_step step;
    ss_status status;   /* of the whole exploration */
    double lower_bound; /* 0 if none is known */
    ss_doubles memo;    /* the strategy's finite notes for its next step; any content is safe */
} ss_decision;

typedef struct {
    ss_status status;
    ss_cost cost;    /* of all robots together */
    double makespan; /* the largest cost of one robot */
    double lower_bound;
    double competitive_bound; /* the paper's factor for these settings; 0 if it gives none */
    double overlap;           /* the share of the last scan's walls that had been seen before */
    ss_progress progress;
} ss_summary;

/* Copies the settings, and refuses combinations that make no sense. */
ss_code ss_planner_create(const ss_settings *settings, ss_planner **planner, ss_error *error);
void ss_planner_destroy(ss_planner *planner);

/* Robots are numbered from 0 in the order in which they join. Plan each one's first step next. */
ss_code ss_planner_join(ss_planner *planner, ss_point start, ss_error *error);

/* An absent robot (it left, or its lease ran out) holds no work. A report makes it present. */
void ss_planner_set_absent(ss_planner *planner, size_t robot);

/* Both answer the robot's pending step. */
ss_code ss_planner_add_scan(ss_planner *planner, size_t robot, const ss_scan *scan,
                            ss_error *error);
ss_code ss_planner_add_blocked(ss_planner *planner, size_t robot, ss_point position, ss_point at,
                               ss_error *error);

/* Every step planned from now on leads home. */
void ss_planner_stop(ss_planner *planner);

/* Chooses a step for a robot that has none pending, or is waiting. Changes only caches. `decision`
 * starts zeroed, and is to be freed even after a failure. */
ss_code ss_planner_plan(ss_planner *planner, size_t robot, ss_decision *decision, ss_error *error);

/* Makes the decision's step the robot's pending one, and charges its path. */
ss_code ss_planner_adopt(ss_planner *planner, size_t robot, const ss_decision *decision);

ss_summary ss_planner_summary(const ss_planner *planner);
ss_cost ss_planner_robot_cost(const ss_planner *planner, size_t robot);

/* The results start zeroed, and are to be freed even after a failure. */
ss_code ss_planner_draw(const ss_planner *planner, ss_drawing *drawing);
ss_code ss_planner_rasterize(const ss_planner *planner, ss_raster *raster, ss_error *error);

/* The building as a known plan; SS_INVALID_PLAN unless outline scans have closed it. */
ss_code ss_planner_known_plan(const ss_planner *planner, ss_plan *plan, ss_error *error);

void ss_decision_free(ss_decision *decision);

#endif
