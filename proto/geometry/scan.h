/* What a robot reports from one scan point. */
#ifndef SS_SCAN_H
#define SS_SCAN_H

#include "proto/geometry/point.h"

#define SS_MAX_OUTLINE_POINTS 20000
#define SS_MAX_OPEN_EDGES 2000 /* planning is quadratic in them */
#define SS_MAX_BEAMS 20000

/* The fields of a ROS LaserScan that matter here. */
typedef struct {
    double angle_min, angle_increment;
    double range_min, range_max;
    ss_doubles ranges; /* INFINITY: no return, free as far as range_max; NAN: says nothing */
} ss_laser;

/* An outline scan has `outline` and `open`; a range scan has `heading` and `laser`. */
typedef struct {
    ss_point position;
    ss_points outline; /* as sent: either direction, closed or not */
    ss_ints open;      /* the outline's edges that are not walls */
    double heading;
    ss_laser laser;
} ss_scan;

void ss_scan_free(ss_scan *scan);

#endif
