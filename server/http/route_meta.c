/* The routes about the daemon itself. */
#include "server/http/routes.h"

/* Made from proto/openapi.json by embed.sh. */
extern const unsigned char ss_openapi[];
extern const size_t ss_openapi_size;

ss_code ss_get_health(ss_request *request) {
    ss_buffer_add(&request->out, "{\"status\":\"ok\",\"version\":\"" PACKAGE_VERSION "\"}");
    return SS_OK;
}

ss_code ss_get_readiness(ss_request *request) {
    ss_store *store = request->service->registry.store;
    ss_log_number log = 0;
    /* The route needs no token, so the store's own message is not for it. */
    if (store->find(store, "", NULL, &log, NULL) != SS_NOT_FOUND) {
        return ss_fail(&request->error, SS_STORE_UNAVAILABLE, NULL, "The store does not answer.");
    }
    return ss_get_health(request);
}

ss_code ss_get_metrics(ss_request *request) {
    ss_service *service = request->service;
    ss_buffer *out = &request->out;
    request->content_type = "text/plain; version=0.0.4; charset=utf-8";
    ss_metrics_write(out, &service->metrics);
    ss_metrics_write_one(out, "connections", "gauge", "Open connections.", service->sockets.count);
    ss_metrics_write_one(out, "watchers", "gauge", "Event streams and long polls that wait.",
                         service->watch.count);
    ss_metrics_write_one(out, "queued_jobs", "gauge", "Jobs that wait for a worker.",
                         ss_workers_queued(service->workers));
    ss_metrics_write_one(out, "cached_sessions", "gauge", "Idle sessions in memory.",
                         ss_cache_count(&service->registry.cache));
    ss_metrics_write_one(out, "log_lines_dropped_total", "counter",
                         "Lines that standard error did not take in time.",
                         ss_logger_dropped(&service->logger));
    return SS_OK;
}

ss_code ss_get_openapi(ss_request *request) {
    ss_buffer_append(&request->out, (const char *)ss_openapi, ss_openapi_size);
    return SS_OK;
}
