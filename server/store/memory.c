/* Logs that last as long as the process. */
#include <pthread.h>
#include <string.h>

#include "server/store/store.h"

typedef struct {
    ss_log_number number;
    char *id, *key;
    SS_ARRAY(char *) lines; /* without their newlines */
} memory_log;

typedef struct {
    ss_store base;
    pthread_mutex_t lock;
    SS_ARRAY(memory_log) logs; /* by number */
    ss_log_number last_number;
} memory_store;

static memory_store *enter(ss_store *base) {
    memory_store *store = (memory_store *)base;
    pthread_mutex_lock(&store->lock);
    return store;
}

static ss_code leave(memory_store *store, ss_code code) {
    pthread_mutex_unlock(&store->lock);
    return code;
}

/* How many logs have a smaller number. */
static size_t rank(const memory_store *store, ss_log_number number) {
    size_t low = 0;
    for (size_t high = store->logs.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (store->logs.items[middle].number < number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static memory_log *by_number(const memory_store *store, ss_log_number number) {
    size_t at = rank(store, number);
    bool found = at < store->logs.count && store->logs.items[at].number == number;
    return found ? &store->logs.items[at] : NULL;
}

static memory_log *by_name(const memory_store *store, const char *id, const char *key) {
    for (size_t i = store->logs.count; i-- > 0;) {
        memory_log *log = &store->logs.items[i];
        if ((id && strcmp(log->id, id) == 0) || (key && log->key && strcmp(log->key, key) == 0)) {
            return log;
        }
    }
    return NULL;
}

static void keep_lines(memory_log *log, size_t count) {
    while (log->lines.count > count) {
        free(log->lines.items[--log->lines.count]);
    }
}

static void free_log(memory_log *log) {
    keep_lines(log, 0);
    SS_FREE(&log->lines);
    free(log->id);
    free(log->key);
}

static ss_code add_lines(memory_log *log, ss_span lines) {
    size_t before = log->lines.count;
    for (ss_span line; ss_span_next_line(&lines, &line);) {
        char *copy = strndup(line.bytes, line.size);
        if (copy == NULL || SS_PUSH(&log->lines, copy) != SS_OK) {
            free(copy);
            keep_lines(log, before);
            return SS_NO_MEMORY;
        }
    }
    return SS_OK;
}

static ss_code create(ss_store *base, const char *id, const char *key, ss_span lines,
                      ss_log_number *number, ss_error *error) {
    (void)error;
    memory_log log = {.id = strdup(id), .key = key != NULL ? strdup(key) : NULL};
    ss_code code = !log.id || (key && !log.key) ? SS_NO_MEMORY : add_lines(&log, lines);
    memory_store *store = enter(base);
    *number = log.number = ++store->last_number;
    if (code == SS_OK) {
        code = by_name(store, id, key) != NULL ? SS_CONFLICT : SS_PUSH(&store->logs, log);
    }
    if (code != SS_OK) {
        free_log(&log);
    }
    return leave(store, code);
}

static ss_code append(ss_store *base, ss_log_number number, size_t length, ss_span lines,
                      ss_error *error) {
    (void)error;
    memory_store *store = enter(base);
    memory_log *log = by_number(store, number);
    if (log == NULL) {
        return leave(store, SS_NOT_FOUND);
    }
    return leave(store, log->lines.count == length ? add_lines(log, lines) : SS_CONFLICT);
}

static ss_code remove_log(ss_store *base, ss_log_number number, ss_error *error) {
    (void)error;
    memory_store *store = enter(base);
    memory_log *log = by_number(store, number);
    if (log == NULL) {
        return leave(store, SS_NOT_FOUND);
    }
    free_log(log);
    store->logs.count--;
    memmove(log, log + 1, (size_t)(store->logs.items + store->logs.count - log) * sizeof *log);
    return leave(store, SS_OK);
}

static ss_code find(ss_store *base, const char *id, const char *key, ss_log_number *number,
                    ss_error *error) {
    (void)error;
    memory_store *store = enter(base);
    const memory_log *log = by_name(store, id, key);
    *number = log != NULL ? log->number : 0;
    return leave(store, log != NULL ? SS_OK : SS_NOT_FOUND);
}

static ss_code read_lines(ss_store *base, ss_log_number number, size_t from, size_t limit,
                          ss_buffer *lines, ss_error *error) {
    (void)error;
    memory_store *store = enter(base);
    const memory_log *log = by_number(store, number);
    for (size_t i = from; log != NULL && i < log->lines.count && i - from < limit; i++) {
        ss_buffer_add(lines, log->lines.items[i]);
        ss_buffer_add(lines, "\n");
    }
    return leave(store, log != NULL ? ss_buffer_status(lines) : SS_NOT_FOUND);
}

static ss_span line_at(const memory_log *log, size_t index) {
    return (ss_span){log->lines.items[index], strlen(log->lines.items[index])};
}

static ss_code list(ss_store *base, ss_log_number before, size_t limit, ss_log_visitor visit,
                    void *context, ss_error *error) {
    memory_store *store = enter(base);
    ss_code code = SS_OK;
    for (size_t at = rank(store, before); code == SS_OK && at > 0 && limit > 0; limit--) {
        const memory_log *log = &store->logs.items[--at];
        code =
            visit(context, log->number, line_at(log, 0), line_at(log, log->lines.count - 1), error);
    }
    return leave(store, code);
}

static ss_code count_logs(ss_store *base, size_t *count, ss_error *error) {
    (void)error;
    memory_store *store = enter(base);
    *count = store->logs.count;
    return leave(store, SS_OK);
}

static void close_store(ss_store *base) {
    memory_store *store = (memory_store *)base;
    for (size_t i = 0; i < store->logs.count; i++) {
        free_log(&store->logs.items[i]);
    }
    SS_FREE(&store->logs);
    pthread_mutex_destroy(&store->lock);
    free(store);
}

ss_code ss_memory_store_open(ss_store **store) {
    memory_store *opened = calloc(1, sizeof *opened);
    if (opened == NULL) {
        return SS_NO_MEMORY;
    }
    pthread_mutex_init(&opened->lock, NULL);
    opened->base = (ss_store){.create = create,
                              .append = append,
                              .remove = remove_log,
                              .find = find,
                              .read = read_lines,
                              .list = list,
                              .count = count_logs,
                              .close = close_store};
    *store = &opened->base;
    return SS_OK;
}
