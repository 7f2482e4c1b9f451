/* Keeps the state; decide.c chooses the steps. */
#include "server/map/grid/grid_map.h"
#include "server/map/outline/outline_map.h"
#include "server/planner/settings_check.h"
#include "server/planner/state.h"
#include "server/strategy/scansearch/bound.h"
#include "server/strategy/scansearch/hand_over.h"

static const ss_strategy *const strategies[] = {
    [SS_STRATEGY_AUTO] = &ss_strategy_guarded_auto,
    [SS_STRATEGY_SCANSEARCH] = &ss_strategy_scansearch,
    [SS_STRATEGY_GREEDY] = &ss_strategy_greedy,
    [SS_STRATEGY_FRONTIER] = &ss_strategy_frontier,
};

static ss_code set_up(ss_planner *planner, const ss_settings *settings, ss_error *error) {
    planner->strategy = strategies[settings->strategy];
    if (planner->strategy->check_settings != NULL) {
        SS_TRY(planner->strategy->check_settings(settings, error));
    }
    SS_TRY(ss_check_settings(settings, error));
    SS_TRY(ss_settings_copy(&planner->settings, settings));
    if (settings->sensor.kind == SS_SENSOR_RANGES) {
        SS_TRY(ss_grid_check_settings(settings, error));
        return ss_grid_map_create(&planner->settings, &planner->map);
    }
    return ss_outline_map_create(&planner->settings, &planner->map);
}

ss_code ss_planner_create(const ss_settings *settings, ss_planner **planner, ss_error *error) {
    ss_planner *created = calloc(1, sizeof *created);
    if (created == NULL) {
        return SS_NO_MEMORY;
    }
    ss_code code = set_up(created, settings, error);
    if (code != SS_OK) {
        ss_planner_destroy(created);
        return code;
    }
    *planner = created;
    return SS_OK;
}

void ss_planner_destroy(ss_planner *planner) {
    if (planner == NULL) {
        return;
    }
    if (planner->map != NULL) {
        planner->map->model->destroy(planner->map);
    }
    ss_settings_free(&planner->settings);
    for (size_t i = 0; i < planner->robots.count; i++) {
        SS_FREE(&planner->robots.items[i].path);
    }
    SS_FREE(&planner->robots);
    SS_FREE(&planner->misses);
    SS_FREE(&planner->memo);
    free(planner);
}

ss_code ss_planner_join(ss_planner *planner, ss_point start, ss_error *error) {
    if (planner->robots.count > 0 && !planner->strategy->leads_fleets) {
        return ss_fail(
            error, SS_INVALID_SETTING, "/robots",
            "This strategy is defined for one robot. Use \"auto\" or \"frontier\" for a fleet.");
    }
    if (planner->robots.count == SS_MAX_ROBOTS) {
        return ss_fail(error, SS_LIMIT_EXCEEDED, "/robots", "A session holds at most %d robots.",
                       SS_MAX_ROBOTS);
    }
    SS_TRY(ss_check_start(&planner->settings, start, error));
    return SS_PUSH(&planner->robots, (ss_robot){.home = start, .position = start});
}

void ss_planner_set_absent(ss_planner *planner, size_t robot) {
    planner->robots.items[robot].absent = true;
}

/* Tells the map how much of its path the robot has driven, if it reports from a point of it. */
static ss_code add_drive(ss_map *map, const ss_points *path, ss_point position) {
    size_t legs = 0;
    double least = map->settings->robot_radius + map->settings->resolution;
    for (size_t i = 1; i < path->count && map->model->add_drive != NULL; i++) {
        double off =
            ss_segment_distance((ss_segment){path->items[i - 1], path->items[i]}, position);
        if (off < least) {
            least = off;
            legs = i;
        }
    }
    for (size_t i = 1; i <= legs; i++) {
        ss_segment leg = {path->items[i - 1], path->items[i]};
        leg.b = i == legs ? ss_segment_nearest(leg, position) : leg.b;
        SS_TRY(map->model->add_drive(map, leg));
        if (i == legs) {
            SS_TRY(map->model->add_drive(map, (ss_segment){leg.b, position}));
        }
    }
    return SS_OK;
}

static ss_code answer_step(ss_planner *planner, ss_robot *robot, ss_point position) {
    SS_TRY(add_drive(planner->map, &robot->path, position));
    robot->path.count = 0;
    robot->position = position;
    robot->has_step = robot->finishing = robot->absent = false;
    return SS_OK;
}

ss_code ss_planner_add_scan(ss_planner *planner, size_t robot, const ss_scan *scan,
                            ss_error *error) {
    if (planner->strategy->check_scan != NULL) {
        SS_TRY(planner->strategy->check_scan(planner->map, scan, error));
    }
    double overlap = 0;
    SS_TRY(planner->map->model->add_scan(planner->map, scan, &overlap, error));
    ss_robot *scanner = &planner->robots.items[robot];
    const ss_outline_map *outline = ss_map_as_outline(planner->map);
    if (outline != NULL && scanner->scans > 0 &&
        !ss_near(scan->position, scanner->goal, outline->tolerance)) {
        SS_TRY(SS_PUSH(&planner->misses, (ss_segment){scan->position, scanner->goal}));
    }
    SS_TRY(answer_step(planner, scanner, scan->position));
    scanner->clock += planner->settings.scan_cost;
    planner->clock = ss_max(planner->clock, scanner->clock);
    scanner->heading = scan->heading;
    scanner->blocked_in_a_row = 0;
    if (scanner->scans++ == 0) {
        planner->lower_bound = 0; /* one more start can make tours cheaper */
    }
    planner->scans++;
    planner->overlap = overlap;
    return SS_OK;
}

/* A robot that names its own position as the obstacle was stopped by something just ahead. */
static ss_point locate_obstacle(const ss_settings *settings, const ss_points *path,
                                ss_point position, ss_point at) {
    ss_point ahead = at;
    double least = INFINITY, hair = ss_path_length(SS_METRIC_L2, path) / 4096;
    for (size_t i = 1; i < path->count; i++) {
        ss_segment leg = {path->items[i - 1], path->items[i]};
        double off = ss_segment_distance(leg, position);
        if (off <= least && ss_distance(position, at) < hair / 256) {
            least = off;
            ahead =
                ss_step_from(position, ss_direction(leg.a, leg.b), settings->robot_radius + hair);
        }
    }
    return ahead;
}

ss_code ss_planner_add_blocked(ss_planner *planner, size_t robot, ss_point position, ss_point at,
                               ss_error *error) {
    const ss_outline_map *outline = ss_map_as_outline(planner->map);
    if (planner->robots.items[robot].scans == 0) {
        return ss_fail(error, SS_INVALID_SCAN, "/seq",
                       "The first step has no path that could be blocked. Send a scan from where "
                       "the robot stands.");
    }
    if (outline != NULL && !ss_outline_map_has_seen(outline, position)) {
        return ss_fail(error, SS_INVALID_SCAN, "/position",
                       "No scan has shown floor at (%.10g, %.10g), so no path can begin there. "
                       "Send a scan from there instead.",
                       position.x, position.y);
    }
    at = locate_obstacle(&planner->settings, &planner->robots.items[robot].path, position, at);
    SS_TRY(planner->map->model->add_obstacle(planner->map, position, at));
    SS_TRY(answer_step(planner, &planner->robots.items[robot], position));
    planner->robots.items[robot].blocked_in_a_row++;
    return SS_OK;
}

void ss_planner_stop(ss_planner *planner) {
    planner->stopped = true;
}

ss_code ss_planner_adopt(ss_planner *planner, size_t robot, const ss_decision *decision) {
    const ss_step *step = &decision->step;
    if (step->action == SS_ACTION_WAIT) {
        return SS_OK;
    }
    SS_TRY(SS_ASSIGN(&planner->memo, decision->memo.items, decision->memo.count));
    planner->status = decision->status;
    planner->lower_bound = decision->lower_bound;
    ss_robot *driver = &planner->robots.items[robot];
    SS_TRY(SS_ASSIGN(&driver->path, step->path.items, step->path.count));
    driver->has_step = true;
    driver->finishing = step->action == SS_ACTION_FINISH;
    driver->goal = step->point;
    driver->heading = step->has_heading ? step->heading : driver->heading;
    double length = ss_path_length(planner->settings.metric, &step->path);
    driver->travel += length;
    driver->clock = planner->clock + length;
    return SS_OK;
}

ss_cost ss_planner_robot_cost(const ss_planner *planner, size_t robot) {
    const ss_robot *payer = &planner->robots.items[robot];
    return (ss_cost){payer->scans, payer->travel,
                     (double)payer->scans * planner->settings.scan_cost + payer->travel};
}

ss_summary ss_planner_summary(const ss_planner *planner) {
    ss_summary summary = {
        .status = planner->status,
        .lower_bound = planner->lower_bound,
        .competitive_bound = planner->settings.strategy == SS_STRATEGY_SCANSEARCH
                                 ? ss_scansearch_bound(&planner->settings)
                                 : 0,
        .overlap = planner->overlap,
        .progress = planner->map->model->progress(planner->map),
    };
    for (size_t i = 0; i < planner->robots.count; i++) {
        ss_cost cost = ss_planner_robot_cost(planner, i);
        summary.cost.scans += cost.scans;
        summary.cost.travel += cost.travel;
        summary.cost.total += cost.total;
        summary.makespan = ss_max(summary.makespan, cost.total);
    }
    return summary;
}

ss_code ss_planner_draw(const ss_planner *planner, ss_drawing *drawing) {
    return planner->map->model->draw(planner->map, drawing);
}

ss_code ss_planner_rasterize(const ss_planner *planner, ss_raster *raster, ss_error *error) {
    return planner->map->model->rasterize(planner->map, raster, error);
}

ss_code ss_planner_known_plan(const ss_planner *planner, ss_plan *plan, ss_error *error) {
    const ss_outline_map *outline = ss_map_as_outline(planner->map);
    if (outline == NULL) {
        return ss_fail(error, SS_INVALID_PLAN, NULL,
                       "Range scans give no exact plan. Use a session of outline scans.");
    }
    SS_TRY(ss_outline_map_to_plan(outline, plan, error));
    plan->start = planner->robots.items[0].home;
    return SS_OK;
}

void ss_decision_free(ss_decision *decision) {
    ss_step_free(&decision->step);
    SS_FREE(&decision->memo);
}
