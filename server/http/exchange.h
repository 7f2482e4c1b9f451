/* libmicrohttpd's callbacks: a request's way from its first line to its last byte. `service` is the
 * ss_service. All run on the network thread. */
#ifndef SS_EXCHANGE_H
#define SS_EXCHANGE_H

#include "server/http/request.h"

void ss_exchange_connection(void *service, struct MHD_Connection *connection, void **context,
                            enum MHD_ConnectionNotificationCode event);

void *ss_exchange_begin(void *service, const char *uri, struct MHD_Connection *connection);

enum MHD_Result ss_exchange_handle(void *service, struct MHD_Connection *connection,
                                   const char *path, const char *method, const char *version,
                                   const char *data, size_t *size, void **context);

void ss_exchange_end(void *service, struct MHD_Connection *connection, void **context,
                     enum MHD_RequestTerminationCode reason);

#endif
