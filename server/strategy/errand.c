#include "server/strategy/errand.h"

#include <stdio.h>

#include "server/strategy/outline_work/overlap.h"

static ss_code connect_places(ss_errand *errand) {
    const ss_situation *situation = errand->situation;
    size_t count = errand->work.viewpoints.count;
    ss_points places = {0};
    SS_TRY(SS_ASSIGN(&places, NULL, count + 2 * situation->robot_count));
    for (size_t i = 0; i < count; i++) {
        places.items[i] = errand->work.viewpoints.items[i].point;
    }
    for (size_t i = 0; i < situation->robot_count; i++) {
        places.items[ss_errand_position_node(errand, i)] = situation->robots[i].position;
        places.items[ss_errand_home_node(errand, i)] = situation->robots[i].home;
    }
    ss_code code = ss_map_connect(situation->map, &places, &errand->graph);
    SS_FREE(&places);
    return code;
}

/* Another robot is heading there, or waits there, and two bodies would not fit. */
static bool is_taken(const ss_situation *situation, ss_point point) {
    for (size_t i = 0; i < situation->robot_count; i++) {
        const ss_robot_state *other = &situation->robots[i];
        double apart = ss_distance(other->position, point);
        if (i != situation->robot && other->available &&
            (apart < 2 * situation->settings->robot_radius ||
             (apart == 0 && other->scan_pending))) {
            return true;
        }
    }
    return false;
}

static ss_code find_open_viewpoints(ss_errand *errand) {
    const ss_situation *situation = errand->situation;
    const ss_settings *settings = situation->settings;
    ss_graph_search(&errand->graph, ss_errand_position_node(errand, situation->robot), -1);
    SS_TRY(
        SS_ASSIGN(&errand->distance, errand->graph.distance.items, errand->work.viewpoints.count));
    bool must_return = isfinite(settings->budget) && settings->return_home;
    if (must_return) {
        ss_graph_search(&errand->graph, ss_errand_home_node(errand, situation->robot), -1);
    }
    double left =
        settings->budget - situation->robots[situation->robot].spent - settings->scan_cost;
    errand->otherwise = SS_GOAL_UNREACHABLE;
    for (size_t i = 0; i < errand->distance.count; i++) {
        double *distance = &errand->distance.items[i];
        const ss_viewpoint *viewpoint = &errand->work.viewpoints.items[i];
        double back = must_return && isfinite(errand->graph.distance.items[i])
                          ? errand->graph.distance.items[i]
                          : 0;
        if (isinf(*distance) || viewpoint->seen_count == 0 ||
            is_taken(situation, viewpoint->point)) {
            *distance = INFINITY;
        } else if (*distance + back > left * (1 - 0x1p-40)) {
            *distance = INFINITY;
            errand->otherwise = SS_GOAL_TOO_DEAR;
        }
    }
    return SS_OK;
}

ss_code ss_errand_find(const ss_situation *situation, ss_work_kind kind, const ss_points *planned,
                       ss_errand *errand) {
    errand->situation = situation;
    SS_TRY(situation->settings->sensor.kind == SS_SENSOR_RANGES
               ? ss_grid_find_work(situation, kind, planned, &errand->work)
               : ss_outline_find_work(situation, kind, planned, &errand->work));
    if (errand->work.targets.count == 0) {
        errand->otherwise = SS_GOAL_NONE_LEFT;
        return SS_OK;
    }
    SS_TRY(connect_places(errand));
    return find_open_viewpoints(errand);
}

int ss_errand_nearest(const ss_errand *errand) {
    int nearest = -1;
    double least = INFINITY;
    for (size_t i = 0; i < errand->distance.count; i++) {
        double cost = errand->distance.items[i] + errand->work.viewpoints.items[i].penalty;
        if (cost < least) {
            least = cost;
            nearest = (int)i;
        }
    }
    return nearest;
}

ss_code ss_errand_send(ss_errand *errand, int viewpoint, ss_goal *goal) {
    if (viewpoint < 0) {
        goal->kind = errand->otherwise;
        return SS_OK;
    }
    const ss_situation *situation = errand->situation;
    const ss_viewpoint *chosen = &errand->work.viewpoints.items[viewpoint];
    goal->kind = SS_GOAL_SCAN;
    goal->step.point = chosen->point;
    goal->step.has_heading = ss_sensor_has_heading(situation->settings->sensor);
    goal->step.heading = chosen->heading;
    ss_point nearby = chosen->point;
    bool held_back = ss_hold_back(situation, &nearby) && !is_taken(situation, nearby);
    (void)snprintf(goal->step.reason, sizeof goal->step.reason, "%s",
                   held_back ? "overlap" : chosen->reason);
    if (held_back) {
        goal->step.point = nearby;
        return SS_OK;
    }
    ss_graph_search(&errand->graph, ss_errand_position_node(errand, situation->robot), viewpoint);
    SS_TRY(ss_graph_path(&errand->graph, viewpoint, &goal->step.path));
    ss_map_straighten(situation->map, &goal->step.path);
    return SS_OK;
}

void ss_errand_free(ss_errand *errand) {
    ss_work_free(&errand->work);
    ss_graph_free(&errand->graph);
    SS_FREE(&errand->distance);
}
