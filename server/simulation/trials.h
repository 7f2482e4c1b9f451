/* The daemon's simulations: those that run, and the latest that have ended. They are in memory
 * only; their sessions are stored like any other. */
#ifndef SS_TRIALS_H
#define SS_TRIALS_H

#include "server/simulation/trial.h"

#define SS_ENDED_TRIALS_KEPT 64

/* Starts as {.lock = PTHREAD_MUTEX_INITIALIZER}. */
typedef struct {
    pthread_mutex_t lock;
    SS_ARRAY(ss_trial *) started; /* the oldest first */
    size_t preparing;
} ss_trials;

/* Takes a place for a trial, unless `limit` are preparing or running. Then call ss_trials_settle.
 */
ss_code ss_trials_reserve(ss_trials *trials, size_t limit, ss_error *error);

/* Fills the place with a started trial, which it takes, or gives it up if that is NULL. */
void ss_trials_settle(ss_trials *trials, ss_trial *trial);

ss_code ss_trials_write(ss_trials *trials, const char *id, ss_buffer *out, ss_error *error);

/* Once the daemon is closing and takes no more requests, but while the workers still run. */
void ss_trials_free(ss_trials *trials);

#endif
