/* The histories that were read last. Calls about one log must not overlap. */
#ifndef SS_SHELF_H
#define SS_SHELF_H

#include <pthread.h>

#include "server/history/history.h"

#define SS_SHELF_SIZE 32

typedef struct {
    ss_history *history; /* NULL: the place is free */
    double last_used;
} ss_shelf_place;

/* Starts as {.lock = PTHREAD_MUTEX_INITIALIZER}. */
typedef struct {
    pthread_mutex_t lock;
    ss_shelf_place places[SS_SHELF_SIZE];
} ss_shelf;

/* As ss_history_read. */
ss_code ss_shelf_read(ss_shelf *shelf, ss_store *store, ss_log_number log, size_t from,
                      ss_buffer *out, ss_error *error);

/* Frees the histories that were last read before that steady time. */
void ss_shelf_trim(ss_shelf *shelf, double time);

#endif
