/* What the service answers. */
#ifndef SS_STEP_H
#define SS_STEP_H

#include "proto/geometry/point.h"

typedef enum {
    SS_ACTION_SCAN,
    SS_ACTION_FINISH,
    SS_ACTION_WAIT,
} ss_action;

typedef enum {
    SS_STATUS_EXPLORING,
    SS_STATUS_COMPLETE,
    SS_STATUS_BLOCKED,
    SS_STATUS_OUT_OF_BUDGET,
    SS_STATUS_STOPPED,
} ss_status;

typedef struct {
    ss_action action;
    ss_point point;
    ss_points path; /* from the robot to `point`; at least one point */
    bool has_heading;
    double heading;
    char reason[96]; /* a stable name for the rule that chose the step */
    /* What SCANSEARCH had in play, for people who watch. */
    bool has_extension;
    ss_segment extension;
    ss_segments non_visible; /* the mouth of each non-visible region */
} ss_step;

typedef struct {
    size_t scans;
    double travel;
    double total;
} ss_cost;

typedef struct {
    double floor_area;
    size_t walls;       /* walls of which any piece was seen; outline scans only */
    size_t walls_whole; /* of those, the ones seen whole from one scan */
    size_t open_edges;
} ss_progress;

static inline void ss_step_free(ss_step *step) {
    SS_FREE(&step->path);
    SS_FREE(&step->non_visible);
}

#endif
