/* Plays the robots of one session against the service, and checks what it tells them.
 *
 * Time runs as cost does: a scan takes `scan_cost`, a drive its length. Reports are sent in that
 * order, so a fleet's run is as repeatable as a single robot's. */
#ifndef SS_SIMULATE_H
#define SS_SIMULATE_H

#include "client/sim/transport.h"
#include "client/sim/world.h"

typedef enum {
    SS_ROBOT_WORKING,
    SS_ROBOT_WAITING,
    SS_ROBOT_FINISHED,
    SS_ROBOT_LEFT,   /* it said so */
    SS_ROBOT_SILENT, /* the service finds out when its lease ends */
} ss_robot_state;

typedef struct {
    size_t robot;
    size_t after_scans;
    ss_robot_state how; /* SS_ROBOT_LEFT or SS_ROBOT_SILENT */
} ss_drop_out;

typedef struct {
    ss_robot_state state;
    ss_cost cost;
    double clock; /* when its last drive or scan ends */
    ss_point position;
    /* The step that it is on. */
    size_t seq;
    ss_step step;
    ss_drive drive;
} ss_sim_robot;

typedef struct {
    ss_remote session; /* its reply is the latest; in the end, the session's state */
    SS_ARRAY(ss_sim_robot) robots;
    ss_cost cost; /* as driven, by all robots together */
    double makespan;
    double handed_out; /* the length of all paths, driven or not */
    double lower_bound;
    double optimum; /* 0 if unknown, as it is for a fleet */
    size_t bumps;
    double coverage; /* the share seen, or NAN if that is not known */
} ss_run;

typedef struct {
    const ss_setup *setup;
    ss_world *world;
    SS_ARRAY(ss_drop_out) drop_outs;
    /* Optional. Called once the session exists, and after each report. False ends the run with
     * SS_INTERRUPTED. */
    bool (*watch)(void *context, const ss_run *run);
    void *context;
} ss_simulation;

/* Adds the next of r1, r2 and so on. */
ss_code ss_add_robot(ss_setup *setup, ss_point start);

/* Switches to range scans, with the coverage and the metric that suit a real robot. */
void ss_use_laser(ss_settings *settings);

/* Unless they are set, sets `min_edge` and `min_corridor` to what is true of the world. */
void ss_declare_edges(ss_settings *settings, const ss_world *world);

/* Leaves the session on the service. `run` is to be freed even after a failure, and holds what
 * happened until then. A fault of the service is SS_RULE_BROKEN. */
ss_code ss_simulate(const ss_transport *transport, const ss_simulation *simulation, ss_run *run,
                    ss_error *error);

void ss_run_free(ss_run *run);

#endif
