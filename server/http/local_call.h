/* A request from within the daemon. It takes the same route and the same turn among the workers as
 * one from the network, but needs no socket, certificate or token. */
#ifndef SS_LOCAL_CALL_H
#define SS_LOCAL_CALL_H

#include "client/sim/transport.h"

/* For the routes of one session that answer at once; the only parameter is `robot`. It waits for a
 * worker, so no worker may call it. */
ss_code ss_call_locally(void *service, const ss_http_request *call, ss_http_response *response);

#endif
