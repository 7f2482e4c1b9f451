/* Buildings in which an obvious rule pays far more than the optimum, one for each difficulty in the
 * paper's section 3. */
#include "client/generate/sketch.h"

/* The ceiling rises in tiny steps that face away from the start. One scan at the far end sees them
 * all; a robot that scans on each extension pays for each. */
ss_code ss_sketch_trap_extensions(ss_sketch *sketch) {
    int steps = (int)ss_max(2, sketch->edges / 2.0 - 1);
    sketch->per_unit = 2 * steps;
    sketch->start = (ss_point){1, 1};
    for (int i = 0; i < steps; i++) {
        SS_TRY(ss_sketch_floor(sketch, 2 * i, 0, 2 * steps, 2 + 2 * i * 4));
    }
    return SS_OK;
}

/* Niches in the two far walls of a tall hall are all seen from its middle line. A robot that goes
 * to their corners crosses the hall for each. */
ss_code ss_sketch_trap_corners(ss_sketch *sketch) {
    int niches = (int)ss_max(1, sketch->edges / 4.0 - 1), reach = 4 * niches + 8;
    sketch->per_unit = 2;
    sketch->start = (ss_point){1, 0};
    for (int i = 0; i < niches; i++) {
        int end = reach + ss_sketch_roll(sketch, 4, 8);
        SS_TRY(ss_sketch_floor(sketch, 2 + 2 * i, 0, 3 + 2 * i, i % 2 == 0 ? end : -end));
    }
    return ss_sketch_floor(sketch, 0, -reach, 3 + 2 * niches, reach);
}

/* A long hall opens just ahead, and its shadow is as long. One scan at the corner sees it all; a
 * robot that goes to the middle or the end of the shadow walks the hall. */
ss_code ss_sketch_trap_overshoot(ss_sketch *sketch) {
    int length = 64 * sketch->edges;
    sketch->per_unit = 32;
    sketch->start = (ss_point){16, 31.875};
    SS_TRY(ss_sketch_floor(sketch, 0, 0, 32, 32));
    return ss_sketch_floor(sketch, 32, 0, 32 + length, 96);
}

/* Each corridor runs on into a long dead end after the place where the optimum turns off, which is
 * less than a scan's cost away. A robot that overshoots to save scans misses the turn. */
ss_code ss_sketch_trap_turns(ss_sketch *sketch) {
    int x = 0, y = 0;
    const int dead_end = 64;
    sketch->per_unit = 16;
    sketch->start = (ss_point){0.5, 0.5};
    for (int edges = 0; edges < sketch->edges; edges += 8) {
        int east = ss_sketch_roll(sketch, 6, 9), north = ss_sketch_roll(sketch, 6, 9);
        SS_TRY(ss_sketch_floor(sketch, x, y, x + east + dead_end, y + 1));
        x += east;
        SS_TRY(ss_sketch_floor(sketch, x, y, x + 1, y + north + dead_end));
        y += north;
    }
    return SS_OK;
}

/* Non-visible regions: niches whose end is seen only from a narrow strip of the corridor. */
ss_code ss_sketch_trap_niches(ss_sketch *sketch) {
    int x = 64;
    sketch->per_unit = 64;
    sketch->start = (ss_point){16, 16};
    for (int edges = 4; edges < sketch->edges; edges += 8) {
        int inner = x + ss_sketch_roll(sketch, 1, 30);
        SS_TRY(ss_sketch_floor(sketch, x, 0, x + 32, 96));
        SS_TRY(ss_sketch_floor(sketch, inner, 0, inner + 1, 192));
        x += ss_sketch_roll(sketch, 48, 128);
    }
    return ss_sketch_floor(sketch, 0, 0, x, 32);
}
