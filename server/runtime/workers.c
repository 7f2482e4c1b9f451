#include "server/runtime/workers.h"

#include <pthread.h>
#include <string.h>

#define STACK_SIZE ((size_t)4 << 20) /* set, because the default differs between C libraries */

typedef struct worker {
    ss_workers *pool;
    pthread_t thread;
    pthread_cond_t woken;
    char key[SS_JOB_KEY_SIZE]; /* of the running job */
    bool idle;
    struct worker *next_idle;
} worker;

struct ss_workers {
    pthread_mutex_t lock;
    ss_job *first, **last;
    size_t queued, queue_limit;
    worker *idle; /* a stack: the thread that ran last has the warmest caches */
    bool stopping;
    size_t count;
    worker threads[];
};

static bool may_run(const ss_workers *pool, const ss_job *job) {
    for (size_t i = 0; job->key[0] != '\0' && i < pool->count; i++) {
        if (strcmp(pool->threads[i].key, job->key) == 0) {
            return false;
        }
    }
    return true;
}

static ss_job *take_job(ss_workers *pool) {
    for (ss_job **link = &pool->first; *link != NULL; link = &(*link)->next) {
        ss_job *job = *link;
        if (may_run(pool, job)) {
            *link = job->next;
            pool->last = job->next == NULL ? link : pool->last;
            pool->queued--;
            return job;
        }
    }
    return NULL;
}

static worker *pop_idle(ss_workers *pool) {
    worker *sleeper = pool->idle;
    if (sleeper != NULL) {
        pool->idle = sleeper->next_idle;
        sleeper->idle = false;
    }
    return sleeper;
}

static void sleep_until_woken(worker *self) {
    self->idle = true;
    self->next_idle = self->pool->idle;
    self->pool->idle = self;
    while (self->idle) {
        pthread_cond_wait(&self->woken, &self->pool->lock);
    }
}

static void *work(void *argument) {
    worker *self = argument;
    ss_workers *pool = self->pool;
    pthread_mutex_lock(&pool->lock);
    for (;;) {
        ss_job *job = take_job(pool);
        if (job != NULL) {
            memcpy(self->key, job->key, sizeof self->key);
            pthread_mutex_unlock(&pool->lock);
            job->run(job->owner);
            pthread_mutex_lock(&pool->lock);
            self->key[0] = '\0';
        } else if (pool->stopping) {
            break;
        } else {
            sleep_until_woken(self);
        }
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

static int add_thread(ss_workers *pool, const pthread_attr_t *attributes) {
    worker *added = &pool->threads[pool->count];
    added->pool = pool;
    int failure = pthread_cond_init(&added->woken, NULL);
    if (failure == 0) {
        failure = pthread_create(&added->thread, attributes, work, added);
    }
    pool->count += failure == 0;
    return failure;
}

ss_code ss_workers_start(size_t threads, size_t queue_limit, ss_workers **workers,
                         ss_error *error) {
    ss_workers *pool = calloc(1, sizeof *pool + threads * sizeof *pool->threads);
    pthread_attr_t attributes;
    if (pool == NULL || pthread_attr_init(&attributes) != 0) {
        free(pool);
        return SS_NO_MEMORY;
    }
    pthread_mutex_init(&pool->lock, NULL);
    pool->last = &pool->first;
    pool->queue_limit = queue_limit;
    int failure = pthread_attr_setstacksize(&attributes, STACK_SIZE);
    pthread_mutex_lock(&pool->lock);
    while (failure == 0 && pool->count < threads) {
        failure = add_thread(pool, &attributes);
    }
    pthread_mutex_unlock(&pool->lock);
    pthread_attr_destroy(&attributes);
    if (failure != 0) {
        ss_workers_stop(pool);
        return ss_fail(error, SS_IO_FAILED, NULL, "Cannot start %zu threads: %s. Lower --workers.",
                       threads, strerror(failure));
    }
    *workers = pool;
    return SS_OK;
}

static bool has_room(const ss_workers *pool, const ss_job *job) {
    size_t alike = 0;
    for (const ss_job *other = pool->first; other && job->key[0] != '\0'; other = other->next) {
        alike += strcmp(other->key, job->key) == 0;
    }
    return pool->queued < pool->queue_limit && 4 * alike < pool->queue_limit;
}

static bool enqueue(ss_workers *pool, ss_job *job, bool limited) {
    worker *sleeper = NULL;
    pthread_mutex_lock(&pool->lock);
    bool accepted = !limited || has_room(pool, job);
    if (accepted) {
        job->next = NULL;
        *pool->last = job;
        pool->last = &job->next;
        pool->queued++;
        sleeper = pop_idle(pool);
    }
    pthread_mutex_unlock(&pool->lock);
    if (sleeper != NULL) {
        pthread_cond_signal(&sleeper->woken);
    }
    return accepted;
}

bool ss_workers_offer(ss_workers *workers, ss_job *job) {
    return enqueue(workers, job, true);
}

void ss_workers_add(ss_workers *workers, ss_job *job) {
    (void)enqueue(workers, job, false);
}

size_t ss_workers_queued(ss_workers *workers) {
    pthread_mutex_lock(&workers->lock);
    size_t queued = workers->queued;
    pthread_mutex_unlock(&workers->lock);
    return queued;
}

void ss_workers_stop(ss_workers *workers) {
    if (workers == NULL) {
        return;
    }
    pthread_mutex_lock(&workers->lock);
    workers->stopping = true;
    for (worker *sleeper; (sleeper = pop_idle(workers)) != NULL;) {
        pthread_cond_signal(&sleeper->woken);
    }
    pthread_mutex_unlock(&workers->lock);
    for (size_t i = 0; i < workers->count; i++) {
        pthread_join(workers->threads[i].thread, NULL);
        pthread_cond_destroy(&workers->threads[i].woken);
    }
    pthread_mutex_destroy(&workers->lock);
    free(workers);
}
