/* The points that are worth scanning from. */
#ifndef SS_STATIONS_H
#define SS_STATIONS_H

#include "server/strategy/outline_work/scene.h"

typedef struct {
    ss_point point;
    const char *reason;
    bool is_planned; /* a stop of the last tour */
} ss_station;

typedef SS_ARRAY(ss_station) ss_stations;

/* All lie on seen floor that the robot can reach, and none has been scanned from. */
ss_code ss_find_stations(const ss_scene *scene, const ss_points *planned, ss_stations *stations);

#endif
