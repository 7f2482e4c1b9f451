#include "server/http/exchange.h"

#include <netdb.h>
#include <string.h>
#include <strings.h>

#include "server/http/access.h"
#include "server/http/response.h"
#include "server/http/routes.h"
#include "server/runtime/clock.h"

#define HEAVY_LANES 2
#define BODIES_BUFFERED 16 /* of the largest size, beside one import */

typedef enum {
    IDLE,
    HEADERS,
    BODY,
    WORKING,
    ANSWERED,
} phase;

/* A connection, with room for its one request at a time. */
typedef struct {
    ss_socket socket;
    char client[64];
    bool used;    /* has carried a request */
    bool lingers; /* was answered before all of its body arrived */
    phase phase;
    double began;
    size_t buffered;
    char method[16], path[160]; /* for the log */
    ss_request request;
} exchange;

static void log_request(exchange *self, double seconds) {
    const ss_request *request = &self->request;
    ss_service *service = request->service;
    bool wanted = !service->options->quiet || request->status >= 500;
    ss_buffer *line = wanted ? ss_logger_begin(&service->logger) : NULL;
    if (line == NULL) {
        return;
    }
    ss_json_put_string(line, "client", self->client);
    ss_json_put_string(line, "method", self->method);
    ss_json_put_string(line, "path", self->path);
    ss_json_put_count(line, "status", request->status);
    ss_json_put_number(line, "ms", round(seconds * 1e5) / 100);
    if (request->code != SS_OK) {
        ss_json_put_string(line, "code", ss_code_name(request->code));
    }
    if (request->status >= 500) {
        ss_json_put_string(line, "detail", request->error.detail);
    }
    ss_logger_end(&service->logger);
}

/* The status is 0 for a request that broke off before it had an answer. */
static void account(exchange *self) {
    const ss_request *request = &self->request;
    const ss_route *route = request->route;
    double seconds = ss_steady_time() - self->began;
    static const char none[] = "none";
    ss_metrics_count(&request->service->metrics, route != NULL ? route->method : none,
                     route != NULL ? route->pattern : none, request->status, seconds);
    log_request(self, seconds);
}

static void release_body(exchange *self) {
    self->request.service->buffered -= self->buffered;
    self->buffered = 0;
    ss_buffer_free(&self->request.body);
}

/* The one place that frees a request. */
static void finish(exchange *self) {
    if (self->phase == IDLE) {
        return;
    }
    ss_service *service = self->request.service;
    if (self->phase != ANSWERED) {
        self->request.status = 0;
        account(self);
    }
    release_body(self);
    ss_buffer_free(&self->request.out);
    self->phase = IDLE;
    self->used = true;
    self->socket.deadline = ss_steady_time() + service->options->idle_timeout;
    service->in_flight--;
}

static exchange *open_exchange(ss_service *service, struct MHD_Connection *connection) {
    exchange *self = calloc(1, sizeof *self);
    if (self == NULL) {
        return NULL;
    }
    const struct sockaddr *address =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr;
    socklen_t size =
        address->sa_family == AF_INET6 ? sizeof(struct sockaddr_in6) : sizeof(struct sockaddr_in);
    (void)getnameinfo(address, size, self->client, sizeof self->client, NULL, 0, NI_NUMERICHOST);
    self->socket.descriptor =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    self->socket.deadline = ss_steady_time() + service->options->request_timeout;
    ss_sockets_add(&service->sockets, &self->socket);
    return self;
}

void ss_exchange_connection(void *service, struct MHD_Connection *connection, void **context,
                            enum MHD_ConnectionNotificationCode event) {
    ss_sockets *sockets = &((ss_service *)service)->sockets;
    exchange *self = *context;
    if (event == MHD_CONNECTION_NOTIFY_STARTED) {
        *context = open_exchange(service, connection);
    } else if (self != NULL) {
        finish(self);
        ss_sockets_remove(sockets, &self->socket);
        if (self->lingers) {
            ss_sockets_linger(sockets, &self->socket, ss_steady_time());
        }
        free(self);
    }
}

void *ss_exchange_begin(void *service, const char *uri, struct MHD_Connection *connection) {
    exchange *self =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    if (self == NULL) {
        return NULL;
    }
    finish(self);
    ss_request *request = &self->request;
    *request = (ss_request){.service = service, .connection = connection};
    request->service->in_flight++;
    self->phase = HEADERS;
    self->began = ss_steady_time();
    if (self->used) {
        self->socket.deadline = self->began + request->service->options->request_timeout;
    }
    /* The query stays out of the log, in case a client puts a secret there. */
    uri = uri != NULL ? uri : "";
    size_t length = strcspn(uri, "?");
    length = length < sizeof self->path ? length : sizeof self->path - 1;
    memcpy(self->path, uri, length);
    self->path[length] = self->method[0] = '\0';
    if (strstr(uri, "%00") != NULL) {
        request->code = ss_fail(&request->error, SS_BAD_REQUEST, NULL, "A URL cannot hold %%00.");
    }
    return self;
}

void ss_exchange_end(void *service, struct MHD_Connection *connection, void **context,
                     enum MHD_RequestTerminationCode reason) {
    (void)service;
    (void)connection;
    (void)reason;
    if (*context != NULL) {
        finish(*context);
    }
}

static enum MHD_Result answer(exchange *self) {
    self->socket.deadline = INFINITY;
    self->phase = ANSWERED;
    release_body(self);
    enum MHD_Result result = ss_respond(&self->request);
    account(self);
    return result;
}

static enum MHD_Result count_framing(void *count, enum MHD_ValueKind kind, const char *name,
                                     const char *value) {
    (void)kind;
    if (strcasecmp(name, MHD_HTTP_HEADER_TRANSFER_ENCODING) == 0) {
        *(int *)count += value != NULL && strcasecmp(value, "chunked") == 0 ? 1 : 2;
    }
    *(int *)count += strcasecmp(name, MHD_HTTP_HEADER_CONTENT_LENGTH) == 0;
    return MHD_YES;
}

static size_t body_limit(const ss_request *request) {
    const ss_options *options = request->service->options;
    return request->route != NULL && request->route->takes_log ? options->max_log
                                                               : options->max_body;
}

static ss_code refuse_size(ss_request *request) {
    return ss_fail(&request->error, SS_TOO_LARGE, NULL,
                   "The body is over the limit of %zu bytes. Send less, or raise %s.",
                   body_limit(request), request->route->takes_log ? "--max-log" : "--max-body");
}

static ss_code admit(ss_request *request, const char *method, const char *path, double length) {
    SS_TRY(request->code);
    SS_TRY(ss_check_browser(request));
    ss_code code = ss_find_route(request, method, path);
    if (code == SS_METHOD_NOT_ALLOWED && strcmp(method, "OPTIONS") == 0) {
        return SS_OK; /* without a route; a browser's preflight carries no token */
    }
    request->only_reads = strcmp(method, "GET") == 0 || strcmp(method, "HEAD") == 0;
    if (request->route == NULL || !request->route->open) {
        SS_TRY(ss_check_token(request, &request->error));
    }
    SS_TRY(code);
    const char *encoding = ss_request_header(request, MHD_HTTP_HEADER_CONTENT_ENCODING);
    if (encoding != NULL && strcasecmp(encoding, "identity") != 0) {
        return ss_fail(&request->error, SS_BAD_REQUEST, NULL,
                       "Send the body uncompressed, without Content-Encoding.");
    }
    return length > (double)body_limit(request) ? refuse_size(request) : SS_OK;
}

/* An answer given here closes the connection, so a refusal waits for a body of ordinary size. */
static enum MHD_Result take_headers(exchange *self, const char *method, const char *path) {
    ss_request *request = &self->request;
    (void)snprintf(self->method, sizeof self->method, "%s", method);
    const char *declared = ss_request_header(request, MHD_HTTP_HEADER_CONTENT_LENGTH);
    double length = declared != NULL ? strtod(declared, NULL) : 0;
    int framings = 0;
    (void)MHD_get_connection_values(request->connection, MHD_HEADER_KIND, count_framing, &framings);
    request->code = framings <= 1
                        ? admit(request, method, path, length)
                        : ss_fail(&request->error, SS_BAD_REQUEST, NULL,
                                  "Send either one Content-Length or Transfer-Encoding: chunked.");
    self->phase = BODY;
    self->lingers = request->code != SS_OK &&
                    (framings > 1 || length > (double)request->service->options->max_body ||
                     ss_request_header(request, MHD_HTTP_HEADER_EXPECT) != NULL);
    return self->lingers ? answer(self) : MHD_YES;
}

/* Nothing can be answered in mid-upload: the rest of a refused body is discarded, until it ends or
 * the deadline passes. So is a body that no handler would read. */
static void take_body(exchange *self, const char *data, size_t size) {
    ss_request *request = &self->request;
    ss_service *service = request->service;
    if (request->code != SS_OK || request->route == NULL || request->only_reads) {
        return;
    }
    size_t room = service->options->max_log + BODIES_BUFFERED * service->options->max_body;
    if (self->buffered + size > body_limit(request)) {
        request->code = refuse_size(request);
    } else if (service->buffered + size > room) {
        request->code = ss_fail(&request->error, SS_BUSY, NULL,
                                "Too many large requests are arriving at once. Send it again.");
    } else {
        ss_buffer_append(&request->body, data, size);
        request->code = ss_buffer_status(&request->body);
        self->buffered += size;
        service->buffered += size;
    }
    if (request->code != SS_OK) {
        release_body(self);
    }
}

static void run_handler(void *owner) {
    ss_request *request = owner;
    request->code = request->route->handle(request);
    /* The watch looks at a parked request in a job with the same key, and so after this one. */
    if (!request->parked) {
        ss_request_resume(request);
    }
}

static ss_code prepare_job(ss_request *request) {
    request->job = (ss_job){.run = run_handler, .owner = request};
    if (request->route->mode == SS_RUN_HEAVY) {
        (void)snprintf(request->job.key, sizeof request->job.key, "heavy %zu",
                       request->service->turn++ % HEAVY_LANES);
        return SS_OK;
    }
    if (request->route->mode == SS_RUN_NEW) {
        SS_TRY(ss_new_session_id(request->session, &request->error));
    }
    const ss_route *route = request->route;
    bool beside = route->mode == SS_RUN_BESIDE ||
                  (route->beside_with != NULL && ss_request_parameter(request, route->beside_with));
    /* Requests about no session share one key, so they can crowd out no robot. */
    (void)snprintf(request->job.key, sizeof request->job.key, "%s%s", beside ? "beside " : "",
                   request->session[0] != '\0' ? request->session : route->pattern);
    return SS_OK;
}

static enum MHD_Result dispatch(exchange *self) {
    ss_request *request = &self->request;
    if (request->code != SS_OK || request->route == NULL) {
        request->status = MHD_HTTP_NO_CONTENT;
        return answer(self);
    }
    request->status = request->route->status;
    if (request->route->mode == SS_RUN_AT_ONCE) {
        request->code = request->route->handle(request);
        return answer(self);
    }
    request->code = prepare_job(request);
    if (request->code == SS_OK && !ss_request_suspend(request)) {
        request->code = ss_shutting_down(&request->error);
    }
    if (request->code != SS_OK) {
        return answer(self);
    }
    self->socket.deadline = INFINITY;
    self->phase = WORKING;
    if (!ss_workers_offer(request->service->workers, &request->job)) {
        request->code = ss_fail(&request->error, SS_BUSY, NULL,
                                "Too much work is waiting. Send the same request again shortly.");
        ss_request_resume(request);
    }
    return MHD_YES;
}

enum MHD_Result ss_exchange_handle(void *service, struct MHD_Connection *connection,
                                   const char *path, const char *method, const char *version,
                                   const char *data, size_t *size, void **context) {
    (void)service;
    (void)connection;
    (void)version;
    exchange *self = *context;
    switch (self != NULL ? self->phase : IDLE) {
    case HEADERS:
        return take_headers(self, method, path);
    case BODY:
        if (*size == 0) {
            return dispatch(self);
        }
        take_body(self, data, *size);
        *size = 0;
        return MHD_YES;
    case WORKING:
        return answer(self);
    default:
        return MHD_NO;
    }
}
