/* Bounds the work of one known-plan tour, in the covering tour's steps of effort. Routing can cost
 * the cube of a plan's edges, so its price is estimated from a sample and paid in advance. */
#ifndef SS_METER_H
#define SS_METER_H

#include "proto/base/random.h"
#include "server/map/outline/waypoints.h"

typedef struct {
    const ss_outline_map *map;
    uint64_t spent;
    uint64_t look_price; /* of testing the line between two points of the plan, on average */
    ss_waypoints nodes;  /* all that the map's roadmap has to link: its waypoints, then places */
    size_t paid_count;   /* of `nodes` */
    double links;        /* among the nodes that are paid for */
    ss_ints nearby;
    ss_random random;
} ss_meter;

/* `meter` starts zeroed, and is to be freed even after a failure. */
ss_code ss_meter_init(ss_meter *meter, const ss_outline_map *map);

/* SS_LIMIT_EXCEEDED once the request has had all that it may. */
ss_code ss_meter_pay(ss_meter *meter, uint64_t steps);

/* Whether there is work to spare for a better tour. */
bool ss_meter_has_spare(const ss_meter *meter);

/* Notes a place that is new to the roadmap. */
ss_code ss_meter_add_place(ss_meter *meter, ss_point place);

/* Pays for linking the nodes that are not paid for yet. */
ss_code ss_meter_pay_links(ss_meter *meter);

void ss_meter_free(ss_meter *meter);

#endif
