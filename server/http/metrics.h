/* Counts of requests. Only the network thread touches them. */
#ifndef SS_METRICS_H
#define SS_METRICS_H

#include "proto/json/buffer.h"

#define SS_MAX_ROUTES 40
#define SS_MAX_STATUSES 16
#define SS_DURATION_BUCKETS 12

typedef struct {
    const char *method, *pattern; /* NULL until the first request */
    struct {
        unsigned status;
        size_t count;
    } answers[SS_MAX_STATUSES];
    size_t durations[SS_DURATION_BUCKETS];
    double seconds;
} ss_route_metrics;

typedef struct {
    ss_route_metrics routes[SS_MAX_ROUTES];
} ss_metrics;

/* `method` and `pattern` come from the route table, so their number is bounded. */
void ss_metrics_count(ss_metrics *metrics, const char *method, const char *pattern, unsigned status,
                      double seconds);

/* In Prometheus's text format. `name` gets the program's prefix. */
void ss_metrics_write(ss_buffer *out, const ss_metrics *metrics);
void ss_metrics_write_one(ss_buffer *out, const char *name, const char *type, const char *help,
                          size_t value);

#endif
