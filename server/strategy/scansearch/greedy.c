/* GREEDY-ONLINE (Deng, Kameda and Papadimitriou) with a scan on each necessary extension: the
 * baseline that SCANSEARCH improves on. */
#include <stdio.h>

#include "server/strategy/scansearch/clockwise.h"
#include "server/strategy/scansearch/premises.h"

/* Takes the road round each sight-blocking corner, to the extension's nearest point. */
static ss_code go_to_extension(const ss_survey *survey, ss_extension extension, ss_points *road,
                               ss_step *step) {
    SS_TRY(ss_approach(survey, extension, road));
    if (road->count == 0) {
        return SS_OK;
    }
    ss_connection way = ss_connect(survey, extension, road->items[road->count - 1]);
    while (!ss_near(way.blocker, way.to, survey->tolerance)) {
        SS_TRY(SS_PUSH(road, way.blocker));
        way = ss_connect(survey, extension, way.blocker);
    }
    SS_TRY(ss_send_robot(survey, way.to, road, step));
    (void)snprintf(step->reason, sizeof step->reason, "extension");
    step->has_extension = step->path.count > 0;
    step->extension = ss_survey_extent(survey, extension, SS_KIND_ANY);
    return SS_OK;
}

static ss_code scan_on_extension(const ss_survey *survey, const ss_next *next, ss_round *round,
                                 ss_step *step) {
    (void)round;
    ss_points road = {0};
    ss_code code =
        next->has_extension ? go_to_extension(survey, next->extension, &road, step) : SS_OK;
    SS_FREE(&road);
    return code;
}

static ss_code choose(const ss_situation *situation, ss_goal *goal, ss_error *error) {
    return ss_explore_clockwise(situation, scan_on_extension, goal, error);
}

static ss_code check_settings(const ss_settings *settings, ss_error *error) {
    return ss_check_point_robot(settings, "greedy", error);
}

const ss_strategy ss_strategy_greedy = {
    .check_settings = check_settings, .check_scan = ss_check_premises, .choose = choose};
