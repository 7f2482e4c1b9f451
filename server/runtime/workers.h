/* A pool of threads. Jobs with the same key run one at a time and in order, so a session needs no
 * lock, and a slow one occupies one thread however many requests wait for it. */
#ifndef SS_WORKERS_H
#define SS_WORKERS_H

#include "proto/base/array.h"

#define SS_JOB_KEY_SIZE 40

typedef struct ss_workers ss_workers;

/* Lives inside its owner. The pool does not touch it once `run` is called. */
typedef struct ss_job {
    void (*run)(void *owner);
    void *owner;
    char key[SS_JOB_KEY_SIZE]; /* empty: may run beside any other */
    struct ss_job *next;
} ss_job;

ss_code ss_workers_start(size_t threads, size_t queue_limit, ss_workers **workers, ss_error *error);

/* Refuses the job if the queue is full, or if its key holds a quarter of the queue already. */
bool ss_workers_offer(ss_workers *workers, ss_job *job);

/* For work that was admitted earlier, and is bounded by other means. */
void ss_workers_add(ss_workers *workers, ss_job *job);

size_t ss_workers_queued(ss_workers *workers);

/* Runs what is queued, then frees the pool. */
void ss_workers_stop(ss_workers *workers);

#endif
