/* The sessions that are in memory. A session is taken out while it is worked on, so whatever is in
 * the cache is idle and may be dropped. */
#ifndef SS_CACHE_H
#define SS_CACHE_H

#include <pthread.h>

#include "server/session/session.h"
#include "server/store/store.h"

/* A session with its place in the store. Allocate it zeroed. */
typedef struct ss_resident {
    ss_session session; /* first, and so is its id: the tree compares residents as strings */
    ss_log_number log;
    double last_used;
    struct ss_resident *older, *newer;
} ss_resident;

/* Starts as {.lock = PTHREAD_MUTEX_INITIALIZER}. */
typedef struct {
    pthread_mutex_t lock;
    void *tree;
    ss_resident *oldest, *newest;
    size_t count;
} ss_cache;

void ss_resident_destroy(ss_resident *resident);

/* NULL if the session is not in memory. */
ss_resident *ss_cache_take(ss_cache *cache, const char *id);

/* Takes the resident over, and destroys it if it cannot be kept. */
void ss_cache_put(ss_cache *cache, ss_resident *resident, double now);

/* Drops the sessions last used before `time`, and the least recently used beyond `capacity`. */
void ss_cache_trim(ss_cache *cache, size_t capacity, double time);

size_t ss_cache_count(ss_cache *cache);

#endif
