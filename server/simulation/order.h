/* The body of POST /v1/simulations, as a world and a setup that are ready to run. */
#ifndef SS_ORDER_H
#define SS_ORDER_H

#include "client/sim/world.h"
#include "proto/json/setup.h"

#define SS_MAX_SIMULATED_EDGES 5000
#define SS_MAX_SIMULATED_CELLS 16000000 /* of the picture that a simulated laser looks at */
#define SS_MAX_PACE 5

typedef struct {
    ss_plan plan;
    ss_ros_map map; /* for a laser */
    ss_setup setup;
    ss_world *world;
    double pace; /* seconds to rest after each report */
} ss_order;

/* `order` starts zeroed, must stay where it is, and is to be freed even after a failure. */
ss_code ss_order_read(ss_field field, ss_order *order);

/* Moves the pointer of a refused setting into the order's `settings`, and passes `code` on. */
ss_code ss_order_blame_settings(ss_code code, ss_error *error);

void ss_order_free(ss_order *order);

#endif
