#include "server/http/routes.h"

#include <string.h>

static const ss_route routes[] = {
    {"POST", "/v1/sessions/{id}/scans", ss_post_scan, 200, .mode = SS_RUN_WORKER},
    {"POST", "/v1/sessions/{id}/blocked", ss_post_blocked, 200, .mode = SS_RUN_WORKER},
    {"GET", "/v1/sessions/{id}/next", ss_get_next, 200, .mode = SS_RUN_WORKER},
    {"POST", "/v1/sessions/{id}/robots", ss_post_robot, 201, .mode = SS_RUN_WORKER},
    {"DELETE", "/v1/sessions/{id}/robots/{robot}", ss_delete_robot, 200, .mode = SS_RUN_WORKER},
    {"POST", "/v1/sessions/{id}/stop", ss_post_stop, 200, .mode = SS_RUN_WORKER},
    {"GET", "/v1/sessions/{id}/map", ss_get_map, 200, .mode = SS_RUN_WORKER,
     .beside_with = "index"},
    {"GET", "/v1/sessions/{id}/log", ss_get_log, 200, .mode = SS_RUN_BESIDE},
    {"GET", "/v1/sessions/{id}/events", ss_get_events, 200, .mode = SS_RUN_WORKER},
    {"GET", "/v1/sessions/{id}", ss_get_session, 200, .mode = SS_RUN_WORKER},
    {"DELETE", "/v1/sessions/{id}", ss_delete_session, 204, .mode = SS_RUN_WORKER},
    {"GET", "/v1/sessions", ss_get_sessions, 200, .mode = SS_RUN_WORKER},
    {"POST", "/v1/sessions", ss_post_session, 201, .mode = SS_RUN_NEW},
    {"POST", "/v1/sessions/import", ss_post_import, 201, .mode = SS_RUN_HEAVY, .takes_log = true},
    {"POST", "/v1/tours", ss_post_tour, 200, .mode = SS_RUN_HEAVY},
    {"GET", "/v1/sessions/{id}/map/changes", ss_get_map_changes, 200, .mode = SS_RUN_BESIDE},
    {"GET", "/v1/samples", ss_get_samples, 200, .mode = SS_RUN_WORKER},
    {"POST", "/v1/plans/parse", ss_post_plan_file, 200, .mode = SS_RUN_HEAVY},
    {"POST", "/v1/simulations", ss_post_simulation, 201, .mode = SS_RUN_NEW},
    {"GET", "/v1/simulations/{id}", ss_get_simulation, 200, .mode = SS_RUN_BESIDE},
    {"GET", "/v1/access", ss_get_access, 200, .mode = SS_RUN_AT_ONCE},
    {"GET", "/", ss_get_dashboard, 200, .open = true},
    {"GET", "/dashboard/{file}", ss_get_dashboard_file, 200, .open = true},
    {"GET", "/healthz", ss_get_health, 200, .open = true},
    {"GET", "/readyz", ss_get_readiness, 200, .mode = SS_RUN_WORKER, .open = true},
    {"GET", "/metrics", ss_get_metrics, 200, .mode = SS_RUN_AT_ONCE},
    {"GET", "/openapi.json", ss_get_openapi, 200, .open = true},
};

_Static_assert(SS_COUNT_OF(routes) < SS_MAX_ROUTES, "the metrics need a place for each route");

/* Copies `length` bytes if they fit and are not none. */
static bool capture(char *into, size_t size, const char *text, size_t length) {
    if (length == 0 || length >= size) {
        return false;
    }
    memcpy(into, text, length);
    into[length] = '\0';
    return true;
}

static bool matches(const char *pattern, const char *path, ss_request *request) {
    request->session[0] = request->robot[0] = '\0';
    while (*pattern != '\0') {
        if (*pattern != '{') {
            if (*pattern++ != *path++) {
                return false;
            }
        } else if (strncmp(pattern, "{id}", strlen("{id}")) != 0) {
            return capture(request->robot, sizeof request->robot, path, strlen(path));
        } else {
            size_t length = strcspn(path, "/");
            if (!capture(request->session, sizeof request->session, path, length) ||
                strcmp(request->session, "import") == 0) {
                return false;
            }
            path += length;
            pattern += strlen("{id}");
        }
    }
    return *path == '\0' || strcmp(path, "/") == 0;
}

ss_code ss_find_route(ss_request *request, const char *method, const char *path) {
    const char *wanted = strcmp(method, "HEAD") == 0 ? "GET" : method;
    for (size_t i = 0; i < SS_COUNT_OF(routes); i++) {
        if (!matches(routes[i].pattern, path, request)) {
            continue;
        }
        if (strcmp(routes[i].method, wanted) == 0) {
            request->route = &routes[i];
            request->allow[0] = '\0';
            bool valid = request->session[0] == '\0' || ss_is_session_id(request->session);
            return valid ? SS_OK : ss_no_such_session(&request->error);
        }
        size_t used = strlen(request->allow);
        (void)snprintf(request->allow + used, sizeof request->allow - used, "%s%s",
                       used > 0 ? ", " : "", routes[i].method);
    }
    if (request->allow[0] != '\0') {
        return ss_fail(&request->error, SS_METHOD_NOT_ALLOWED, NULL,
                       "This path takes %s, not %.16s.", request->allow, method);
    }
    return ss_fail(&request->error, SS_NOT_FOUND, NULL,
                   "There is no such route or session. /openapi.json lists the routes.");
}
