#include "server/http/metrics.h"

#include <math.h>

static const double bucket_ends[SS_DURATION_BUCKETS] = {
    0.00025, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, INFINITY};

void ss_metrics_count(ss_metrics *metrics, const char *method, const char *pattern, unsigned status,
                      double seconds) {
    ss_route_metrics *route = metrics->routes;
    while (route < metrics->routes + SS_MAX_ROUTES - 1 && route->pattern != NULL &&
           (route->pattern != pattern || route->method != method)) {
        route++;
    }
    route->method = method;
    route->pattern = pattern;
    size_t slot = 0;
    while (slot < SS_MAX_STATUSES - 1 && route->answers[slot].count > 0 &&
           route->answers[slot].status != status) {
        slot++;
    }
    route->answers[slot].status = status;
    route->answers[slot].count++;
    for (size_t i = 0; i < SS_DURATION_BUCKETS; i++) {
        route->durations[i] += seconds <= bucket_ends[i];
    }
    route->seconds += seconds;
}

static void announce(ss_buffer *out, const char *name, const char *type, const char *help) {
    ss_buffer_format(out, "# HELP scansearch_%s %s\n# TYPE scansearch_%s %s\n", name, help, name,
                     type);
}

void ss_metrics_write_one(ss_buffer *out, const char *name, const char *type, const char *help,
                          size_t value) {
    announce(out, name, type, help);
    ss_buffer_format(out, "scansearch_%s %zu\n", name, value);
}

/* Leaves the labels open. */
static void begin_sample(ss_buffer *out, const char *name, const ss_route_metrics *route) {
    ss_buffer_format(out, "scansearch_%s{method=\"%s\",route=\"%s\"", name, route->method,
                     route->pattern);
}

static void write_histogram(ss_buffer *out, const ss_route_metrics *route) {
    for (size_t i = 0; i < SS_DURATION_BUCKETS; i++) {
        begin_sample(out, "request_duration_seconds_bucket", route);
        ss_buffer_format(out, isinf(bucket_ends[i]) ? ",le=\"+Inf" : ",le=\"%g", bucket_ends[i]);
        ss_buffer_format(out, "\"} %zu\n", route->durations[i]);
    }
    begin_sample(out, "request_duration_seconds_sum", route);
    ss_buffer_format(out, "} %.6f\n", route->seconds);
    begin_sample(out, "request_duration_seconds_count", route);
    ss_buffer_format(out, "} %zu\n", route->durations[SS_DURATION_BUCKETS - 1]);
}

void ss_metrics_write(ss_buffer *out, const ss_metrics *metrics) {
    announce(out, "requests_total", "counter", "Requests that were answered.");
    for (size_t i = 0; i < SS_MAX_ROUTES; i++) {
        const ss_route_metrics *route = &metrics->routes[i];
        for (size_t slot = 0; slot < SS_MAX_STATUSES && route->answers[slot].count > 0; slot++) {
            begin_sample(out, "requests_total", route);
            ss_buffer_format(out, ",status=\"%u\"} %zu\n", route->answers[slot].status,
                             route->answers[slot].count);
        }
    }
    announce(out, "request_duration_seconds", "histogram",
             "From a request's first line until its answer is ready.");
    for (size_t i = 0; i < SS_MAX_ROUTES && metrics->routes[i].pattern != NULL; i++) {
        write_histogram(out, &metrics->routes[i]);
    }
}
