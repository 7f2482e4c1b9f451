/* A rectilinear floor, drawn as rectangles on whole coordinates, and the families that draw one. */
#ifndef SS_SKETCH_H
#define SS_SKETCH_H

#include "client/generate/generate.h"
#include "proto/base/random.h"

typedef struct {
    ss_box box;
    bool floor;
} ss_stroke;

typedef struct {
    SS_ARRAY(ss_stroke) strokes; /* later ones cover earlier ones */
    ss_random random;
    int edges; /* the number to aim for */
    bool holes;
    double per_unit; /* coordinates to one unit of the plan */
    ss_point start;  /* NAN: anywhere */
} ss_sketch;

/* Between two opposite corners. No two pieces of floor may meet in a corner alone. */
ss_code ss_sketch_floor(ss_sketch *sketch, int x0, int y0, int x1, int y1);
ss_code ss_sketch_solid(ss_sketch *sketch, int x0, int y0, int x1, int y1);

/* Uniform from `low` to `high`, both included. */
int ss_sketch_roll(ss_sketch *sketch, int low, int high);

/* The rings around the floor, the outer one first. */
ss_code ss_sketch_trace(const ss_sketch *sketch, ss_rings *rings);

/* The distinct x (axis 0) or y coordinates of some points, ascending, and the place of one. */
ss_code ss_distinct_coordinates(const ss_points *points, int axis, ss_doubles *values);
size_t ss_coordinate_rank(const ss_doubles *values, double value);

/* Moves the walls, keeping their order, until longest edge / shortest edge is about `aspect`. */
ss_code ss_stretch_to_aspect(ss_rings *rings, double aspect, ss_random *random);

ss_code ss_sketch_rooms(ss_sketch *sketch);
ss_code ss_sketch_comb(ss_sketch *sketch);
ss_code ss_sketch_staircase(ss_sketch *sketch);
ss_code ss_sketch_spiral(ss_sketch *sketch);
ss_code ss_sketch_random(ss_sketch *sketch);
ss_code ss_sketch_trap_extensions(ss_sketch *sketch);
ss_code ss_sketch_trap_corners(ss_sketch *sketch);
ss_code ss_sketch_trap_overshoot(ss_sketch *sketch);
ss_code ss_sketch_trap_turns(ss_sketch *sketch);
ss_code ss_sketch_trap_niches(ss_sketch *sketch);

#endif
