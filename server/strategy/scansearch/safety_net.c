#include "server/strategy/scansearch/safety_net.h"

#include <stdio.h>

#include "server/strategy/scansearch/whole_side.h"

ss_code ss_send_robot(const ss_survey *survey, ss_point point, const ss_points *road,
                      ss_goal *goal) {
    if (ss_survey_has_scanned(survey, point) || !ss_outline_map_has_seen(survey->map, point)) {
        return SS_OK;
    }
    goal->step.point = point;
    SS_TRY(SS_ASSIGN(&goal->step.path, road->items, road->count));
    return ss_finish_road(survey, point, &goal->step.path);
}

ss_code ss_safety_net(const ss_situation *situation, const ss_survey *survey, const ss_next *next,
                      ss_goal *goal, ss_error *error) {
    const char *reason = next->is_unseen ? "corner" : "whole_side";
    ss_point point = next->extension.corner;
    if (next->wall >= 0 && !next->is_unseen) {
        SS_TRY(ss_find_side_from_robot(survey, next->wall, &point));
    }
    if (next->wall >= 0) {
        SS_TRY(ss_send_robot(survey, point, &(ss_points){0}, goal));
    }
    if (goal->step.path.count == 0) {
        reason = "frontier";
        SS_TRY(ss_strategy_frontier.choose(situation, goal, error));
    }
    (void)snprintf(goal->step.reason, sizeof goal->step.reason, "safety_net.%s", reason);
    return SS_OK;
}
