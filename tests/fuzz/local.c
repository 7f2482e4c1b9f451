#include "tests/fuzz/local.h"

#include <string.h>

#include "server/http/routes.h"
#include "server/render/render.h"

#define MAX_DRAWN_CELLS 100000 /* compressing larger pictures only slows the fuzzer */

void broken(const char *file, int line, const char *condition) {
    (void)fprintf(stderr, "%s:%d: %s does not hold\n", file, line, condition);
    abort();
}

local_service *local_open(const char *store) {
    local_service *self = calloc(1, sizeof *self);
    REQUIRE(self != NULL);
    memset(self->id, '0', sizeof self->id - 1);
    self->service.options = &self->options;
    self->service.registry = (ss_registry){.limits = {4, 1000, (size_t)1 << 24, 4},
                                           .cache.lock = PTHREAD_MUTEX_INITIALIZER};
    REQUIRE(ss_store_open(store, &self->service.registry.store, NULL) == SS_OK);
    return self;
}

void local_close(local_service *self) {
    ss_registry_free(&self->service.registry);
    self->service.registry.store->close(self->service.registry.store);
    ss_buffer_free(&self->answer);
    free(self);
}

static ss_code route(local_service *self, ss_request *request, const char *method,
                     const char *path) {
    char whole[256];
    int before = (int)strcspn(path, "@");
    bool has_mark = path[before] == '@';
    (void)snprintf(whole, sizeof whole, "%.*s%s%s", before, path, has_mark ? self->id : "",
                   path + before + has_mark);
    char *query = strstr(whole, "?robot=");
    if (query != NULL) {
        *query = '\0';
    }
    /* The other routes need a whole daemon around them. */
    bool is_served = strncmp(whole, "/v1/sessions", 12) == 0 || strcmp(whole, "/v1/tours") == 0;
    SS_TRY(is_served && strstr(whole, "/map/") == NULL ? SS_OK : SS_NOT_FOUND);
    SS_TRY(ss_find_route(request, method, whole));
    if (query != NULL) {
        (void)snprintf(request->robot, sizeof request->robot, "%s", query + strlen("?robot="));
    }
    return request->route->mode == SS_RUN_NEW ? ss_new_session_id(request->session, NULL) : SS_OK;
}

unsigned local_call(local_service *self, const char *method, const char *path, ss_span body) {
    ss_request request = {.service = &self->service};
    ss_buffer_append(&request.body, body.bytes, body.size);
    ss_code code = request.body.failed ? SS_NO_MEMORY : route(self, &request, method, path);
    code = code == SS_OK ? request.route->handle(&request) : code;
    code = code == SS_OK ? ss_buffer_status(&request.out) : code;
    ss_buffer_free(&request.body);
    ss_buffer_free(&self->answer);
    self->answer = request.out;
    if (code != SS_OK) {
        ss_explain(code, &request.error);
        self->error = request.error;
        return ss_problem_status(code);
    }
    if (request.route->status == 201) {
        memcpy(self->id, request.session, sizeof self->id);
    }
    return request.route->status;
}

void local_export(local_service *self, ss_buffer *log) {
    ss_store *store = self->service.registry.store;
    ss_log_number number = 0;
    ss_buffer_truncate(log, 0);
    ss_buffer_add(log, "");
    if (store->find(store, self->id, NULL, &number, NULL) == SS_OK) {
        REQUIRE(store->read(store, number, 0, INT32_MAX, log, NULL) == SS_OK);
    }
    REQUIRE(!log->failed);
}

void local_forget(local_service *self) {
    ss_cache_trim(&self->service.registry.cache, 0, INFINITY);
}

static unsigned get_state(local_service *self) {
    return local_call(self, "GET", "/v1/sessions/@", (ss_span){"", 0});
}

/* Leases run out by the clock, and may add entries at any moment. */
static bool adds_only_expiry(const ss_buffer *before, const ss_buffer *after) {
    return after->count == before->count ||
           (after->count > before->count &&
            strstr(after->items + before->count, "\"type\":\"expire\"") != NULL);
}

unsigned local_checked_call(local_service *self, const char *method, const char *path,
                            ss_span body) {
    ss_buffer before = {0};
    ss_buffer after = {0};
    REQUIRE(get_state(self) < 500); /* which hands out the work that was due */
    local_export(self, &before);
    unsigned status = local_call(self, method, path, body);
    if (status >= 500) {
        (void)fprintf(stderr, "%s %s: %s\n", method, path, self->error.detail);
    }
    REQUIRE(status < 500);
    if (status >= 400) {
        local_export(self, &after);
        REQUIRE(adds_only_expiry(&before, &after));
    } else if (status != 204 && !strstr(path, "/log") && !strstr(path, "/events")) {
        json_t *document = json_loadb(self->answer.items, self->answer.count, 0, NULL);
        REQUIRE(json_is_object(document));
        json_decref(document);
    }
    ss_buffer_free(&before);
    ss_buffer_free(&after);
    return status;
}

static ss_code draw(ss_resident *resident, void *out, ss_error *error) {
    const ss_session *session = &resident->session;
    ss_drawing drawing = {0};
    ss_raster raster = {0};
    REQUIRE(ss_planner_draw(session->planner, &drawing) == SS_OK);
    REQUIRE(ss_render_geojson(out, session, &drawing) == SS_OK);
    REQUIRE(ss_render_svg(out, session, &drawing) == SS_OK);
    ss_code code = ss_planner_rasterize(session->planner, &raster, error);
    REQUIRE(code == SS_OK || code == SS_LIMIT_EXCEEDED);
    if (code == SS_OK && raster.cells.count <= MAX_DRAWN_CELLS) {
        REQUIRE(ss_render_png(out, &raster) == SS_OK);
    }
    ss_drawing_free(&drawing);
    SS_FREE(&raster.cells);
    return SS_OK;
}

void local_check_session(local_service *self) {
    ss_buffer log = {0};
    local_export(self, &log);
    unsigned status = get_state(self);
    REQUIRE(status == (log.count > 0 ? 200 : 404));
    if (status == 200) {
        ss_buffer live = self->answer;
        ss_buffer pictures = {0};
        self->answer = (ss_buffer){0};
        REQUIRE(ss_registry_visit(&self->service.registry, self->id, draw, &pictures, NULL) ==
                SS_OK);
        local_export(self, &log);
        local_service *other = local_open("memory");
        REQUIRE(local_call(other, "POST", "/v1/sessions/import", ss_span_of(&log)) == 201);
        REQUIRE(strcmp(other->answer.items, live.items) == 0 ||
                strstr(log.items, "\"type\":\"expire\"") != NULL);
        REQUIRE(get_state(other) == 200);
        local_close(other);
        ss_buffer_free(&live);
        ss_buffer_free(&pictures);
    }
    ss_buffer_free(&log);
}
