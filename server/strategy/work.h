/* The work that is left, in terms that both map models share: targets to be seen, and viewpoints
 * that are expected to see them. `auto` tours it, and `frontier` takes its nearest viewpoint. */
#ifndef SS_WORK_H
#define SS_WORK_H

#include "server/strategy/strategy.h"

typedef struct {
    ss_point point; /* on seen floor, where the robot may stand */
    double heading; /* matters only with a limited field of view */
    double penalty; /* added to the scan's cost: the risk that it falls short */
    double
        delay; /* added only if it is the next stop: what might be gained by knowing more first */
               /* The targets that it sees: work.seen[first_seen] and on. */
    size_t first_seen, seen_count;
    bool is_rough;      /* it stands for work that was not planned in detail */
    const char *reason; /* a string literal, for the step */
} ss_viewpoint;

/* Zeroed, it is empty. No targets: the exploration is complete. Targets that no reachable viewpoint
 * sees are left undone. */
typedef struct {
    ss_points targets; /* roughly where each one is */
    SS_ARRAY(ss_viewpoint) viewpoints;
    ss_ints seen;
} ss_work;

typedef enum {
    SS_WORK_FRONTIERS, /* one viewpoint for each open edge */
    SS_WORK_COVERING,  /* a choice of viewpoints, with all that each one sees */
} ss_work_kind;

/* A model never offers a viewpoint again that has been scanned from in vain, so every session ends.
 * `planned` holds the stops of the last tour, worth offering again; the first deserves detail. What
 * robots with a pending scan are expected to see stays among the targets, but no viewpoint lists
 * it. */
ss_code ss_outline_find_work(const ss_situation *situation, ss_work_kind kind,
                             const ss_points *planned, ss_work *work);
ss_code ss_grid_find_work(const ss_situation *situation, ss_work_kind kind,
                          const ss_points *planned, ss_work *work);

void ss_work_free(ss_work *work);

#endif
