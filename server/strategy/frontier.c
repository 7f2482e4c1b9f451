/* The usual baseline: always go to the nearest frontier. */
#include "server/strategy/errand.h"

static ss_code choose(const ss_situation *situation, ss_goal *goal, ss_error *error) {
    (void)error;
    ss_errand errand = {0};
    ss_code code = ss_errand_find(situation, SS_WORK_FRONTIERS, &(ss_points){0}, &errand);
    if (code == SS_OK) {
        code = ss_errand_send(&errand, ss_errand_nearest(&errand), goal);
    }
    ss_errand_free(&errand);
    return code;
}

const ss_strategy ss_strategy_frontier = {.choose = choose, .leads_fleets = true};
