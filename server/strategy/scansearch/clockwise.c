#include "server/strategy/scansearch/clockwise.h"

#include <stdio.h>

#include "server/strategy/scansearch/notes.h"
#include "server/strategy/scansearch/whole_side.h"

/* Steps in a row that show no further wall whole. */
enum {
    MAX_IDLE_DETOURS = 3,     /* past corners whose sides are known, which could go on in turns */
    MAX_IDLE_RULE_STEPS = 64, /* more than any binary search between two doubles takes */
    MAX_IDLE_MISSES = 96,
};

/* A scan just short of an extension sees nothing of its side, so a robot that misses its goals is
 * sent past the extension. */
static ss_point allow_for_miss(const ss_survey *survey, ss_point point) {
    for (size_t i = 0; i < survey->unseen.count && survey->missed > 0; i++) {
        ss_extension side = survey->unseen.items[i];
        double margin = 2 * survey->missed;
        ss_segment across = {point, ss_step_from(point, side.west, -margin)};
        ss_point crossing;
        if (ss_survey_crossing(survey, side, across, &crossing)) {
            point = ss_survey_run(survey, point, side.west, margin - ss_distance(crossing, point),
                                  SS_KIND_ANY);
        }
    }
    return point;
}

ss_code ss_send_robot(const ss_survey *survey, ss_point point, const ss_points *road,
                      ss_step *step) {
    if (ss_survey_has_scanned(survey, point) || !ss_outline_map_has_seen(survey->map, point)) {
        return SS_OK;
    }
    step->point = allow_for_miss(survey, point);
    SS_TRY(SS_ASSIGN(&step->path, road->items, road->count));
    return ss_finish_road(survey, step->point, &step->path);
}

/* A step that is sure to get on with `next`, or else the nearest frontier. */
static ss_code use_safety_net(const ss_situation *situation, const ss_survey *survey,
                              const ss_next *next, ss_goal *goal, ss_error *error) {
    const char *reason = next->is_unseen ? "corner" : "whole_side";
    ss_point point = next->extension.corner;
    if (next->wall >= 0 && !next->is_unseen) {
        SS_TRY(ss_find_side_from_robot(survey, next->wall, &point));
    }
    if (next->wall >= 0) {
        SS_TRY(ss_send_robot(survey, point, &(ss_points){0}, &goal->step));
    }
    if (goal->step.path.count == 0) {
        reason = "frontier";
        SS_TRY(ss_strategy_frontier.choose(situation, goal, error));
    }
    (void)snprintf(goal->step.reason, sizeof goal->step.reason, "safety_net.%s", reason);
    return SS_OK;
}

static int count_whole_walls(const ss_outline_map *map) {
    int count = 0;
    for (size_t i = 0; i < map->walls.count; i++) {
        count += map->walls.items[i].whole && !map->walls.items[i].merged;
    }
    return count;
}

/* Brings the notes up to date with what became of the last step. */
static void review_step(const ss_situation *situation, ss_survey *survey, ss_notes *notes) {
    int whole_walls = count_whole_walls(survey->map), scans = (int)situation->scans;
    double missed = ss_distance(notes->goal, survey->robot);
    if (notes->scans == scans) {
        notes->round = (ss_round){0}; /* the robot was blocked */
    } else if (notes->wall >= 0 && missed > survey->tolerance) {
        survey->missed = missed;
    }
    notes->idle =
        whole_walls == notes->whole_walls ? notes->idle + (notes->idle < MAX_IDLE_MISSES) : 0;
    notes->whole_walls = whole_walls;
    notes->scans = scans;
}

static ss_code take_step(const ss_situation *situation, ss_survey *survey, ss_rule rule,
                         ss_goal *goal, ss_error *error) {
    SS_TRY(ss_survey_take(situation, survey));
    ss_notes notes = ss_notes_read(situation->memo, survey->map->box);
    review_step(situation, survey, &notes);
    if (survey->missed > 0 && notes.idle >= MAX_IDLE_MISSES) {
        goal->kind = SS_GOAL_UNREACHABLE;
        return SS_OK;
    }
    ss_next next;
    SS_TRY(ss_find_next(survey, notes.wall, &next));
    if (next.wall >= 0 && notes.idle < (next.is_unseen ? MAX_IDLE_RULE_STEPS : MAX_IDLE_DETOURS)) {
        SS_TRY(rule(survey, &next, &notes.round, &goal->step));
    }
    if (goal->step.path.count == 0) {
        notes.round = (ss_round){0};
        SS_TRY(use_safety_net(situation, survey, &next, goal, error));
    }
    notes.wall = next.wall;
    notes.goal = goal->step.point;
    return ss_notes_write(&notes, &goal->memo);
}

ss_code ss_explore_clockwise(const ss_situation *situation, ss_rule rule, ss_goal *goal,
                             ss_error *error) {
    ss_survey survey;
    ss_code code = take_step(situation, &survey, rule, goal, error);
    ss_survey_free(&survey);
    return code;
}
