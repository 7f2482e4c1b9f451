/* The work that is left, with the roads between the robots and its viewpoints: what `auto` and
 * `frontier` both start from. */
#ifndef SS_ERRAND_H
#define SS_ERRAND_H

#include "server/strategy/work.h"

typedef struct {
    const ss_situation *situation;
    ss_work work;
    /* Its first nodes are the viewpoints, then each robot's position and home. */
    ss_graph graph;
    /* By viewpoint: the asking robot's distance to it, INFINITY if it cannot or may not go there.
     */
    ss_doubles distance;
    /* What to tell the robot if no viewpoint is open to it. */
    ss_goal_kind otherwise;
} ss_errand;

/* `errand` starts zeroed, and is to be freed even after a failure. */
ss_code ss_errand_find(const ss_situation *situation, ss_work_kind kind, const ss_points *planned,
                       ss_errand *errand);

static inline int ss_errand_position_node(const ss_errand *errand, size_t robot) {
    return (int)(errand->work.viewpoints.count + 2 * robot);
}

static inline int ss_errand_home_node(const ss_errand *errand, size_t robot) {
    return ss_errand_position_node(errand, robot) + 1;
}

/* The nearest viewpoint that is open to the asking robot, or -1. */
int ss_errand_nearest(const ss_errand *errand);

/* Sends the asking robot to the viewpoint; -1 sets the goal's kind to `otherwise`. */
ss_code ss_errand_send(ss_errand *errand, int viewpoint, ss_goal *goal);

void ss_errand_free(ss_errand *errand);

#endif
