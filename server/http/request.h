/* One request as a handler sees it. It belongs to the network thread, except while it is suspended:
 * then to whoever is to resume it. */
#ifndef SS_REQUEST_H
#define SS_REQUEST_H

#include <microhttpd.h>

#include "server/history/shelf.h"
#include "server/http/metrics.h"
#include "server/http/sockets.h"
#include "server/http/tokens.h"
#include "server/http/watch.h"
#include "server/runtime/logger.h"
#include "server/runtime/options.h"
#include "server/runtime/workers.h"
#include "server/session/registry.h"
#include "server/simulation/trials.h"

/* Enough for the largest scan, plan or settings. It bounds what parsing allocates. */
#define SS_MAX_BODY_VALUES 120000

/* What all requests share. */
typedef struct ss_service {
    const ss_options *options;
    ss_registry registry;
    ss_workers *workers;
    ss_logger logger;
    ss_tokens tokens;
    ss_sockets sockets;
    ss_watch watch;
    ss_metrics metrics;
    ss_shelf histories;
    ss_trials trials;
    size_t buffered; /* bytes of request bodies; the network thread's */
    size_t turn;     /* counts heavy requests, to spread them; the network thread's */
    atomic_size_t in_flight, suspended;
    atomic_bool closing;
} ss_service;

typedef enum {
    SS_STREAM_OPEN,
    SS_STREAM_ENDED,
    SS_STREAM_BROKEN, /* the client must notice that something is missing */
} ss_stream_state;

typedef struct ss_request {
    ss_service *service;
    struct MHD_Connection *connection; /* NULL for a call from within the process */
    const struct ss_route *route;
    bool only_reads;
    const char *allowed_origin;
    char session[SS_SESSION_ID_SIZE];
    char robot[SS_ROBOT_ID_SIZE]; /* or the file that the path names */
    ss_buffer body;
    ss_job job;

    /* The answer. The route's usual status and JSON are assumed. */
    ss_code code;
    ss_error error;
    unsigned status;
    const char *content_type;
    const char *policy; /* the Content-Security-Policy, for a page */
    ss_buffer out;
    char allow[48]; /* the path's methods */

    /* A stream sends `out`, and is then suspended and handed to `refill` for more. */
    void (*refill)(struct ss_request *request);
    ss_stream_state stream;
    size_t sent;
    ss_log_number log;
    size_t next_entry;

    /* For the watch. */
    bool parked; /* the handler left the answer to the watch */
    double wake_time;
    ss_look look;
    struct ss_request *next_watcher;
} ss_request;

/* NULL if there is none. */
const char *ss_request_header(const ss_request *request, const char *name);
const char *ss_request_parameter(const ss_request *request, const char *name);

/* These leave the result alone if the parameter is not given. */
ss_code ss_request_number(ss_request *request, const char *name, double high, double *number);
ss_code ss_request_count(ss_request *request, const char *name, size_t low, size_t high,
                         size_t *count);
ss_code ss_request_choice(ss_request *request, const char *name, const char *const *names,
                          int *choice);

/* Parses the body, and has `read` make a message of it. */
ss_code ss_request_read(ss_request *request, ss_code (*read)(ss_field field, void *message),
                        void *message);

/* On the network thread. Refuses during a shutdown. */
bool ss_request_suspend(ss_request *request);

/* Hands the request back to the network thread: do not touch it again. */
void ss_request_resume(ss_request *request);

ss_code ss_shutting_down(ss_error *error);

/* Gives words to a failure that came without. */
void ss_explain(ss_code code, ss_error *error);

#endif
