/* Asks the service for a tour of a known building, and judges it. */
#ifndef SS_SIM_TOUR_H
#define SS_SIM_TOUR_H

#include "client/sim/transport.h"
#include "proto/geometry/plan.h"

typedef struct {
    ss_cost cost;
    SS_ARRAY(ss_step) steps;
} ss_tour_share;

typedef struct {
    json_t *answer; /* as it came */
    ss_plan plan;   /* as the service took it */
    ss_status status;
    ss_cost cost;
    double makespan, lower_bound;
    SS_ARRAY(ss_tour_share) robots;
} ss_tour;

typedef struct {
    const ss_plan *plan;
    const char *session; /* without a plan: the map of this finished session */
} ss_building;

/* Of the setup, the robots, the costs, the radius and the zones count. `tour` starts zeroed, and is
 * to be freed even after a failure. A tour that leaves the floor or misses something is
 * SS_RULE_BROKEN. */
ss_code ss_tour_request(const ss_transport *transport, const ss_setup *setup, ss_building building,
                        ss_tour *tour, ss_error *error);

void ss_tour_free(ss_tour *tour);

#endif
