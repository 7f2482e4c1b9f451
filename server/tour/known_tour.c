#include "server/tour/known_tour.h"

#include <stdio.h>

#include "proto/geometry/plan_check.h"
#include "server/tour/known/search.h"
#include "server/tour/lower_bound.h"

static ss_code check_request(const ss_plan *plan, const ss_points *starts, ss_error *error) {
    if (ss_plan_edge_count(plan) > SS_MAX_TOUR_EDGES) {
        return ss_fail(error, SS_LIMIT_EXCEEDED, "/plan",
                       "The plan has %zu edges, and a tour takes at most %d. Simplify or split it.",
                       ss_plan_edge_count(plan), SS_MAX_TOUR_EDGES);
    }
    if (starts->count == 0 || starts->count > SS_MAX_ROBOTS) {
        return ss_fail(error, SS_INVALID_SETTING, "/robots", "A tour takes 1 to %d robots.",
                       SS_MAX_ROBOTS);
    }
    for (size_t i = 0; i < starts->count; i++) {
        if (!ss_plan_holds(plan, starts->items[i])) {
            return ss_fail(error, SS_INVALID_PLAN, starts->count > 1 ? "/robots" : "/start",
                           "The start (%.10g, %.10g) is not on the plan's floor.",
                           starts->items[i].x, starts->items[i].y);
        }
    }
    return SS_OK;
}

/* Adds a step to node `to` of the graph, from node `from`. */
static ss_code add_step(ss_map *map, ss_graph *graph, size_t from, size_t to, ss_action action,
                        ss_robot_tour *robot) {
    const char *reason = action == SS_ACTION_FINISH ? "complete"
                         : robot->steps.count == 0  ? "start"
                                                    : "tour";
    SS_TRY(SS_PUSH(&robot->steps, (ss_step){.action = action, .point = graph->nodes.items[to]}));
    ss_step *step = &robot->steps.items[robot->steps.count - 1];
    (void)snprintf(step->reason, sizeof step->reason, "%s", reason);
    ss_graph_search(graph, (int)from, (int)to);
    SS_TRY(ss_graph_path(graph, (int)to, &step->path));
    if (step->path.count == 0) {
        return SS_INTERNAL;
    }
    ss_map_straighten(map, &step->path);
    robot->cost.scans += action == SS_ACTION_SCAN;
    robot->cost.travel += ss_path_length(map->settings->metric, &step->path);
    robot->cost.total = (double)robot->cost.scans * map->settings->scan_cost + robot->cost.travel;
    return SS_OK;
}

static ss_code write_steps(const ss_tour_search *search, ss_points *places, ss_graph *graph,
                           ss_known_tour *tour) {
    const ss_catalogue *catalogue = &search->catalogue;
    ss_map *map = &catalogue->map->base;
    for (size_t r = 0; r < catalogue->start_count; r++) {
        SS_TRY(SS_PUSH(places, catalogue->stations.items[r].point));
        for (size_t i = 0; i < search->routes[r].count; i++) {
            SS_TRY(SS_PUSH(places, catalogue->stations.items[search->routes[r].items[i]].point));
        }
    }
    SS_TRY(ss_catalogue_connect(catalogue, places, graph));
    SS_TRY(SS_ASSIGN(&tour->robots, NULL, catalogue->start_count));
    size_t home = 0;
    for (size_t r = 0; r < catalogue->start_count; r++) {
        ss_robot_tour *robot = &tour->robots.items[r];
        size_t last = home + search->routes[r].count;
        for (size_t to = home; to <= last; to++) {
            SS_TRY(add_step(map, graph, to == home ? home : to - 1, to, SS_ACTION_SCAN, robot));
        }
        size_t end = map->settings->return_home ? home : last;
        SS_TRY(add_step(map, graph, last, end, SS_ACTION_FINISH, robot));
        home = last + 1;
        tour->cost.scans += robot->cost.scans;
        tour->cost.travel += robot->cost.travel;
        tour->cost.total += robot->cost.total;
        tour->makespan = ss_max(tour->makespan, robot->cost.total);
    }
    return SS_OK;
}

static ss_code plan_tour(ss_tour_search *search, const ss_points *starts, ss_known_tour *tour) {
    ss_lower_bound bound;
    SS_TRY(ss_find_lower_bound(search->catalogue.map, starts, &bound));
    bool is_complete;
    SS_TRY(ss_search_known_tour(search, bound.makespan, &is_complete));
    tour->status = is_complete ? SS_STATUS_COMPLETE : SS_STATUS_BLOCKED;
    tour->lower_bound = is_complete ? bound.makespan : 0;
    ss_points places = {0};
    ss_graph graph = {0};
    ss_code code = write_steps(search, &places, &graph, tour);
    SS_FREE(&places);
    ss_graph_free(&graph);
    return code;
}

ss_code ss_plan_known_tour(const ss_settings *settings, const ss_plan *plan,
                           const ss_points *starts, ss_known_tour *tour, ss_error *error) {
    SS_TRY(check_request(plan, starts, error));
    ss_map *map;
    SS_TRY(ss_outline_map_from_plan(settings, plan, &map));
    ss_tour_search search = {0};
    ss_code code = ss_catalogue_init(&search.catalogue, plan, ss_map_as_outline(map), starts);
    if (code == SS_OK) {
        code = plan_tour(&search, starts, tour);
    }
    for (size_t r = 0; r < starts->count; r++) {
        SS_FREE(&search.routes[r]);
    }
    ss_catalogue_free(&search.catalogue);
    map->model->destroy(map);
    if (code == SS_LIMIT_EXCEEDED) {
        return ss_fail(error, code, "/plan",
                       "Too many of this plan's corners are in sight of each other for the work "
                       "that one request may take. Simplify the plan, or split it.");
    }
    if (code != SS_OK && code != SS_NO_MEMORY) {
        return ss_fail(error, SS_INVALID_PLAN, "/plan",
                       "This plan cannot be scanned or routed reliably. Remove details near a "
                       "billionth of its size, or move it nearer the origin.");
    }
    return code;
}

void ss_known_tour_free(ss_known_tour *tour) {
    for (size_t r = 0; r < tour->robots.count; r++) {
        ss_robot_tour *robot = &tour->robots.items[r];
        for (size_t i = 0; i < robot->steps.count; i++) {
            ss_step_free(&robot->steps.items[i]);
        }
        SS_FREE(&robot->steps);
    }
    SS_FREE(&tour->robots);
}
