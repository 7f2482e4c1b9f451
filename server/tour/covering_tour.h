/* The covering tour problem: choose viewpoints that together see every target, and order them.
 * Known-plan tours and `auto`, with either sensor and any number of robots, all solve it here. */
#ifndef SS_COVERING_TOUR_H
#define SS_COVERING_TOUR_H

#include "proto/base/array.h"

typedef struct {
    double cost; /* of scanning here */
    const int *targets;
    size_t target_count; /* 0 for a place that is only a start or an end */
} ss_tour_place;

typedef struct {
    int start;
    int end;      /* -1: the route ends at its last stop */
    double spent; /* before the route begins */
} ss_tour_robot;

typedef struct {
    const ss_tour_place *places;
    size_t place_count;
    size_t target_count;
    const ss_tour_robot *robots;
    size_t robot_count;
    /* The symmetric distances from one place to all, INFINITY where there is no way. Asked at most
     * once for a place, and only for starts, ends and places that enter a route. */
    void (*measure)(void *context, int place, float *distances);
    void *context;
    /* Elementary steps to spend on improving the first local optimum, `measure` included. About
     * 500,000 make a millisecond. Small problems stop sooner. */
    uint64_t effort;
    uint64_t seed;
    uint64_t measure_effort; /* of one `measure`; 0: that of a search over a sparse graph */
} ss_tour_problem;

/* Minimises the largest cost of one robot, and then the sum. `routes` has one list of places for
 * each robot, without start and end: on entry a first guess (empty, partial or redundant), on
 * return the best found. Targets that no reachable place sees are ignored. `cost` gets that largest
 * cost. */
ss_code ss_solve_covering_tour(const ss_tour_problem *problem, ss_ints *routes, double *cost);

#endif
