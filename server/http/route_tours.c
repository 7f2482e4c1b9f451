/* The route for buildings whose plan is known. */
#include "server/http/routes.h"
#include "server/session/tour.h"

static ss_code plan_tour(ss_field order, void *context) {
    ss_request *request = context;
    return ss_command_tour(&request->service->registry, order, &request->out);
}

ss_code ss_post_tour(ss_request *request) {
    return ss_request_read(request, plan_tour, request);
}
