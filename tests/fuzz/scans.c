/* Sequences of scans. The first bytes choose a building and the settings, and the rest what the
 * robots do: mostly as they are told, but they also stray, lie, get stuck, come and go. */
#include <string.h>

#include "client/generate/generate.h"
#include "proto/geometry/visibility.h"
#include "proto/json/parse.h"
#include "tests/fuzz/local.h"
#include "tests/fuzz/targets.h"

#define MAX_MOVES 24
#define BEAMS 90

typedef struct {
    ss_span input;
    local_service *service;
    ss_plan plan;
    ss_setup setup;
    size_t joined;
} game;

/* Zero once the input has run out. */
static unsigned pick(game *self, unsigned choices) {
    if (self->input.size == 0) {
        return 0;
    }
    self->input.size--;
    return (unsigned char)*self->input.bytes++ % choices;
}

/* From below the tolerance to across the building. */
static ss_point nudge(game *self, ss_point point) {
    double size = ldexp(1, 1 - 3 * (int)pick(self, 14));
    double x = (double)pick(self, 9) - 4;
    double y = (double)pick(self, 9) - 4;
    return ss_add(point, (ss_point){size * x, size * y});
}

static unsigned send_body(game *self, const char *path, ss_buffer *body) {
    REQUIRE(!body->failed);
    unsigned status = local_checked_call(self->service, "POST", path, ss_span_of(body));
    ss_buffer_free(body);
    return status;
}

static void choose_building(game *self) {
    ss_recipe recipe = {.family = (ss_family)pick(self, SS_FAMILY_COUNT)};
    recipe.seed = pick(self, 256);
    recipe.edges = 8 + pick(self, 24);
    recipe.start = (ss_start_kind)pick(self, 3);
    recipe.holes = pick(self, 4) == 3;
    recipe.rotation = pick(self, 4) == 3 ? 0.4 : 0;
    if (ss_generate(&recipe, &self->plan, NULL) != SS_OK) {
        ss_plan_free(&self->plan);
        REQUIRE(ss_generate(&(ss_recipe){.edges = 12}, &self->plan, NULL) == SS_OK);
    }
}

static unsigned create(game *self) {
    ss_settings *settings = &self->setup.settings;
    settings->strategy = (ss_strategy_kind)pick(self, 4);
    settings->scan_cost = ldexp(1, (int)pick(self, 12) - 4);
    settings->metric = (ss_metric)pick(self, 2);
    settings->coverage = (ss_coverage)pick(self, 2);
    settings->min_edge = settings->min_corridor = 0.1 * pick(self, 4);
    settings->robot_radius = pick(self, 4) == 3 ? 0.2 : 0;
    settings->budget = pick(self, 4) == 3 ? 40 : INFINITY;
    settings->min_overlap = pick(self, 4) == 3 ? 0.3 : 0;
    settings->return_home = pick(self, 4) != 3;
    if (pick(self, 4) == 3) {
        settings->sensor = (ss_sensor){SS_SENSOR_RANGES, 5, pick(self, 2) ? 1.5 : 2 * SS_PI};
        settings->coverage = SS_COVERAGE_STITCHED;
        settings->resolution = 0.1;
    }
    if (pick(self, 4) == 3) {
        ss_point a = nudge(self, self->plan.start);
        ss_point corners[] = {a, {a.x + 2, a.y}, {a.x + 2, a.y + 1}};
        REQUIRE(ss_rings_add(&settings->keep_out, &(ss_points){corners, 3, 3}) == SS_OK);
    }
    REQUIRE(SS_PUSH(&self->setup.robots, (ss_recruit){"r0", self->plan.start}) == SS_OK);
    self->joined = 1;
    ss_buffer body = {0};
    ss_setup_write(&body, NULL, &self->setup);
    return send_body(self, "/v1/sessions", &body);
}

static void join(game *self) {
    ss_recruit recruit = {.start = nudge(self, self->plan.start)};
    (void)snprintf(recruit.id, sizeof recruit.id, "r%zu", self->joined);
    ss_buffer body = {0};
    ss_recruit_write(&body, NULL, &recruit);
    self->joined += send_body(self, "/v1/sessions/@/robots", &body) == 201;
}

static void distort_outline(game *self, ss_scan *scan) {
    size_t at = pick(self, 256) % scan->outline.count;
    ss_point *points = scan->outline.items;
    unsigned kind = pick(self, 5);
    if (kind == 0) {
        points[at] = nudge(self, points[at]);
    } else if (kind == 1) {
        points[at] = points[pick(self, 256) % scan->outline.count];
    } else if (kind == 2) {
        REQUIRE(SS_PUSH(&scan->open, (int)at) == SS_OK);
    } else if (kind == 3) {
        scan->open.count /= 2;
    } else {
        scan->position = nudge(self, scan->position);
    }
}

static double range_to_wall(const ss_plan *plan, ss_point from, double angle) {
    ss_point ray = {cos(angle), sin(angle)};
    double range = INFINITY;
    for (size_t r = 0; r < plan->rings.count; r++) {
        for (size_t i = 0; i < plan->rings.items[r].count; i++) {
            ss_segment wall = ss_ring_edge(&plan->rings.items[r], i);
            ss_point side = ss_sub(wall.b, wall.a);
            ss_point offset = ss_sub(wall.a, from);
            double along_ray = ss_cross(offset, side) / ss_cross(ray, side);
            double along_wall = ss_cross(offset, ray) / ss_cross(ray, side);
            range = along_ray > 0 && along_wall >= 0 && along_wall <= 1 ? ss_min(range, along_ray)
                                                                        : range;
        }
    }
    return range;
}

static void sweep(game *self, bool lies, ss_scan *scan) {
    ss_sensor sensor = self->setup.settings.sensor;
    ss_laser *laser = &scan->laser;
    *laser = (ss_laser){-sensor.fov / 2, sensor.fov / BEAMS, 0, sensor.range_max, {0}};
    for (int beam = 0; beam < BEAMS; beam++) {
        double angle = scan->heading + laser->angle_min + beam * laser->angle_increment;
        double range = range_to_wall(&self->plan, scan->position, angle);
        range = lies && beam % 8 == 0 ? 0.05 * pick(self, 128) - 0.1 : range;
        REQUIRE(SS_PUSH(&laser->ranges, range < sensor.range_max ? range : INFINITY) == SS_OK);
    }
}

typedef enum {
    OBEY,
    STRAY = 8,
    VISIT_CORNER,
    LIE,
    GET_STUCK,
    JOIN,
    LEAVE,
    STOP,
    RESTART,
    MOVE_COUNT,
} move;

static void answer_step(game *self, move chosen, const ss_step *step, ss_report *report) {
    ss_scan *scan = &report->scan;
    const ss_points *outer = &self->plan.rings.items[0];
    scan->position = chosen == STRAY          ? nudge(self, step->point)
                     : chosen == VISIT_CORNER ? outer->items[pick(self, 256) % outer->count]
                                              : step->point;
    scan->heading = step->heading;
    if (chosen == GET_STUCK) {
        ss_segment leg = {step->path.items[0], step->path.items[step->path.count > 1]};
        report->kind = SS_REPORT_BLOCKED;
        scan->position = ss_between(leg.a, leg.b, pick(self, 5) / 4.0);
        report->at = nudge(self, scan->position);
    } else if (self->setup.settings.sensor.kind == SS_SENSOR_RANGES) {
        report->kind = SS_REPORT_RANGES;
        sweep(self, chosen == LIE, scan);
    } else if (ss_visibility_scan(&self->plan, scan->position, scan, NULL) != SS_OK) {
        return;
    } else if (chosen == LIE) {
        distort_outline(self, scan);
    }
    ss_buffer body = {0};
    ss_report_write(&body, NULL, report);
    (void)send_body(self, chosen == GET_STUCK ? "/v1/sessions/@/blocked" : "/v1/sessions/@/scans",
                    &body);
}

static void move_robot(game *self, move chosen) {
    char path[128];
    ss_report report = {0};
    (void)snprintf(report.robot, sizeof report.robot, "r%u", pick(self, (unsigned)self->joined));
    (void)snprintf(path, sizeof path,
                   chosen == LEAVE ? "/v1/sessions/@/robots/%s" : "/v1/sessions/@/next?robot=%s",
                   report.robot);
    unsigned status = local_checked_call(self->service, chosen == LEAVE ? "DELETE" : "GET", path,
                                         (ss_span){"", 0});
    if (chosen == LEAVE || status != 200) {
        return;
    }
    json_t *answer = NULL;
    ss_reply reply;
    const ss_buffer *text = &self->service->answer;
    REQUIRE(ss_json_parse(text->items, text->count, SIZE_MAX, &answer, NULL) == SS_OK);
    REQUIRE(ss_reply_read(ss_field_root(answer, SS_INTERNAL, NULL), &reply) == SS_OK);
    json_decref(answer);
    report.seq = reply.seq;
    answer_step(self, chosen, &reply.next, &report);
    ss_report_free(&report);
    ss_reply_free(&reply);
}

void fuzz_scans(ss_span input) {
    game self = {.input = input, .service = local_open("memory"), .setup = ss_setup_default()};
    choose_building(&self);
    bool created = create(&self) == 201;
    for (int moves = 0; created && moves < MAX_MOVES && self.input.size > 0; moves++) {
        move chosen = (move)pick(&self, MOVE_COUNT);
        if (chosen == JOIN) {
            join(&self);
        } else if (chosen == STOP) {
            REQUIRE(send_body(&self, "/v1/sessions/@/stop", &(ss_buffer){0}) == 200);
        } else if (chosen == RESTART) {
            local_forget(self.service);
        } else {
            move_robot(&self, chosen);
        }
    }
    local_check_session(self.service);
    local_close(self.service);
    ss_setup_free(&self.setup);
    ss_plan_free(&self.plan);
}
