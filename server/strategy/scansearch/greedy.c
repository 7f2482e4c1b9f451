/* GREEDY-ONLINE (Deng, Kameda and Papadimitriou) with a scan on each necessary extension: the
 * baseline that SCANSEARCH improves on. */
#include <stdio.h>

#include "server/strategy/scansearch/premises.h"
#include "server/strategy/scansearch/round.h"
#include "server/strategy/scansearch/safety_net.h"

/* Takes the road round each sight-blocking corner, to the extension's nearest point. */
static ss_code go_to_extension(const ss_survey *survey, ss_extension extension, ss_points *road,
                               ss_goal *goal) {
    SS_TRY(ss_approach(survey, extension, road));
    if (road->count == 0) {
        return SS_OK;
    }
    ss_connection way = ss_connect(survey, extension, road->items[road->count - 1]);
    while (!ss_near(way.blocker, way.to, survey->tolerance)) {
        SS_TRY(SS_PUSH(road, way.blocker));
        way = ss_connect(survey, extension, way.blocker);
    }
    SS_TRY(ss_send_robot(survey, way.to, road, goal));
    (void)snprintf(goal->step.reason, sizeof goal->step.reason, "extension");
    goal->step.has_extension = goal->step.path.count > 0;
    goal->step.extension = ss_survey_extent(survey, extension, SS_KIND_ANY);
    return SS_OK;
}

static ss_code take_step(const ss_situation *situation, ss_survey *survey, ss_points *road,
                         ss_goal *goal, ss_error *error) {
    SS_TRY(ss_survey_take(situation, survey));
    ss_next next;
    SS_TRY(ss_find_next(survey, ss_notes_read(situation->memo, survey->map->box).wall, &next));
    if (next.has_extension) {
        SS_TRY(go_to_extension(survey, next.extension, road, goal));
    }
    if (goal->step.path.count == 0) {
        SS_TRY(ss_safety_net(situation, survey, &next, goal, error));
    }
    return ss_notes_write(&(ss_notes){.wall = next.wall}, &goal->memo);
}

static ss_code choose(const ss_situation *situation, ss_goal *goal, ss_error *error) {
    ss_survey survey = {0};
    ss_points road = {0};
    ss_code code = take_step(situation, &survey, &road, goal, error);
    ss_survey_free(&survey);
    SS_FREE(&road);
    return code;
}

static ss_code check_settings(const ss_settings *settings, ss_error *error) {
    return ss_check_point_robot(settings, "greedy", error);
}

const ss_strategy ss_strategy_greedy = {
    .check_settings = check_settings, .check_scan = ss_check_premises, .choose = choose};
