/* Requests that wait for a session to change: event streams and long polls. Once a tick, one job
 * for each watched session shows it to all its watchers. So a step never pays for its audience, and
 * what other daemons wrote, or a lease that ran out, is noticed in the same way. */
#ifndef SS_WATCH_H
#define SS_WATCH_H

#include <stdatomic.h>

#include "server/session/cache.h"

struct ss_request;
struct ss_service;

/* What the watchers of one session get to see. */
typedef struct {
    const ss_resident *resident;
    size_t audience; /* the requests that wait, for any session */
    /* The events that the last stream was sent, for the next that is at the same place. */
    size_t events_from, events_end;
    ss_buffer events;
} ss_sight;

/* Returns true once it has resumed the request. `failure` is NULL, or says why the wait must end
 * now, in which case there is no sight. */
typedef bool (*ss_look)(struct ss_request *request, ss_sight *sight, const ss_error *failure);

/* Starts as {.lock = PTHREAD_MUTEX_INITIALIZER}. */
typedef struct {
    pthread_mutex_t lock;
    SS_ARRAY(struct ss_topic *) topics;
    atomic_size_t count; /* of waiting requests */
} ss_watch;

/* For a suspended request about a session. */
ss_code ss_watch_add(struct ss_request *request, ss_look look);

void ss_watch_tick(struct ss_service *service);

/* Once nobody waits and the workers have stopped. */
void ss_watch_free(ss_watch *watch);

#endif
