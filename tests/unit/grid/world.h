/* Small buildings of straight walls, and a round robot with a noisy laser that explores them. */
#ifndef SS_TEST_GRID_WORLD_H
#define SS_TEST_GRID_WORLD_H

#include "proto/base/random.h"
#include "server/planner/planner.h"
#include "tests/unit/runner.h"

#define RADIUS 0.2
#define MAX_WALLS 64

typedef enum {
    SOLID,
    GLASS, /* stops the robot; the laser sees through it */
    BLACK, /* stops both, and gives no return */
} material;

typedef struct {
    ss_segment walls[MAX_WALLS];
    material materials[MAX_WALLS];
    size_t count;
    ss_random random;
} world;

void add_wall(world *place, material kind, double x1, double y1, double x2, double y2);
void add_box(world *place, double x1, double y1, double x2, double y2);

/* 12 by 8 m: a corridor along y = 0 to 2, and three rooms above it whose doors are 0.9 m wide,
 * around x = 2, 6 and 10. */
world offices(void);

ss_settings laser_settings(double fov_degrees, double range);

/* Two beams a degree, with 1 cm of noise and 1% dropouts. */
ss_scan take_scan(world *place, ss_sensor sensor, ss_point position, double heading);

ss_cell raster_cell(const ss_raster *raster, ss_point point);

typedef struct {
    world *place;
    ss_settings settings;
    ss_planner *planner;
    size_t robot;
    ss_point position;
    double stops_short; /* of every goal, by this much */
    ss_decision decision;
    ss_points stops; /* where it scanned */
    size_t bumps, legs;
    double least_clearance; /* from solid walls, on the paths handed out */
    ss_box roamed;
} trip;

trip begin_trip(world *place, ss_settings settings, ss_point start);
void plan_step(trip *run);

/* Drives the planned step, and answers it. False once the robot has finished. */
bool carry_out_step(trip *run);

/* Runs to the end, which must come within 150 steps. */
ss_status explore(trip *run);

ss_cell mapped_cell(const trip *run, ss_point point);

/* The share of the points of the box, 0.3 m or more from walls, that the map has as floor. */
double share_seen(const trip *run, ss_box box);

void end_trip(trip *run);

#endif
