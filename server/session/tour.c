#include "server/session/tour.h"

#include <stdio.h>

#include "proto/geometry/plan_check.h"
#include "proto/json/geojson.h"
#include "server/planner/settings_check.h"
#include "server/tour/known_tour.h"

typedef struct {
    ss_setup setup;
    ss_plan plan;
    ss_points starts;
    ss_known_tour tour;
} tour_job;

static ss_code copy_building(const ss_session *session, tour_job *job, ss_error *error) {
    SS_TRY(ss_planner_known_plan(session->planner, &job->plan, error));
    SS_TRY(ss_settings_copy(&job->setup.settings, &session->setup.settings));
    job->setup.settings.budget = INFINITY;
    return SS_ASSIGN(&job->setup.robots, session->setup.robots.items, session->setup.robots.count);
}

/* The session's settings and first robots become the defaults. */
static ss_code take_session(ss_registry *registry, ss_field field, tour_job *job) {
    char id[SS_SESSION_ID_SIZE];
    ss_log_number log = 0;
    SS_TRY(ss_field_string(field, id, sizeof id));
    SS_TRY(ss_registry_find(registry, id, &log, field.error));
    ss_session session = {0};
    ss_code code = ss_registry_replay(registry, log, SIZE_MAX, &session, field.error);
    if (code == SS_OK) {
        code = copy_building(&session, job, field.error);
    }
    ss_session_free(&session);
    return code;
}

/* The plan's own start becomes the default. */
static ss_code take_plan(ss_field field, tour_job *job) {
    bool has_start = false;
    SS_TRY(ss_plan_read_geojson(field, &job->plan, &has_start));
    ss_recruit recruit = {SS_SOLE_ROBOT, job->plan.start};
    job->plan.start = (ss_point){NAN, NAN}; /* the starts are checked once they are settled */
    SS_TRY(ss_plan_normalize(&job->plan, field.error));
    return has_start ? SS_PUSH(&job->setup.robots, recruit) : SS_OK;
}

/* Here `robots` may also be a number: so many, all from one start. */
static ss_code read_team(const ss_field *order, ss_setup *setup) {
    ss_field start = ss_field_member(order, "start");
    ss_field robots = ss_field_member(order, "robots");
    bool has_default = setup->robots.count > 0 && !ss_field_given(start);
    if (!json_is_number(robots.value)) {
        return has_default && !ss_field_given(robots) ? SS_OK : ss_robots_read(order, setup);
    }
    size_t count = 0;
    SS_TRY(ss_field_count(robots, &count));
    if (count < 1 || count > SS_MAX_ROBOTS) {
        return ss_field_refuse(robots, "is %zu; it must be from 1 to %d", count, SS_MAX_ROBOTS);
    }
    ss_recruit recruit = has_default ? setup->robots.items[0] : (ss_recruit){0};
    SS_TRY(has_default ? SS_OK : ss_field_point(start, &recruit.start));
    setup->robots.count = 0;
    for (size_t i = 1; i <= count; i++) {
        (void)snprintf(recruit.id, sizeof recruit.id, "r%zu", i);
        SS_TRY(SS_PUSH(&setup->robots, recruit));
    }
    return SS_OK;
}

static ss_code read_order(ss_registry *registry, ss_field order, tour_job *job) {
    static const char *const keys[] = {"plan",         "session", "start",    "robots",
                                       "scan_cost",    "metric",  "coverage", "return_home",
                                       "robot_radius", "area",    "keep_out", NULL};
    order.code = SS_INVALID_SETTING;
    SS_TRY(ss_field_object(order, keys));
    ss_field plan = ss_field_member(&order, "plan");
    ss_field session = ss_field_member(&order, "session");
    if (ss_field_given(plan) == ss_field_given(session)) {
        return ss_field_refuse(plan, "or `session` must be given, and not both");
    }
    SS_TRY(ss_field_given(plan) ? take_plan(plan, job) : take_session(registry, session, job));
    SS_TRY(ss_settings_read(order, &job->setup.settings));
    SS_TRY(ss_check_settings(&job->setup.settings, order.error));
    SS_TRY(read_team(&order, &job->setup));
    for (size_t i = 0; i < job->setup.robots.count; i++) {
        ss_point start = job->setup.robots.items[i].start;
        SS_TRY(ss_check_start(&job->setup.settings, start, order.error));
        SS_TRY(SS_PUSH(&job->starts, start));
    }
    job->plan.start = job->starts.items[0];
    return SS_OK;
}

static void write_share(ss_buffer *out, const ss_recruit *recruit, const ss_robot_tour *share) {
    ss_json_begin_object(out, NULL);
    ss_json_put_string(out, "id", recruit->id);
    ss_json_put_point(out, "start", recruit->start);
    ss_cost_write(out, "cost", share->cost);
    ss_json_begin_array(out, "steps");
    for (size_t seq = 0; seq < share->steps.count; seq++) {
        ss_step_write(out, NULL, seq, &share->steps.items[seq]);
    }
    ss_json_end_array(out);
    ss_json_end_object(out);
}

static ss_code write_tour(ss_buffer *out, const tour_job *job) {
    ss_json_begin_object(out, NULL);
    ss_json_put_string(out, "status", ss_status_names[job->tour.status]);
    ss_cost_write(out, "cost", job->tour.cost);
    ss_json_put_number(out, "makespan", job->tour.makespan);
    ss_json_put_number(out, "lower_bound", job->tour.lower_bound);
    ss_json_begin_array(out, "robots");
    for (size_t i = 0; i < job->tour.robots.count; i++) {
        write_share(out, &job->setup.robots.items[i], &job->tour.robots.items[i]);
    }
    ss_json_end_array(out);
    ss_plan_write_geojson(out, "plan", &job->plan);
    ss_json_end_object(out);
    return ss_buffer_status(out);
}

ss_code ss_command_tour(ss_registry *registry, ss_field order, ss_buffer *out) {
    tour_job job = {.setup = ss_setup_default()};
    ss_code code = read_order(registry, order, &job);
    if (code == SS_OK) {
        code =
            ss_plan_known_tour(&job.setup.settings, &job.plan, &job.starts, &job.tour, order.error);
    }
    if (code == SS_OK) {
        code = write_tour(out, &job);
    }
    ss_known_tour_free(&job.tour);
    SS_FREE(&job.starts);
    ss_plan_free(&job.plan);
    ss_setup_free(&job.setup);
    return code;
}
