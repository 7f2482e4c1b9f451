/* The scan points on offer in a known plan, and the targets that each one sees. Targets are pieces
 * of walls, and the points of the floor that some tour has missed. */
#ifndef SS_CATALOGUE_H
#define SS_CATALOGUE_H

#include "server/tour/known/meter.h"

typedef struct {
    ss_point point;
    ss_ints sees;
    bool is_linked; /* the map's roadmap has it */
} ss_station;

typedef struct {
    ss_point point;
    ss_ints viewers;
    bool is_settled; /* a start sees it, or it lies outside the area: no station lists it */
} ss_target;

typedef struct {
    const ss_plan *plan;
    ss_outline_map *map; /* of the plan */
    size_t start_count;
    SS_ARRAY(ss_station) stations; /* the starts come first */
    SS_ARRAY(ss_target) targets;
    ss_ints first_piece; /* by wall, and one more: where its targets begin */
    ss_ints floor_targets;
    ss_points landmarks; /* reachable points; empty if all floor is reachable */
    ss_scan scan;
    ss_meter meter;
} ss_catalogue;

/* `catalogue` starts zeroed, and is to be freed even after a failure. */
ss_code ss_catalogue_init(ss_catalogue *catalogue, const ss_plan *plan, ss_outline_map *map,
                          const ss_points *starts);

/* Replaces the catalogue's scan; SS_INVALID_SCAN if the point is not on the floor. */
ss_code ss_catalogue_scan(ss_catalogue *catalogue, ss_point point);

/* Adds a station at the point, or beside it if the robot needs room. Adds none where the robot
 * cannot get to. */
ss_code ss_catalogue_offer(ss_catalogue *catalogue, ss_point point);

/* As ss_map_connect. It may append waypoints of its own to `places`. */
ss_code ss_catalogue_connect(const ss_catalogue *catalogue, ss_points *places, ss_graph *graph);

/* Adds a target, and offers a station there. */
ss_code ss_catalogue_add_floor(ss_catalogue *catalogue, ss_point point);

/* Adds a target that only this station sees, so that tours must keep it. */
ss_code ss_catalogue_pin(ss_catalogue *catalogue, int station);

/* From now on the station sees nothing. */
void ss_catalogue_withdraw(ss_catalogue *catalogue, int station);

void ss_catalogue_free(ss_catalogue *catalogue);

#endif
