/* Turns a strategy's goal into a step: the route, the budget, the way home and the status. */
#include <stdio.h>

#include "server/map/outline/outline_map.h"
#include "server/planner/bound.h"

/* After this many blocked steps without a scan between them a robot heads home; after twice as
 * many it stays where it is. */
enum {
    MAX_BLOCKED_IN_A_ROW = 16
};

static void set_reason(ss_step *step, const char *reason) {
    (void)snprintf(step->reason, sizeof step->reason, "%s", reason);
}

static ss_code stay(ss_step *step, ss_point position, ss_action action, const char *reason) {
    step->action = action;
    step->point = position;
    set_reason(step, reason);
    return SS_ASSIGN(&step->path, &position, 1);
}

static bool is_working(const ss_robot *robot) {
    return !robot->absent && !robot->finishing;
}

/* Counts the other robots that are on their way to a scan, or else could still be sent to one. */
static size_t count_others(const ss_planner *planner, size_t robot, bool scanning) {
    size_t count = 0;
    for (size_t i = 0; i < planner->robots.count; i++) {
        const ss_robot *other = &planner->robots.items[i];
        count += i != robot && is_working(other) && (other->has_step || !scanning);
    }
    return count;
}

static ss_code finish(ss_planner *planner, size_t index, ss_status status, const char *reason,
                      ss_decision *decision) {
    const ss_robot *robot = &planner->robots.items[index];
    ss_step *step = &decision->step;
    SS_TRY(ss_planner_raise_bound(planner, true, &decision->lower_bound));
    SS_TRY(stay(step, robot->position, SS_ACTION_FINISH, reason));
    if (planner->settings.return_home && robot->scans > 0) {
        step->path.count = 0;
        if (robot->blocked_in_a_row < 2 * (size_t)MAX_BLOCKED_IN_A_ROW) {
            SS_TRY(ss_map_route(planner->map, robot->position, robot->home, &step->path));
        }
        step->point = robot->home;
        if (step->path.count == 0) {
            SS_TRY(stay(step, robot->position, SS_ACTION_FINISH, "no_way_home"));
            status = SS_STATUS_BLOCKED;
        }
    }
    bool is_final = status == SS_STATUS_COMPLETE || status == SS_STATUS_STOPPED;
    decision->status =
        is_final || count_others(planner, index, false) == 0 ? status : SS_STATUS_EXPLORING;
    return SS_OK;
}

static ss_code ask_strategy(ss_planner *planner, size_t index, double lower_bound, ss_goal *goal,
                            ss_error *error) {
    ss_robot_state states[SS_MAX_ROBOTS];
    for (size_t i = 0; i < planner->robots.count; i++) {
        const ss_robot *robot = &planner->robots.items[i];
        states[i] = (ss_robot_state){
            .home = robot->home,
            .position = robot->has_step ? robot->goal : robot->position,
            .spent = ss_planner_robot_cost(planner, i).total,
            .available = i == index || is_working(robot),
            .scan_pending = i != index && robot->has_step && is_working(robot),
            .heading = robot->heading,
        };
        if (states[i].scan_pending) {
            states[i].busy_for =
                ss_max(0, robot->clock + planner->settings.scan_cost - planner->clock);
        }
    }
    ss_situation situation = {
        .settings = &planner->settings,
        .map = planner->map,
        .robots = states,
        .robot_count = planner->robots.count,
        .robot = index,
        .scans = planner->scans,
        .misses = planner->misses,
        .lower_bound = lower_bound,
        .memo = &planner->memo,
    };
    return planner->strategy->choose(&situation, goal, error);
}

/* Routes to the goal, and changes its kind if the robot cannot get there, or not afford to. */
static ss_code vet_goal(ss_planner *planner, size_t index, ss_goal *goal) {
    const ss_robot *robot = &planner->robots.items[index];
    const ss_settings *settings = &planner->settings;
    if (goal->step.path.count == 0) {
        SS_TRY(ss_map_route(planner->map, robot->position, goal->step.point, &goal->step.path));
    }
    if (goal->step.path.count == 0) {
        goal->kind = SS_GOAL_UNREACHABLE;
        return SS_OK;
    }
    double cost = ss_planner_robot_cost(planner, index).total +
                  ss_path_length(settings->metric, &goal->step.path) + settings->scan_cost;
    ss_code code = SS_OK;
    if (isfinite(settings->budget) && settings->return_home) {
        ss_points way_home = {0};
        code = ss_map_route(planner->map, goal->step.point, robot->home, &way_home);
        cost += ss_path_length(settings->metric, &way_home);
        SS_FREE(&way_home);
    }
    if (cost > settings->budget) {
        goal->kind = SS_GOAL_TOO_DEAR;
    }
    return code;
}

static ss_code follow_goal(ss_planner *planner, size_t index, ss_goal *goal,
                           ss_decision *decision) {
    if (goal->kind == SS_GOAL_SCAN) {
        SS_TRY(vet_goal(planner, index, goal));
    }
    if (goal->kind == SS_GOAL_SCAN) {
        decision->step = goal->step;
        decision->step.action = SS_ACTION_SCAN;
        goal->step = (ss_step){0};
        return SS_ASSIGN(&decision->memo, goal->memo.items, goal->memo.count);
    }
    if (goal->kind == SS_GOAL_NONE_LEFT) {
        return finish(planner, index, SS_STATUS_COMPLETE, "complete", decision);
    }
    if (count_others(planner, index, goal->kind != SS_GOAL_FOR_OTHERS) > 0) {
        return stay(&decision->step, planner->robots.items[index].position, SS_ACTION_WAIT,
                    "work_is_with_others");
    }
    return goal->kind == SS_GOAL_TOO_DEAR
               ? finish(planner, index, SS_STATUS_OUT_OF_BUDGET, "out_of_budget", decision)
               : finish(planner, index, SS_STATUS_BLOCKED, "rest_unreachable", decision);
}

ss_code ss_planner_plan(ss_planner *planner, size_t robot, ss_decision *decision, ss_error *error) {
    const ss_robot *asker = &planner->robots.items[robot];
    const ss_outline_map *outline = ss_map_as_outline(planner->map);
    decision->status = SS_STATUS_EXPLORING;
    decision->lower_bound = planner->lower_bound;
    SS_TRY(ss_planner_raise_bound(planner, false, &decision->lower_bound));
    SS_TRY(SS_ASSIGN(&decision->memo, planner->memo.items, planner->memo.count));
    if (outline != NULL && ss_outline_map_is_complete(outline)) {
        return finish(planner, robot, SS_STATUS_COMPLETE, "complete", decision);
    }
    if (planner->stopped) {
        return finish(planner, robot, SS_STATUS_STOPPED, "stopped", decision);
    }
    if (asker->scans == 0) {
        decision->step.has_heading = ss_sensor_has_heading(planner->settings.sensor);
        return stay(&decision->step, asker->position, SS_ACTION_SCAN, "start");
    }
    if (asker->blocked_in_a_row >= MAX_BLOCKED_IN_A_ROW) {
        return finish(planner, robot, SS_STATUS_BLOCKED, "blocked_too_often", decision);
    }
    ss_goal goal = {0};
    ss_code code = ask_strategy(planner, robot, decision->lower_bound, &goal, error);
    if (code == SS_OK) {
        code = follow_goal(planner, robot, &goal, decision);
    }
    ss_step_free(&goal.step);
    SS_FREE(&goal.memo);
    return code;
}
