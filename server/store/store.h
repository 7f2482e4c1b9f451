/* Where the sessions' logs are kept. A store sees a log as lines of text, each ending in a newline.
 * A write is atomic, and durable by the time it returns. Any thread may call at any time.
 *
 * SS_NOT_FOUND and SS_CONFLICT come without an explanation; SS_STORE_UNAVAILABLE has one, and
 * leaves open whether a write took place. */
#ifndef SS_STORE_H
#define SS_STORE_H

#include "proto/json/buffer.h"

/* Counts the logs from 1 in order of creation, and is never used again. */
typedef int64_t ss_log_number;

typedef struct {
    const char *bytes;
    size_t size;
} ss_span;

/* Must not call the store. */
typedef ss_code (*ss_log_visitor)(void *context, ss_log_number log, ss_span first_line,
                                  ss_span last_line, ss_error *error);

typedef struct ss_store ss_store;

struct ss_store {
    bool shared; /* other daemons write to it too */

    /* SS_CONFLICT if the id, or the key, which may be NULL, is taken. Here and in `append`, a NUL
     * follows `lines`. */
    ss_code (*create)(ss_store *store, const char *id, const char *key, ss_span lines,
                      ss_log_number *log, ss_error *error);
    /* SS_CONFLICT if the log has more than `length` lines already. */
    ss_code (*append)(ss_store *store, ss_log_number log, size_t length, ss_span lines,
                      ss_error *error);
    ss_code (*remove)(ss_store *store, ss_log_number log, ss_error *error);

    /* By the id, or by the key if that is NULL. */
    ss_code (*find)(ss_store *store, const char *id, const char *key, ss_log_number *log,
                    ss_error *error);
    /* Adds at most `limit` lines to `lines`, beginning with line `from`. */
    ss_code (*read)(ss_store *store, ss_log_number log, size_t from, size_t limit, ss_buffer *lines,
                    ss_error *error);
    /* Visits at most `limit` logs with numbers below `before`, the newest first. */
    ss_code (*list)(ss_store *store, ss_log_number before, size_t limit, ss_log_visitor visit,
                    void *context, ss_error *error);
    ss_code (*count)(ss_store *store, size_t *count, ss_error *error);

    /* Shared stores only: asks other daemons to keep off the log, or lets them on again. It saves
     * wasted planning and may fail silently; `append` alone decides a race. */
    void (*reserve)(ss_store *store, ss_log_number log, bool reserved);

    /* After every other thread that used the store has ended. */
    void (*close)(ss_store *store);
};

/* `where` is "memory", a postgresql:// URL or an SQLite file. */
ss_code ss_store_open(const char *where, ss_store **store, ss_error *error);

ss_code ss_memory_store_open(ss_store **store);
ss_code ss_sqlite_store_open(const char *path, ss_store **store, ss_error *error);
ss_code ss_postgres_store_open(const char *url, ss_store **store, ss_error *error);

/* The refusal of a schema that a later release wrote. */
ss_code ss_store_refuse_version(long found, size_t known, ss_error *error);

static inline ss_span ss_span_of(const ss_buffer *buffer) {
    return (ss_span){buffer->items, buffer->count};
}

/* Takes the first line off `rest`, without its newline. False if nothing is left. */
bool ss_span_next_line(ss_span *rest, ss_span *line);

#endif
