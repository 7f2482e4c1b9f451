/* What a session is created with. Lengths are in the unit of the scans. */
#ifndef SS_SETTINGS_H
#define SS_SETTINGS_H

#include "proto/geometry/ring.h"

#define SS_MAX_ROBOTS 64

typedef enum {
    SS_STRATEGY_AUTO,
    SS_STRATEGY_SCANSEARCH,
    SS_STRATEGY_GREEDY,
    SS_STRATEGY_FRONTIER,
} ss_strategy_kind;

typedef enum {
    SS_SENSOR_OUTLINE,
    SS_SENSOR_RANGES,
} ss_sensor_kind;

typedef enum {
    SS_COVERAGE_WHOLE_EDGES,
    SS_COVERAGE_STITCHED,
} ss_coverage;

typedef struct {
    ss_sensor_kind kind;
    double range_max; /* ranges only */
    double fov;       /* ranges only, in radians */
} ss_sensor;

typedef struct {
    ss_strategy_kind strategy;
    double scan_cost; /* the distance that the robot could drive in the time of one scan */
    ss_metric metric;
    double min_edge;     /* 0: not given */
    double min_corridor; /* 0: not given */
    ss_sensor sensor;
    ss_coverage coverage;
    double resolution;  /* ranges only: the side of a map cell */
    double min_gap;     /* ranges only: a narrower opening keeps no session alive; 0: the default */
    double min_overlap; /* the share of a scan's walls that earlier scans should have seen */
    double robot_radius;
    ss_points area; /* empty: anywhere */
    ss_rings keep_out;
    double budget; /* for each robot; INFINITY: none */
    bool return_home;
} ss_settings;

/* Whether it matters which way the robot faces. */
static inline bool ss_sensor_has_heading(ss_sensor sensor) {
    return sensor.kind == SS_SENSOR_RANGES && sensor.fov < 2 * SS_PI - 1e-3;
}

ss_settings ss_settings_default(void);

/* `copy` is overwritten, and is to be freed even after a failure. */
ss_code ss_settings_copy(ss_settings *copy, const ss_settings *settings);

void ss_settings_free(ss_settings *settings);

#endif
