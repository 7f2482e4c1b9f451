/* What every strategy is: a function from the map, the robots and its own last memo to a goal. It
 * keeps nothing else, so a session resumed from its log goes on exactly as it would have. */
#ifndef SS_STRATEGY_H
#define SS_STRATEGY_H

#include "server/map/map.h"

typedef struct {
    ss_point home;
    ss_point position; /* where it last reported, or where its pending step leads */
    double spent;      /* its cost so far, its pending step's path included */
    double busy_for;   /* until its pending scan is done, if all robots are equally fast */
    bool available;    /* it can take more work */
    bool scan_pending; /* it is on its way to scan at `position` */
    double heading;    /* of the pending or last scan */
} ss_robot_state;

typedef struct {
    const ss_settings *settings;
    ss_map *map; /* holds at least one scan */
    const ss_robot_state *robots;
    size_t robot_count;
    size_t robot; /* the one that asks */
    size_t scans; /* of all robots */
    ss_segments
        misses; /* outline scans away from their goals: from where each was taken to its goal */
    double lower_bound;
    /* From the last decision. It may be empty, another release's, or damaged: then start afresh. */
    const ss_doubles *memo;
} ss_situation;

typedef enum {
    SS_GOAL_SCAN,
    SS_GOAL_NONE_LEFT,   /* everything is seen */
    SS_GOAL_UNREACHABLE, /* what is left, this robot cannot see from anywhere that it can reach */
    SS_GOAL_TOO_DEAR,    /* its budget covers nothing that is left */
    SS_GOAL_FOR_OTHERS,  /* other robots do what is left, for now */
} ss_goal_kind;

/* Starts zeroed. For SS_GOAL_SCAN the strategy sets the step's point and reason, and perhaps more;
 * if it leaves the path empty, the planner routes there. */
typedef struct {
    ss_goal_kind kind;
    ss_step step;
    ss_doubles memo; /* finite numbers */
} ss_goal;

typedef struct {
    /* Refuses settings that the strategy is not defined for. May be NULL. */
    ss_code (*check_settings)(const ss_settings *settings, ss_error *error);
    /* Refuses a scan that breaks the strategy's premises, before the map takes it. May be NULL. */
    ss_code (*check_scan)(ss_map *map, const ss_scan *scan, ss_error *error);
    ss_code (*choose)(const ss_situation *situation, ss_goal *goal, ss_error *error);
    bool leads_fleets;
} ss_strategy;

extern const ss_strategy ss_strategy_auto;
extern const ss_strategy ss_strategy_scansearch;
extern const ss_strategy ss_strategy_greedy;
extern const ss_strategy ss_strategy_frontier;

#endif
