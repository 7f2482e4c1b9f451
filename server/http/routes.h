/* The route table, and the handlers behind it. A handler fills in the request's answer, or returns
 * a failure that it has explained in the request's error. */
#ifndef SS_ROUTES_H
#define SS_ROUTES_H

#include "server/http/request.h"

typedef ss_code ss_handler(ss_request *request);

typedef enum {
    SS_RUN_AT_ONCE, /* on the network thread: it must not wait for anything */
    SS_RUN_WORKER,  /* on a worker, in turn with the other requests about its session */
    SS_RUN_NEW,     /* likewise, about a session whose id is drawn beforehand */
    SS_RUN_BESIDE,  /* on a worker, beside those: it may read the store, but not visit */
    SS_RUN_HEAVY,   /* on a worker, but only a few at a time, so that robots do not wait */
} ss_run_mode;

typedef struct ss_route {
    const char *method;
    const char *pattern; /* {id} is a session, {robot} or {file} the rest of the path */
    ss_handler *handle;
    unsigned status;
    ss_run_mode mode;
    const char *beside_with; /* a parameter that changes the mode to SS_RUN_BESIDE */
    bool open;               /* needs no token */
    bool takes_log;          /* its body may be as large as a session's log */
} ss_route;

/* Sets the request's route, session and robot, and its `allow` if the path is known. */
ss_code ss_find_route(ss_request *request, const char *method, const char *path);

/* route_meta.c */
ss_handler ss_get_health, ss_get_readiness, ss_get_metrics, ss_get_openapi;

/* route_sessions.c */
ss_handler ss_post_session, ss_post_import, ss_get_sessions, ss_get_session, ss_delete_session,
    ss_post_stop;

/* route_robots.c */
ss_handler ss_post_scan, ss_post_blocked, ss_get_next, ss_post_robot, ss_delete_robot;

/* route_history.c */
ss_handler ss_get_log, ss_get_events;

/* route_map.c */
ss_handler ss_get_map;

/* route_tours.c */
ss_handler ss_post_tour;

/* route_map_changes.c */
ss_handler ss_get_map_changes;

/* route_plans.c */
ss_handler ss_get_samples, ss_post_plan_file;

/* route_simulations.c */
ss_handler ss_post_simulation, ss_get_simulation;

/* route_dashboard.c */
ss_handler ss_get_dashboard, ss_get_dashboard_file, ss_get_access;

#endif
