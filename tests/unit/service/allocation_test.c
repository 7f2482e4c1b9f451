/* Whole sessions in which every request is tried with one allocation failing, then with a later
 * one, and so on. EVERY_ALLOCATION=1 leaves none out, and takes minutes. */
#include <sqlite3.h>
#include <string.h>
#include <unistd.h>

#include "client/formats/plan_file.h"
#include "client/sim/simulate.h"
#include "tests/fuzz/local.h"
#include "tests/unit/runner.h"

#define BUILDING "POLYGON((0 0, 6 0, 6 4, 4 4, 4 2, 2 2, 2 4, 0 4)) POINT(1 1)"

static size_t countdown; /* to the allocation that fails; 0: none will */

static bool fails_now(void) {
    return countdown > 0 && --countdown == 0;
}

/* The linker's --wrap prescribes the names. NOLINTBEGIN(bugprone-reserved-identifier) */
#define WRAP(type, name, parameters, arguments)                                                    \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters;                                                                 \
    type __wrap_##name parameters {                                                                \
        return fails_now() ? NULL : __real_##name arguments;                                       \
    }
WRAP(void *, malloc, (size_t size), (size))
WRAP(void *, calloc, (size_t count, size_t size), (count, size))
WRAP(void *, realloc, (void *block, size_t size), (block, size))
WRAP(char *, strdup, (const char *text), (text))
WRAP(char *, strndup, (const char *text, size_t size), (text, size))
/* NOLINTEND(bugprone-reserved-identifier) */

static sqlite3_mem_methods sqlite_memory;

static void *sqlite_malloc(int size) {
    return fails_now() ? NULL : sqlite_memory.xMalloc(size);
}

static void reach_into_sqlite(void) {
    ck_assert_int_eq(sqlite3_config(SQLITE_CONFIG_GETMALLOC, &sqlite_memory), SQLITE_OK);
    sqlite3_mem_methods failing = sqlite_memory;
    failing.xMalloc = sqlite_malloc;
    ck_assert_int_eq(sqlite3_config(SQLITE_CONFIG_MALLOC, &failing), SQLITE_OK);
}

typedef struct {
    local_service *service;
    const char *method, *path;
    ss_span body;
    ss_buffer before; /* the log */
    size_t refusals;
} trial;

static const ss_span nothing = {"", 0};

/* Times and session ids differ from run to run. */
static void blank_after(ss_buffer *text, const char *marker, size_t length) {
    for (char *at = text->items; (at = strstr(at, marker)) != NULL; at++) {
        char *value = at + strlen(marker);
        memset(value, 'x', strcspn(value, "\"") == length ? length : 0);
    }
}

/* The last answer and the log, as they should be however often the request failed first. */
static ss_buffer outcome(local_service *service) {
    ss_buffer text = {0};
    local_export(service, &text);
    ss_buffer_append(&text, service->answer.items, service->answer.count);
    blank_after(&text, "\":\"", strlen("2030-01-31T12:00:00.000Z"));
    blank_after(&text, "\"id\":\"", SS_SESSION_ID_SIZE - 1);
    return text;
}

/* Puts the session back as it was before the request, in memory or only in the store. */
static void rewind_session(trial *self, bool in_memory) {
    (void)local_call(self->service, "DELETE", "/v1/sessions/@", nothing);
    if (self->before.count > 0) {
        ck_assert_uint_eq(
            local_call(self->service, "POST", "/v1/sessions/import", ss_span_of(&self->before)),
            201);
    }
    if (self->before.count > 0 && in_memory) {
        ck_assert_uint_eq(local_call(self->service, "GET", "/v1/sessions/@", nothing), 200);
    }
}

/* False if the request needs fewer allocations than that. */
static bool fail_allocation(trial *self, size_t number, unsigned wanted, const ss_buffer *clean) {
    countdown = number;
    unsigned status = local_call(self->service, self->method, self->path, self->body);
    bool failed = countdown == 0;
    countdown = 0;
    if (status != wanted) {
        ck_assert_msg(failed && status == 503, "%s %s: allocation %zu gave %u: %s", self->method,
                      self->path, number, status, self->service->error.detail);
        self->refusals++;
        status = local_call(self->service, self->method, self->path, self->body);
        ck_assert_uint_eq(status, wanted);
    }
    ss_buffer got = outcome(self->service);
    ck_assert_msg(strcmp(got.items, clean->items) == 0, "%s %s: allocation %zu changed the outcome",
                  self->method, self->path, number);
    ss_buffer_free(&got);
    return failed;
}

static unsigned try_request(trial *self, const char *method, const char *path, ss_span body) {
    self->method = method;
    self->path = path;
    self->body = body;
    local_export(self->service, &self->before);
    unsigned wanted = local_call(self->service, method, path, body);
    ss_buffer clean = outcome(self->service);
    bool every = getenv("EVERY_ALLOCATION") != NULL;
    for (int in_memory = 0; in_memory < 2; in_memory++) {
        /* The sample differs from request to request. */
        for (size_t number = 1;; number += every ? 1 : 1 + number / 2 + self->refusals % 7) {
            rewind_session(self, in_memory);
            if (!fail_allocation(self, number, wanted, &clean)) {
                break;
            }
        }
    }
    ss_buffer_free(&clean);
    return wanted;
}

static ss_code send_with_failures(void *context, const ss_http_request *request,
                                  ss_http_response *response, ss_error *error) {
    (void)error;
    trial *self = context;
    response->status = try_request(self, request->method, request->path,
                                   request->body != NULL ? ss_span_of(request->body) : nothing);
    ss_buffer_append(response->body, self->service->answer.items, self->service->answer.count);
    return SS_OK;
}

static bool go_on(void *context, double seconds) {
    (void)context;
    (void)seconds;
    return true;
}

static const struct {
    ss_strategy_kind strategy;
    unsigned robots;
    bool laser, sqlite;
} cases[] = {{SS_STRATEGY_SCANSEARCH, 1, false, true},
             {SS_STRATEGY_AUTO, 2, false, false},
             {SS_STRATEGY_GREEDY, 1, false, false},
             {SS_STRATEGY_FRONTIER, 1, false, false},
             {SS_STRATEGY_AUTO, 1, true, false}};

static void explore(trial *self, int which) {
    ss_plan plan = {0};
    ss_ros_map map = {0};
    ss_setup setup = ss_setup_default();
    ss_settings *settings = &setup.settings;
    ss_simulation simulation = {.setup = &setup};
    ASSERT_OK(ss_plan_parse(BUILDING, strlen(BUILDING), NULL, &plan, NULL));
    settings->strategy = cases[which].strategy;
    settings->min_edge = settings->min_corridor = 2;
    for (size_t i = 0; i < cases[which].robots; i++) {
        ASSERT_OK(ss_add_robot(&setup, plan.start));
    }
    if (cases[which].laser) {
        ss_use_laser(settings);
        settings->resolution = 0.1;
        ss_robot_model model = ss_robot_model_default(settings);
        model.beams_per_degree = 0.5;
        ASSERT_OK(ss_ros_map_of_plan(&plan, 0.1, &map, NULL));
        ASSERT_OK(ss_laser_world(&map, &(ss_points){&plan.start, 1, 1}, settings, model,
                                 &simulation.world, NULL));
    } else {
        ASSERT_OK(ss_outline_world(&plan, settings, &simulation.world));
    }
    ss_run run;
    ss_error error = {0};
    ss_transport transport = {send_with_failures, go_on, self, 0};
    ck_assert_msg(ss_simulate(&transport, &simulation, &run, &error) == SS_OK, "%s", error.detail);
    ck_assert_int_eq(run.session.reply.status, SS_STATUS_COMPLETE);
    ss_run_free(&run);
    simulation.world->destroy(simulation.world);
    ss_setup_free(&setup);
    ss_ros_map_free(&map);
    ss_plan_free(&plan);
}

START_TEST(a_failed_allocation_leaves_no_trace) {
    char path[] = "allocation-test-XXXXXX";
    ck_assert_int_eq(close(mkstemp(path)), 0);
    reach_into_sqlite();
    trial self = {.service = local_open(cases[_i].sqlite ? path : "memory")};
    explore(&self, _i);
    ck_assert_uint_eq(try_request(&self, "GET", "/v1/sessions/@/map", nothing), 200);
    ck_assert_uint_eq(try_request(&self, "GET", "/v1/sessions", nothing), 200);
    if (_i == 0) {
        char order[64];
        (void)snprintf(order, sizeof order, "{\"session\": \"%s\"}", self.service->id);
        ck_assert_uint_eq(try_request(&self, "POST", "/v1/tours", (ss_span){order, strlen(order)}),
                          200);
    }
    ck_assert_uint_eq(try_request(&self, "DELETE", "/v1/sessions/@", nothing), 204);
    printf("%zu failed allocations were refused and retried\n", self.refusals);
    ck_assert_uint_gt(self.refusals, 50);
    ss_buffer_free(&self.before);
    local_close(self.service);
    ck_assert_int_eq(unlink(path), 0);
}
END_TEST

TEST_SUITE(allocation) {
    tcase_add_loop_test(tests, a_failed_allocation_leaves_no_trace, 0, (int)SS_COUNT_OF(cases));
}
