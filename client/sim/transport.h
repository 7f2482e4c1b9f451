/* The simulator's only way to the planner: HTTP requests, carried by whatever the caller provides.
 */
#ifndef SS_TRANSPORT_H
#define SS_TRANSPORT_H

#include "proto/json/reply.h"
#include "proto/json/report.h"

typedef struct {
    const char *method;
    const char *path;            /* with its query, already escaped */
    const ss_buffer *body;       /* NULL: none */
    const char *idempotency_key; /* NULL: none */
} ss_http_request;

typedef struct {
    unsigned status;
    double retry_after; /* seconds; 0 if not given */
    ss_buffer *body;    /* to append to */
} ss_http_response;

typedef struct {
    /* SS_UNREACHABLE if the connection failed or broke, so that another try may succeed. */
    ss_code (*send)(void *context, const ss_http_request *request, ss_http_response *response,
                    ss_error *error);
    /* Sleeps. False ends the run with SS_INTERRUPTED. */
    bool (*pause)(void *context, double seconds);
    void *context;
    double patience; /* the seconds that one request may spend pausing between tries */
} ss_transport;

#define SS_KEY_SIZE 33

/* A random Idempotency-Key. */
ss_code ss_new_idempotency_key(char key[SS_KEY_SIZE], ss_error *error);

/* Appends `text` as one component of a URL. */
void ss_url_escape(ss_buffer *url, const char *text);

/* Appends the path of a session, and `route` as it is. */
void ss_session_path(ss_buffer *path, const char *id, const char *route);

bool ss_http_asks_for_patience(unsigned status);

/* Replaces `body` by the answer. Tries again after a lost connection and after 429, 502, 503 and
 * 504, which the protocol makes safe. A refusal comes back as the problem's own code and detail. */
ss_code ss_http_call(const ss_transport *transport, const ss_http_request *request, ss_buffer *body,
                     ss_error *error);

/* The same for an answer in JSON, to be released with json_decref. */
ss_code ss_http_call_json(const ss_transport *transport, const ss_http_request *request,
                          json_t **answer, ss_error *error);

/* A session on the service. Each call replaces `reply`. Free it with ss_reply_free(&reply). */
typedef struct {
    const ss_transport *transport;
    char id[SS_SESSION_ID_SIZE];
    ss_reply reply;
} ss_remote;

ss_code ss_remote_create(ss_remote *session, const ss_setup *setup, ss_error *error);
ss_code ss_remote_state(ss_remote *session, ss_error *error);
ss_code ss_remote_next(ss_remote *session, const char *robot, ss_error *error);
ss_code ss_remote_report(ss_remote *session, const ss_report *report, ss_error *error);
ss_code ss_remote_join(ss_remote *session, const ss_recruit *recruit, ss_error *error);
ss_code ss_remote_leave(ss_remote *session, const char *robot, ss_error *error);
ss_code ss_remote_stop(ss_remote *session, ss_error *error);
ss_code ss_remote_delete(ss_remote *session, ss_error *error);

#endif
