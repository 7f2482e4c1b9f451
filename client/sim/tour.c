#include "client/sim/tour.h"

#include "client/sim/judge.h"
#include "proto/geometry/tolerance.h"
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
    json_decref(tour->answer);
}

static void write_request(ss_buffer *out, const ss_setup *setup, const ss_plan *plan) {
    const ss_settings *settings = &setup->settings;
    ss_json_begin_object(out, NULL);
    ss_plan_write_geojson(out, "plan", plan);
    ss_json_put_number(out, "scan_cost", settings->scan_cost);
    ss_json_put_string(out, "metric", ss_metric_names[settings->metric]);
    ss_json_put_string(out, "coverage", ss_coverage_names[settings->coverage]);
    ss_json_put_bool(out, "return_home", settings->return_home);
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
    return SS_OK;
}

static ss_code judge_scans(ss_judge *judge, const ss_tour_share *robot, ss_error *error) {
    for (size_t i = 0; i < robot->steps.count; i++) {
        const ss_scan *scan = NULL;
        if (robot->steps.items[i].action == SS_ACTION_SCAN) {
            SS_TRY(ss_judge_scan(judge, robot->steps.items[i].point, &scan, error));
        }
    }
    return SS_OK;
}

static ss_code judge_route(ss_judge *judge, const ss_tour_share *robot, ss_point start,
                           ss_error *error) {
    ss_point here = start;
    for (size_t i = 0; i < robot->steps.count; i++) {
        SS_TRY(ss_judge_drive(judge, here, &robot->steps.items[i], error));
        here = robot->steps.items[i].point;
    }
    return !judge->settings->return_home || ss_near(here, start, ss_slack(judge->tolerance))
               ? SS_OK
               : ss_fail(error, SS_RULE_BROKEN, NULL, "a robot's tour ends away from its start");
}

/* All scans come first, because in a known building a path may run ahead of them. */
static ss_code judge_tour(ss_judge *judge, const ss_setup *setup, const ss_tour *tour,
                          ss_error *error) {
    if (tour->robots.count != setup->robots.count) {
        return ss_fail(error, SS_RULE_BROKEN, NULL, "the tour is for another number of robots");
    }
    for (size_t i = 0; i < tour->robots.count; i++) {
        SS_TRY(judge_scans(judge, &tour->robots.items[i], error));
    }
    if (tour->status != SS_STATUS_COMPLETE) {
        return SS_OK;
    }
    SS_TRY(ss_judge_coverage(judge, error));
    for (size_t i = 0; i < tour->robots.count; i++) {
        SS_TRY(judge_route(judge, &tour->robots.items[i], setup->robots.items[i].start, error));
    }
    return fabs(judge->cost.total - tour->cost.total) <= 1e-6 * tour->cost.total
               ? SS_OK
               : ss_fail(error, SS_RULE_BROKEN, NULL,
                         "the tour costs %.10g, and is said to cost %.10g", judge->cost.total,
                         tour->cost.total);
}

ss_code ss_tour_request(const ss_transport *transport, const ss_setup *setup, const ss_plan *plan,
                        ss_tour *tour, ss_error *error) {
    ss_buffer body = {0};
    write_request(&body, setup, plan);
    ss_code code = ss_http_call_json(
        transport, &(ss_http_request){"POST", "/v1/tours", &body, NULL}, &tour->answer, error);
    ss_buffer_free(&body);
    SS_TRY(code);
    SS_TRY(read_tour(ss_field_root(tour->answer, SS_RULE_BROKEN, error), tour));
    ss_judge judge;
    ss_judge_begin(&judge, plan, &setup->settings);
    code = judge_tour(&judge, setup, tour, error);
    ss_judge_free(&judge);
    return code;
}
