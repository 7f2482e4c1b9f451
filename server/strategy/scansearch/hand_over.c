#include "server/strategy/scansearch/hand_over.h"

#include <stdio.h>

#include "server/strategy/scansearch/notes.h"
#include "server/strategy/scansearch/premises.h"
#include "server/tour/lower_bound.h"

static bool is_guarded(const ss_situation *situation) {
    return situation->settings->min_edge > 0 && situation->robot_count == 1 &&
           ss_check_point_robot(situation->settings, "auto", NULL) == SS_OK &&
           ss_map_as_outline(situation->map)->obstacles.count == 0;
}

/* Grows `reach` until it meets the half-plane that a side through `corner` faces. */
static ss_box reaching(ss_box reach, ss_point home, ss_point corner, ss_point facing) {
    return ss_box_with(reach,
                       ss_step_from(home, facing, ss_max(0, ss_ahead(home, facing, corner))));
}

/* Every tour comes to face each side. The planner's bound knows only walls that have been seen; in
 * a rectilinear building a reflex corner also tells which way its hidden side faces. */
static ss_code bound_by_sides(const ss_situation *situation, double *bound) {
    const ss_settings *settings = situation->settings;
    ss_point home = situation->robots[0].home;
    ss_box reach = {home, home};
    ss_survey survey;
    ss_code code = ss_survey_take(situation, &survey);
    for (size_t i = 0; i < survey.unseen.count; i++) {
        reach = reaching(reach, home, survey.unseen.items[i].corner, survey.unseen.items[i].west);
    }
    for (size_t i = 0; i < survey.map->walls.count; i++) {
        ss_segment wall = survey.map->walls.items[i].line;
        reach = reaching(reach, home, wall.a, ss_left_of(ss_heading_of(wall)));
    }
    ss_survey_free(&survey);
    /* The first scan left work, so a second is needed. */
    *bound = 2 * settings->scan_cost +
             (settings->return_home ? 2 : 1) * ss_travel(settings->metric, reach.low, reach.high);
    return code;
}

/* Tries the cheap reasons against a hand-over first. */
static ss_code must_hand_over(const ss_situation *situation, double cost, bool *must) {
    const ss_outline_map *map = ss_map_as_outline(situation->map);
    double needed = cost / SS_HAND_OVER_FACTOR, bound = situation->lower_bound;
    *must = false;
    if (bound < needed) {
        SS_TRY(bound_by_sides(situation, &bound));
    }
    if (bound < needed) {
        SS_TRY(ss_map_keeps_premises(map, must));
    }
    if (*must) {
        /* The planner's bound may be some scans old. */
        ss_point home = situation->robots[0].home;
        ss_lower_bound fresh;
        SS_TRY(ss_find_lower_bound(map, &(ss_points){&home, 1, 1}, &fresh));
        *must = fresh.cost.total < needed;
    }
    return SS_OK;
}

/* The paper's bound is for a <= 1, and for a robot at the start. A smaller `min_edge` is as true,
 * and the first step is planned from the start, to whose goal the robot takes the short cut. */
static ss_code hand_over(const ss_situation *situation, ss_goal *goal, ss_error *error) {
    ss_situation seen_as = *situation;
    ss_settings settings = *situation->settings;
    settings.min_edge = ss_min(settings.min_edge, settings.scan_cost);
    seen_as.settings = &settings;
    ss_robot_state at_home = situation->robots[0];
    at_home.position = at_home.home;
    bool begins = ss_notes_read(situation->memo, ss_map_as_outline(situation->map)->box).wall < 0;
    seen_as.robots = begins ? &at_home : situation->robots;
    ss_goal relief = {0};
    ss_code code = ss_strategy_scansearch.choose(&seen_as, &relief, error);
    if (code == SS_OK && relief.kind == SS_GOAL_SCAN) {
        ss_goal replaced = *goal;
        *goal = relief;
        (void)snprintf(goal->step.reason, sizeof goal->step.reason, "hand_over.%.80s",
                       relief.step.reason);
        goal->step.path.count = begins ? 0 : goal->step.path.count;
        relief = replaced;
    }
    ss_step_free(&relief.step);
    SS_FREE(&relief.memo);
    return code;
}

ss_code ss_choose_guarded(const ss_strategy *favourite, const ss_situation *situation,
                          ss_goal *goal, ss_error *error) {
    SS_TRY(favourite->choose(situation, goal, error));
    if (goal->kind != SS_GOAL_SCAN || !is_guarded(situation)) {
        return SS_OK;
    }
    const ss_robot_state *robot = &situation->robots[0];
    ss_step *step = &goal->step;
    if (step->path.count == 0) {
        SS_TRY(ss_map_route(situation->map, robot->position, step->point, &step->path));
    }
    double cost = robot->spent + ss_path_length(situation->settings->metric, &step->path) +
                  situation->settings->scan_cost;
    bool must;
    SS_TRY(must_hand_over(situation, cost, &must));
    return must ? hand_over(situation, goal, error) : SS_OK;
}

static ss_code choose(const ss_situation *situation, ss_goal *goal, ss_error *error) {
    return ss_choose_guarded(&ss_strategy_auto, situation, goal, error);
}

const ss_strategy ss_strategy_guarded_auto = {.choose = choose, .leads_fleets = true};
