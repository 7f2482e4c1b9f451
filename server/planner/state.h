/* The planner's state, shared by the files of this folder. */
#ifndef SS_PLANNER_STATE_H
#define SS_PLANNER_STATE_H

#include "server/planner/planner.h"
#include "server/strategy/strategy.h"

typedef struct {
    ss_point home;
    ss_point position; /* as last reported */
    ss_point goal;     /* of the pending step */
    ss_points path;    /* likewise */
    double heading;
    bool has_step; /* a scan or finish step is pending */
    bool finishing;
    bool absent;
    size_t scans;
    size_t blocked_in_a_row;
    double travel;
    /* In units of cost, waiting included: when it reported last, or will reach its goal. */
    double clock;
} ss_robot;

struct ss_planner {
    ss_settings settings;
    const ss_strategy *strategy;
    ss_map *map;
    SS_ARRAY(ss_robot) robots;
    size_t scans;
    double clock;       /* of the robot that scanned last */
    ss_segments misses; /* of outline scans: from where each was taken to its goal */
    bool stopped;
    double overlap;
    /* From the last decision. */
    ss_status status;
    double lower_bound;
    ss_doubles memo;
    /* A cache: the last proof, and the number of scans and robots that it rests on. */
    double proven_bound;
    size_t proven_after_changes;
};

#endif
