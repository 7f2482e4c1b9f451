#include "server/http/response.h"

#include <string.h>

#include "server/http/routes.h"

#define STREAM_BLOCK 32768

static ssize_t read_stream(void *owner, uint64_t position, char *block, size_t size) {
    (void)position;
    ss_request *request = owner;
    if (request->out.failed) {
        return MHD_CONTENT_READER_END_WITH_ERROR;
    }
    size_t left = request->out.count - request->sent;
    if (left > 0) {
        size = size < left ? size : left;
        memcpy(block, request->out.items + request->sent, size);
        request->sent += size;
        return (ssize_t)size;
    }
    ss_buffer_truncate(&request->out, 0);
    request->sent = 0;
    if (request->stream == SS_STREAM_OPEN && ss_request_suspend(request)) {
        request->refill(request);
        return 0;
    }
    return request->stream == SS_STREAM_ENDED ? MHD_CONTENT_READER_END_OF_STREAM
                                              : MHD_CONTENT_READER_END_WITH_ERROR;
}

static void make_problem(ss_request *request) {
    ss_explain(request->code, &request->error);
    ss_buffer_free(&request->out);
    ss_problem_write(&request->out, &request->error);
    request->status = ss_problem_status(request->code);
    request->content_type = "application/problem+json";
    request->refill = NULL;
}

static bool add_header(struct MHD_Response *response, const char *name, const char *value) {
    return MHD_add_response_header(response, name, value) == MHD_YES;
}

static bool add_cors_headers(struct MHD_Response *response, const ss_request *request) {
    bool preflight = request->route == NULL && request->code == SS_OK;
    return add_header(response, "Access-Control-Allow-Origin", request->allowed_origin) &&
           add_header(response, "Access-Control-Expose-Headers", "Location, Retry-After") &&
           add_header(response, "Vary", "Origin") &&
           (!preflight ||
            (add_header(response, "Access-Control-Allow-Methods", request->allow) &&
             add_header(response, "Access-Control-Allow-Headers",
                        "Authorization, Content-Type, Idempotency-Key, Last-Event-ID") &&
             add_header(response, "Access-Control-Max-Age", "600")));
}

static bool add_status_header(struct MHD_Response *response, const ss_request *request) {
    char location[32 + SS_SESSION_ID_SIZE];
    switch (request->status) {
    case MHD_HTTP_CREATED:
        (void)snprintf(location, sizeof location, "/v1/sessions/%s", request->session);
        return add_header(response, "Location", location);
    case MHD_HTTP_UNAUTHORIZED:
        return add_header(response, "WWW-Authenticate", "Bearer");
    case MHD_HTTP_TOO_MANY_REQUESTS:
        return add_header(response, "Retry-After", "30");
    case MHD_HTTP_SERVICE_UNAVAILABLE:
        return add_header(response, "Retry-After", "1");
    default:
        return request->allow[0] == '\0' || add_header(response, "Allow", request->allow);
    }
}

static bool add_headers(struct MHD_Response *response, const ss_request *request) {
    return (request->status == MHD_HTTP_NO_CONTENT ||
            add_header(response, "Content-Type", request->content_type)) &&
           add_header(response, "Cache-Control", "no-store") &&
           add_header(response, "X-Content-Type-Options", "nosniff") &&
           add_header(response, "Content-Security-Policy",
                      request->policy != NULL ? request->policy : "default-src 'none'") &&
           add_status_header(response, request) &&
           /* Tells nginx to pass each event on at once. */
           (request->refill == NULL || add_header(response, "X-Accel-Buffering", "no")) &&
           (request->allowed_origin == NULL || add_cors_headers(response, request));
}

enum MHD_Result ss_respond(ss_request *request) {
    request->code = request->code == SS_OK ? ss_buffer_status(&request->out) : request->code;
    if (request->code != SS_OK) {
        make_problem(request);
    }
    request->content_type =
        request->content_type != NULL ? request->content_type : "application/json";
    if (request->out.failed) {
        return MHD_NO;
    }
    /* The request, and with it the output, lasts until the last byte is sent. */
    struct MHD_Response *response =
        request->refill != NULL
            ? MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, STREAM_BLOCK, read_stream,
                                                request, NULL)
            : MHD_create_response_from_buffer(request->out.count, request->out.items,
                                              MHD_RESPMEM_PERSISTENT);
    if (response == NULL) {
        return MHD_NO;
    }
    enum MHD_Result result =
        add_headers(response, request)
            ? MHD_queue_response(request->connection, request->status, response)
            : MHD_NO;
    MHD_destroy_response(response);
    return result;
}
