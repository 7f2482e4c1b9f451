/* Logs in one SQLite file. Writes that arrive while a commit is on its way to the disk share the
 * next one. Reads use a second connection, and so wait for no commit. */
#include <pthread.h>
#include <unistd.h>

#include "server/store/sqlite_schema.h"
#include "server/store/store.h"

typedef enum {
    BEGIN,
    COMMIT,
    ROLLBACK,
    ADD_LOG,
    ADD_LINE,
    REMOVE,
    FIND, /* this and the rest run on the reading connection */
    EXISTS,
    READ,
    LIST,
    COUNT,
    STATEMENT_COUNT,
} statement_name;

static const char *const statement_texts[] = {
    [BEGIN] = "BEGIN IMMEDIATE",
    [COMMIT] = "COMMIT",
    [ROLLBACK] = "ROLLBACK",
    [ADD_LOG] = "INSERT INTO sessions (id, idempotency_key) VALUES (?, ?)",
    [ADD_LINE] = "INSERT INTO entries VALUES (?, ?, ?)",
    [REMOVE] = "DELETE FROM sessions WHERE number = ?",
    [FIND] = "SELECT number FROM sessions WHERE id = ? OR idempotency_key = ?",
    [EXISTS] = "SELECT number FROM sessions WHERE number = ?",
    [READ] = ("SELECT line FROM entries WHERE session = ? AND position >= ?"
              " ORDER BY position LIMIT ?"),
    [LIST] = ("SELECT number, (SELECT line FROM entries WHERE session = number AND position = 0),"
              " (SELECT line FROM entries WHERE session = number ORDER BY position DESC LIMIT 1)"
              " FROM sessions WHERE number < ? ORDER BY number DESC LIMIT ?"),
    [COUNT] = "SELECT count(*) FROM sessions",
};

/* Creates a log if it has an id, else appends if it has lines, else removes. */
typedef struct change {
    const char *id, *key;
    ss_log_number log;
    size_t length;
    ss_span lines;
    ss_error *error;
    ss_code code;
    bool done;
    struct change *next;
} change;

typedef struct {
    ss_store base;
    int descriptor;
    sqlite3 *writer, *reader;
    sqlite3_stmt *statements[STATEMENT_COUNT];
    pthread_mutex_t read_lock, write_lock;
    pthread_cond_t committed;
    change *waiting;
    bool committing;
} sqlite_store;

static ss_code execute(sqlite_store *store, statement_name name, ss_error *error) {
    int result = sqlite3_step(store->statements[name]);
    ss_code code = SS_OK;
    if (result == SQLITE_CONSTRAINT_FOREIGNKEY) {
        code = SS_NOT_FOUND;
    } else if (result != SQLITE_DONE) {
        code = (result & 0xff) == SQLITE_CONSTRAINT ? SS_CONFLICT
                                                    : ss_sqlite_fail(store->writer, error);
    }
    sqlite3_reset(store->statements[name]);
    return code;
}

/* Binding cannot fail here: the positions exist, and nothing is copied. */
static void bind_names(sqlite3_stmt *statement, const char *id, const char *key) {
    sqlite3_bind_text(statement, 1, id, -1, SQLITE_STATIC);
    sqlite3_bind_text(statement, 2, key, -1, SQLITE_STATIC);
}

static sqlite3_stmt *bind_log(sqlite_store *store, statement_name name, ss_log_number log) {
    sqlite3_bind_int64(store->statements[name], 1, log);
    return store->statements[name];
}

/* A conflict or a missing log shows at the first statement, so it leaves nothing to undo. */
static ss_code apply(sqlite_store *store, change *wanted, ss_error *error) {
    if (wanted->id != NULL) {
        bind_names(store->statements[ADD_LOG], wanted->id, wanted->key);
        SS_TRY(execute(store, ADD_LOG, error));
        wanted->log = sqlite3_last_insert_rowid(store->writer);
    } else if (wanted->lines.size == 0) {
        bind_log(store, REMOVE, wanted->log);
        SS_TRY(execute(store, REMOVE, error));
        return sqlite3_changes(store->writer) > 0 ? SS_OK : SS_NOT_FOUND;
    }
    sqlite3_stmt *add = bind_log(store, ADD_LINE, wanted->log);
    for (ss_span line; ss_span_next_line(&wanted->lines, &line); wanted->length++) {
        sqlite3_bind_int64(add, 2, (sqlite3_int64)wanted->length);
        sqlite3_bind_text(add, 3, line.bytes, (int)line.size, SQLITE_STATIC);
        SS_TRY(execute(store, ADD_LINE, error));
    }
    return SS_OK;
}

static void commit(sqlite_store *store, change *batch) {
    ss_error failure = {0};
    ss_code code = execute(store, BEGIN, &failure);
    for (change *each = batch; each != NULL && code == SS_OK; each = each->next) {
        each->code = apply(store, each, &failure);
        code = each->code == SS_CONFLICT || each->code == SS_NOT_FOUND ? SS_OK : each->code;
    }
    code = code == SS_OK ? execute(store, COMMIT, &failure) : code;
    if (code == SS_OK) {
        return;
    }
    (void)execute(store, ROLLBACK, NULL);
    /* On a full disk the write-ahead log may hold room that the next write can use. */
    (void)sqlite3_wal_checkpoint_v2(store->writer, NULL, SQLITE_CHECKPOINT_PASSIVE, NULL, NULL);
    for (change *each = batch; each != NULL; each = each->next) {
        each->code = code;
        if (each->error != NULL) {
            *each->error = failure;
        }
    }
}

/* Whoever finds no commit under way makes one for all who wait. */
static ss_code submit(ss_store *base, change *wanted) {
    sqlite_store *store = (sqlite_store *)base;
    pthread_mutex_lock(&store->write_lock);
    wanted->next = store->waiting;
    store->waiting = wanted;
    while (store->committing && !wanted->done) {
        pthread_cond_wait(&store->committed, &store->write_lock);
    }
    if (!wanted->done) {
        change *batch = store->waiting;
        store->waiting = NULL;
        store->committing = true;
        pthread_mutex_unlock(&store->write_lock);
        commit(store, batch);
        pthread_mutex_lock(&store->write_lock);
        for (; batch != NULL; batch = batch->next) {
            batch->done = true;
        }
        store->committing = false;
        pthread_cond_broadcast(&store->committed);
    }
    pthread_mutex_unlock(&store->write_lock);
    return wanted->code;
}

static ss_code create(ss_store *base, const char *id, const char *key, ss_span lines,
                      ss_log_number *log, ss_error *error) {
    change wanted = {.id = id, .key = key, .lines = lines, .error = error};
    ss_code code = submit(base, &wanted);
    *log = wanted.log;
    return code;
}

static ss_code append(ss_store *base, ss_log_number log, size_t length, ss_span lines,
                      ss_error *error) {
    return submit(base, &(change){.log = log, .length = length, .lines = lines, .error = error});
}

static ss_code remove_log(ss_store *base, ss_log_number log, ss_error *error) {
    return submit(base, &(change){.log = log, .error = error});
}

static sqlite_store *begin_reading(ss_store *base) {
    sqlite_store *store = (sqlite_store *)base;
    pthread_mutex_lock(&store->read_lock);
    return store;
}

static ss_code end_reading(sqlite_store *store, sqlite3_stmt *query, ss_code code) {
    sqlite3_reset(query);
    pthread_mutex_unlock(&store->read_lock);
    return code;
}

/* SS_NOT_FOUND after the last row. */
static ss_code next_row(sqlite_store *store, sqlite3_stmt *query, ss_error *error) {
    int result = sqlite3_step(query);
    if (result == SQLITE_ROW || result == SQLITE_DONE) {
        return result == SQLITE_ROW ? SS_OK : SS_NOT_FOUND;
    }
    return ss_sqlite_fail(store->reader, error);
}

static ss_code read_number(sqlite_store *store, sqlite3_stmt *query, int64_t *number,
                           ss_error *error) {
    ss_code code = next_row(store, query, error);
    *number = code == SS_OK ? sqlite3_column_int64(query, 0) : 0;
    return end_reading(store, query, code);
}

static ss_code read_text(sqlite3_stmt *query, int column, ss_span *text) {
    text->bytes = sqlite3_column_blob(query, column);
    text->size = (size_t)sqlite3_column_bytes(query, column);
    return text->bytes != NULL ? SS_OK : SS_NO_MEMORY;
}

static ss_code find(ss_store *base, const char *id, const char *key, ss_log_number *log,
                    ss_error *error) {
    sqlite_store *store = begin_reading(base);
    bind_names(store->statements[FIND], id, key);
    return read_number(store, store->statements[FIND], log, error);
}

static ss_code read_lines(ss_store *base, ss_log_number log, size_t from, size_t limit,
                          ss_buffer *lines, ss_error *error) {
    sqlite_store *store = begin_reading(base);
    sqlite3_stmt *query = bind_log(store, READ, log);
    sqlite3_bind_int64(query, 2, (sqlite3_int64)from);
    sqlite3_bind_int64(query, 3, (sqlite3_int64)limit);
    size_t before = lines->count;
    ss_code code;
    for (ss_span line; (code = next_row(store, query, error)) == SS_OK &&
                       (code = read_text(query, 0, &line)) == SS_OK;) {
        ss_buffer_append(lines, line.bytes, line.size);
        ss_buffer_add(lines, "\n");
    }
    code = code == SS_NOT_FOUND ? ss_buffer_status(lines) : code;
    if (code != SS_OK || lines->count > before) {
        return end_reading(store, query, code);
    }
    sqlite3_reset(query);
    return read_number(store, bind_log(store, EXISTS, log), &log, error);
}

static ss_code visit_row(sqlite3_stmt *query, ss_log_visitor visit, void *context,
                         ss_error *error) {
    ss_span first;
    ss_span last;
    SS_TRY(read_text(query, 1, &first));
    SS_TRY(read_text(query, 2, &last));
    return visit(context, sqlite3_column_int64(query, 0), first, last, error);
}

static ss_code list(ss_store *base, ss_log_number before, size_t limit, ss_log_visitor visit,
                    void *context, ss_error *error) {
    sqlite_store *store = begin_reading(base);
    sqlite3_stmt *query = bind_log(store, LIST, before);
    sqlite3_bind_int64(query, 2, (sqlite3_int64)limit);
    ss_code code = SS_OK;
    while (code == SS_OK && (code = next_row(store, query, error)) == SS_OK) {
        code = visit_row(query, visit, context, error);
    }
    return end_reading(store, query, code == SS_NOT_FOUND ? SS_OK : code);
}

static ss_code count_logs(ss_store *base, size_t *count, ss_error *error) {
    sqlite_store *store = begin_reading(base);
    int64_t number = 0;
    ss_code code = read_number(store, store->statements[COUNT], &number, error);
    *count = (size_t)number;
    return code;
}

static void close_store(ss_store *base) {
    sqlite_store *store = (sqlite_store *)base;
    for (size_t i = 0; i < STATEMENT_COUNT; i++) {
        sqlite3_finalize(store->statements[i]);
    }
    sqlite3_close(store->reader);
    sqlite3_close(store->writer);
    if (store->descriptor >= 0) {
        close(store->descriptor);
    }
    pthread_cond_destroy(&store->committed);
    pthread_mutex_destroy(&store->write_lock);
    pthread_mutex_destroy(&store->read_lock);
    free(store);
}

static ss_code set_up(sqlite_store *store, const char *path, ss_error *error) {
    SS_TRY(ss_sqlite_claim(path, &store->descriptor, error));
    SS_TRY(ss_sqlite_connect(path, &store->writer, error));
    SS_TRY(ss_sqlite_connect(path, &store->reader, error));
    for (size_t i = 0; i < STATEMENT_COUNT; i++) {
        sqlite3 *db = i < FIND ? store->writer : store->reader;
        if (sqlite3_prepare_v2(db, statement_texts[i], -1, &store->statements[i], NULL) !=
            SQLITE_OK) {
            return ss_sqlite_fail(db, error);
        }
    }
    return SS_OK;
}

ss_code ss_sqlite_store_open(const char *path, ss_store **store, ss_error *error) {
    sqlite_store *opened = calloc(1, sizeof *opened);
    if (opened == NULL) {
        return SS_NO_MEMORY;
    }
    pthread_mutex_init(&opened->read_lock, NULL);
    pthread_mutex_init(&opened->write_lock, NULL);
    pthread_cond_init(&opened->committed, NULL);
    opened->base = (ss_store){.create = create,
                              .append = append,
                              .remove = remove_log,
                              .find = find,
                              .read = read_lines,
                              .list = list,
                              .count = count_logs,
                              .close = close_store};
    ss_code code = set_up(opened, path, error);
    if (code != SS_OK) {
        close_store(&opened->base);
        return code;
    }
    *store = &opened->base;
    return SS_OK;
}
