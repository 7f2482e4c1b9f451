/* One simulation inside the daemon. It plays the robots on a thread of its own, and reaches the
 * planner as any robot does: by requests, which hold scans and never the plan. */
#ifndef SS_TRIAL_H
#define SS_TRIAL_H

#include <pthread.h>
#include <stdatomic.h>

#include "client/sim/transport.h"
#include "server/session/registry.h"
#include "server/simulation/order.h"

#define SS_MAX_SIMULATED_REPORTS 5000
#define SS_MAX_SIMULATED_SECONDS 1800

typedef enum {
    SS_TRIAL_RUNNING,
    SS_TRIAL_FINISHED,
    SS_TRIAL_FAILED,
} ss_trial_state;

/* What a trial needs of the daemon. */
typedef struct {
    ss_registry *registry;
    ss_code (*send)(void *service, const ss_http_request *request, ss_http_response *response);
    void *service;
    const atomic_bool *closing;
} ss_trial_host;

typedef struct {
    char id[SS_SESSION_ID_SIZE]; /* its session's */
    ss_trial_host host;
    ss_order order;     /* freed once the run is over */
    ss_buffer creation; /* the answer that the session began with */
    ss_buffer plan;     /* as GeoJSON */
    double deadline;
    bool has_thread;
    pthread_t thread;
    _Atomic ss_trial_state state;
    /* To be read once the state is no longer SS_TRIAL_RUNNING. */
    double coverage;
    ss_error error;
} ss_trial;

/* Creates the session and starts the thread, given the id, the host and the order. No other call
 * about that session may be under way. */
ss_code ss_trial_start(ss_trial *trial, ss_error *error);

void ss_trial_write(ss_buffer *out, const ss_trial *trial);

/* Waits for the thread, which may still need a worker. */
void ss_trial_destroy(ss_trial *trial);

#endif
