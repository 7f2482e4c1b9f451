/* What each entry of a session's log changed on its map, for viewers that scrub through it. */
#include "server/http/routes.h"

ss_code ss_get_map_changes(ss_request *request) {
    ss_service *service = request->service;
    size_t from = 0;
    ss_log_number log = 0;
    SS_TRY(ss_request_count(request, "from", 0, INT32_MAX, &from));
    SS_TRY(ss_registry_find(&service->registry, request->session, &log, &request->error));
    request->content_type = "application/x-ndjson";
    return ss_shelf_read(&service->histories, service->registry.store, log, from, &request->out,
                         &request->error);
}
