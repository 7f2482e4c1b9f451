/* Plays any number of robots against the planner with outline scans. Time runs as cost does, and
 * the judge checks every path, and the coverage of a run that is called complete. */
#ifndef SS_TEST_FLEET_H
#define SS_TEST_FLEET_H

#include "client/sim/judge.h"
#include "server/planner/planner.h"

typedef struct {
    ss_point here;
    ss_step step; /* the pending one, unless it waits */
    double due;   /* when it reports; INFINITY if it waits, has finished or has died */
    bool waits;
} fleet_robot;

typedef struct fleet fleet;

/* Set what is above `planner`; the rest is filled in. */
struct fleet {
    ss_settings settings;
    size_t count;
    const ss_point *starts; /* NULL: all at the plan's start */
    size_t death_after;     /* scans, when robot 0 falls silent; 0: never */
    size_t stop_after;      /* likewise */
    double shortfall;   /* by which a robot stops short of each scan point, as far as its last leg
                           allows */
    ss_segment barrier; /* stops robots, though no scan shows it */
    bool reports_own_position; /* as the obstacle's */
    bool is_resumed;           /* every step is checked against a planner that only replays */
    ss_planner *planner;
    fleet_robot robots[SS_MAX_ROBOTS];
    ss_points scanned, driven; /* the scan points; every leg's two ends */
    ss_doubles overlaps;
    size_t blocked;
    double makespan;
    ss_summary summary;
};

fleet fleet_of(size_t count, ss_strategy_kind strategy, double scan_cost);

/* Plays to the end, which must have this status. */
void fleet_play(fleet *run, const ss_plan *plan, ss_status status);

void fleet_free(fleet *run);

#endif
