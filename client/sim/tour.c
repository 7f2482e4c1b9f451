#include "client/sim/tour.h"

#include "client/sim/world.h"
#include "proto/geometry/plan_check.h"
#include "proto/json/geojson.h"

void ss_tour_free(ss_tour *tour) {
    for (size_t i = 0; i < tour->robots.count; i++) {
        ss_tour_share *robot = &tour->robots.items[i];
        for (size_t k = 0; k < robot->steps.count; k++) {
            ss_step_free(&robot->steps.items[k]);
        }
        SS_FREE(&robot->steps);
    }
    SS_FREE(&tour->robots);
    ss_plan_free(&tour->plan);
    json_decref(tour->answer);
}

static void write_request(ss_buffer *out, const ss_setup *setup, ss_building building) {
    const ss_settings *settings = &setup->settings;
    ss_json_begin_object(out, NULL);
    if (building.plan != NULL) {
        ss_plan_write_geojson(out, "plan", building.plan);
    } else {
        ss_json_put_string(out, "session", building.session);
    }
    ss_json_put_number(out, "scan_cost", settings->scan_cost);
    ss_json_put_string(out, "metric", ss_metric_names[settings->metric]);
    ss_json_put_string(out, "coverage", ss_coverage_names[settings->coverage]);
    ss_json_put_bool(out, "return_home", settings->return_home);
    ss_json_put_number(out, "robot_radius", settings->robot_radius);
    ss_zones_write(out, settings);
    ss_json_begin_array(out, "robots");
    for (size_t i = 0; i < setup->robots.count; i++) {
        ss_recruit_write(out, NULL, &setup->robots.items[i]);
    }
    ss_json_end_array(out);
    ss_json_end_object(out);
}

static ss_code read_share(ss_field field, ss_tour_share *robot) {
    ss_field steps = ss_field_member(&field, "steps");
    size_t count = 0, seq = 0;
    SS_TRY(ss_cost_read(ss_field_member(&field, "cost"), &robot->cost));
    SS_TRY(ss_field_array(steps, SIZE_MAX, &count));
    SS_TRY(SS_ASSIGN(&robot->steps, NULL, count));
    for (size_t i = 0; i < count; i++) {
        SS_TRY(ss_step_read(ss_field_element(&steps, i), &seq, &robot->steps.items[i]));
    }
    return SS_OK;
}

static ss_code read_tour(ss_field root, ss_tour *tour) {
    ss_field robots = ss_field_member(&root, "robots");
    size_t count = 0;
    int status = 0;
    SS_TRY(ss_field_choice(ss_field_member(&root, "status"), ss_status_names, &status));
    tour->status = (ss_status)status;
    SS_TRY(ss_cost_read(ss_field_member(&root, "cost"), &tour->cost));
    SS_TRY(ss_field_number(ss_field_member(&root, "makespan"), 0, INFINITY, &tour->makespan));
    SS_TRY(ss_field_number(ss_field_member(&root, "lower_bound"), 0, INFINITY, &tour->lower_bound));
    SS_TRY(ss_field_array(robots, SS_MAX_ROBOTS, &count));
    SS_TRY(SS_ASSIGN(&tour->robots, NULL, count));
    for (size_t i = 0; i < count; i++) {
        SS_TRY(read_share(ss_field_element(&robots, i), &tour->robots.items[i]));
    }
    bool has_start = false;
    SS_TRY(ss_plan_read_geojson(ss_field_member(&root, "plan"), &tour->plan, &has_start));
    return ss_plan_normalize(&tour->plan, root.error);
}

static ss_code judge_scans(ss_world *world, const ss_settings *settings, const ss_tour_share *robot,
                           double *cost, ss_error *error) {
    for (size_t i = 0; i < robot->steps.count; i++) {
        const ss_step *step = &robot->steps.items[i];
        const ss_scan *scan = NULL;
        if (step->action == SS_ACTION_SCAN) {
            SS_TRY(world->scan(world, step->point, step, &scan, error));
            *cost += settings->scan_cost;
        }
        *cost += ss_path_length(settings->metric, &step->path);
    }
    return SS_OK;
}

static ss_code judge_route(ss_world *world, const ss_settings *settings, const ss_tour_share *robot,
                           ss_point start, ss_error *error) {
    ss_drive drive = {.position = start};
    for (size_t i = 0; i < robot->steps.count; i++) {
        SS_TRY(world->drive(world, drive.position, &robot->steps.items[i], &drive, error));
    }
    return !settings->return_home || ss_near(drive.position, start, world->home_radius)
               ? SS_OK
               : ss_fail(error, SS_RULE_BROKEN, NULL, "a robot's tour ends away from its start");
}

/* All scans come first, because in a known building a path may run ahead of them. */
static ss_code judge_tour(ss_world *world, const ss_setup *setup, const ss_tour *tour,
                          ss_error *error) {
    const ss_settings *settings = &setup->settings;
    double cost = 0, coverage = 0;
    if (tour->robots.count != setup->robots.count) {
        return ss_fail(error, SS_RULE_BROKEN, NULL, "the tour is for another number of robots");
    }
    for (size_t i = 0; i < tour->robots.count; i++) {
        SS_TRY(judge_scans(world, settings, &tour->robots.items[i], &cost, error));
    }
    if (fabs(cost - tour->cost.total) > 1e-6 * cost) {
        return ss_fail(error, SS_RULE_BROKEN, NULL,
                       "the tour costs %.10g, and is said to cost %.10g", cost, tour->cost.total);
    }
    /* Paths are held to the floor seen, which only a tour of the whole building makes the floor. */
    if (tour->status != SS_STATUS_COMPLETE || ss_is_fenced(settings)) {
        return SS_OK;
    }
    SS_TRY(world->check_coverage(world, &coverage, error));
    for (size_t i = 0; i < tour->robots.count; i++) {
        SS_TRY(judge_route(world, settings, &tour->robots.items[i], setup->robots.items[i].start,
                           error));
    }
    return SS_OK;
}

ss_code ss_tour_request(const ss_transport *transport, const ss_setup *setup, ss_building building,
                        ss_tour *tour, ss_error *error) {
    ss_buffer body = {0};
    write_request(&body, setup, building);
    ss_code code = ss_http_call_json(
        transport, &(ss_http_request){"POST", "/v1/tours", &body, NULL}, &tour->answer, error);
    ss_buffer_free(&body);
    SS_TRY(code);
    SS_TRY(read_tour(ss_field_root(tour->answer, SS_RULE_BROKEN, error), tour));
    ss_world *world = NULL;
    SS_TRY(ss_outline_world(building.plan != NULL ? building.plan : &tour->plan, &setup->settings,
                            &world));
    code = judge_tour(world, setup, tour, error);
    world->destroy(world);
    return code;
}
