/* Logs in PostgreSQL, shared between daemons. Each thread has a connection of its own, and every
 * write is one statement, so the entries' primary key decides a race. */
#include <inttypes.h>
#include <libpq-fe.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "server/store/store.h"

/* Step n leads from version n to n + 1. Add steps; never change one. */
static const char *const migrations[] = {
    "CREATE TABLE scansearch_sessions (number bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,"
    " id text NOT NULL UNIQUE, idempotency_key text UNIQUE);"
    "CREATE TABLE scansearch_entries ("
    " session bigint NOT NULL REFERENCES scansearch_sessions ON DELETE CASCADE,"
    " position bigint NOT NULL, line text NOT NULL, PRIMARY KEY (session, position))",
};

#define LINES_OF(parameter)                                                                        \
    " unnest(string_to_array(rtrim(" parameter ", E'\\n'), E'\\n'))"                               \
    " WITH ORDINALITY AS lines (line, n)"

/* The first half of each advisory lock's key, which keeps them apart from other programs'. */
#define LOCK_SPACE "1399021934"

typedef struct {
    ss_store base;
    char *url;
    pthread_key_t connection;
} postgres_store;

typedef struct {
    char text[24];
} numeral;

static numeral spell(int64_t number) {
    numeral spelled;
    (void)snprintf(spelled.text, sizeof spelled.text, "%" PRId64, number);
    return spelled;
}

static int64_t number_at(const PGresult *rows, int row) {
    return strtoll(PQgetvalue(rows, row, 0), NULL, 10);
}

static ss_span text_at(const PGresult *rows, int row, int column) {
    return (ss_span){PQgetvalue(rows, row, column), (size_t)PQgetlength(rows, row, column)};
}

static ss_code explain(const PGconn *link, ss_error *error) {
    const char *message = PQerrorMessage(link);
    return ss_fail(error, SS_STORE_UNAVAILABLE, NULL,
                   "PostgreSQL failed: %.*s. Send the same request again once it is back.",
                   (int)strcspn(message, "\n"), message);
}

static ss_code judge(const PGconn *link, const PGresult *result, ss_error *error) {
    ExecStatusType status = PQresultStatus(result);
    if (status == PGRES_COMMAND_OK || status == PGRES_TUPLES_OK) {
        return SS_OK;
    }
    const char *state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
    if (state != NULL && strcmp(state, "23505") == 0) { /* unique_violation */
        return SS_CONFLICT;
    }
    if (state != NULL && strcmp(state, "23503") == 0) { /* foreign_key_violation */
        return SS_NOT_FOUND;
    }
    return explain(link, error);
}

/* `answer`, if not NULL, gets the last statement's first value. */
static ss_code run_script(PGconn *link, const char *sql, int64_t *answer, ss_error *error) {
    PGresult *result = PQexec(link, sql);
    ss_code code = judge(link, result, error) == SS_OK ? SS_OK : explain(link, error);
    if (code == SS_OK && answer != NULL) {
        *answer = number_at(result, 0);
    }
    PQclear(result);
    return code;
}

static void ignore_notice(void *context, const char *message) {
    (void)context;
    (void)message;
}

static void hang_up(void *link) {
    PQfinish(link);
}

static void disconnect(postgres_store *store) {
    PQfinish(pthread_getspecific(store->connection));
    (void)pthread_setspecific(store->connection, NULL);
}

static ss_code connect_thread(postgres_store *store, PGconn **link, ss_error *error) {
    /* The URL may override what stands before it. */
    const char *keys[] = {"connect_timeout",
                          "tcp_user_timeout",
                          "keepalives_idle",
                          "application_name",
                          "dbname",
                          "client_encoding",
                          NULL};
    const char *values[] = {"5", "15000", "10", "scansearchd", store->url, "UTF8", NULL};
    *link = pthread_getspecific(store->connection);
    if (*link != NULL) {
        return SS_OK;
    }
    *link = PQconnectdbParams(keys, values, 1);
    if (*link == NULL || pthread_setspecific(store->connection, *link) != 0) {
        PQfinish(*link);
        return SS_NO_MEMORY;
    }
    PQsetNoticeProcessor(*link, ignore_notice, NULL);
    ss_code code = PQstatus(*link) != CONNECTION_OK
                       ? explain(*link, error)
                       : run_script(*link,
                                    "SET statement_timeout = '60s'; SET lock_timeout = '5s';"
                                    "SELECT set_config('synchronous_commit', 'on', false)"
                                    " WHERE current_setting('synchronous_commit') = 'off'",
                                    NULL, error);
    if (code != SS_OK) {
        disconnect(store);
    }
    return code;
}

/* A connection that went stale in a restart of the database shows only when it is used, so the
 * statement gets a second try on a fresh one. A write that did arrive then meets its own row.
 * `rows` may be NULL; if not, clear it after success. */
static ss_code query(ss_store *base, const char *sql, const char *const *parameters, int count,
                     PGresult **rows, ss_error *error) {
    postgres_store *store = (postgres_store *)base;
    for (bool last_try = false;; last_try = true) {
        PGconn *link = NULL;
        SS_TRY(connect_thread(store, &link, error));
        PGresult *result = PQexecParams(link, sql, count, NULL, parameters, NULL, NULL, 0);
        ss_code code = judge(link, result, error);
        if (code == SS_OK && rows != NULL) {
            *rows = result;
            return SS_OK;
        }
        /* After a failed send libpq may still call the connection good; only the server gives a
         * state. */
        bool answered = code == SS_OK || PQresultErrorField(result, PG_DIAG_SQLSTATE) != NULL;
        PQclear(result);
        if (answered && PQstatus(link) == CONNECTION_OK) {
            return code;
        }
        disconnect(store);
        if (last_try) {
            return code;
        }
    }
}

/* SS_NOT_FOUND if there is no row. */
static ss_code query_number(ss_store *base, const char *sql, const char *const *parameters,
                            int count, int64_t *number, ss_error *error) {
    PGresult *rows = NULL;
    SS_TRY(query(base, sql, parameters, count, &rows, error));
    bool found = PQntuples(rows) > 0;
    *number = found ? number_at(rows, 0) : 0;
    PQclear(rows);
    return found ? SS_OK : SS_NOT_FOUND;
}

static ss_code create(ss_store *base, const char *id, const char *key, ss_span lines,
                      ss_log_number *log, ss_error *error) {
    return query_number(
        base,
        "WITH added AS (INSERT INTO scansearch_sessions (id, idempotency_key) VALUES ($1, $2)"
        " RETURNING number), filled AS (INSERT INTO scansearch_entries"
        " SELECT number, n - 1, line FROM added," LINES_OF("$3") ") SELECT number FROM added",
        (const char *[]){id, key, lines.bytes}, 3, log, error);
}

static ss_code append(ss_store *base, ss_log_number log, size_t length, ss_span lines,
                      ss_error *error) {
    numeral numbers[] = {spell(log), spell((int64_t)length)};
    return query(base,
                 "INSERT INTO scansearch_entries"
                 " SELECT $1::bigint, $2::bigint + n - 1, line FROM" LINES_OF("$3"),
                 (const char *[]){numbers[0].text, numbers[1].text, lines.bytes}, 3, NULL, error);
}

static ss_code remove_log(ss_store *base, ss_log_number log, ss_error *error) {
    numeral number = spell(log);
    return query_number(base, "DELETE FROM scansearch_sessions WHERE number = $1 RETURNING number",
                        (const char *[]){number.text}, 1, &log, error);
}

static ss_code find(ss_store *base, const char *id, const char *key, ss_log_number *log,
                    ss_error *error) {
    return query_number(
        base, "SELECT number FROM scansearch_sessions WHERE id = $1 OR idempotency_key = $2",
        (const char *[]){id, key}, 2, log, error);
}

static ss_code read_lines(ss_store *base, ss_log_number log, size_t from, size_t limit,
                          ss_buffer *lines, ss_error *error) {
    numeral numbers[] = {spell(log), spell((int64_t)from), spell((int64_t)(from + limit))};
    PGresult *rows = NULL;
    SS_TRY(query(base,
                 "SELECT line FROM scansearch_sessions LEFT JOIN scansearch_entries"
                 " ON session = number AND position >= $2 AND position < $3"
                 " WHERE number = $1 ORDER BY position",
                 (const char *[]){numbers[0].text, numbers[1].text, numbers[2].text}, 3, &rows,
                 error));
    int count = PQntuples(rows);
    for (int row = 0; row < count && !PQgetisnull(rows, row, 0); row++) {
        ss_buffer_add(lines, PQgetvalue(rows, row, 0));
        ss_buffer_add(lines, "\n");
    }
    PQclear(rows);
    return count > 0 ? ss_buffer_status(lines) : SS_NOT_FOUND;
}

static ss_code list(ss_store *base, ss_log_number before, size_t limit, ss_log_visitor visit,
                    void *context, ss_error *error) {
    numeral numbers[] = {spell(before), spell((int64_t)limit)};
    PGresult *rows = NULL;
    SS_TRY(query(base,
                 "SELECT number,"
                 " (SELECT line FROM scansearch_entries WHERE session = number AND position = 0),"
                 " (SELECT line FROM scansearch_entries WHERE session = number"
                 "  ORDER BY position DESC LIMIT 1)"
                 " FROM scansearch_sessions WHERE number < $1 ORDER BY number DESC LIMIT $2",
                 (const char *[]){numbers[0].text, numbers[1].text}, 2, &rows, error));
    ss_code code = SS_OK;
    for (int row = 0; code == SS_OK && row < PQntuples(rows); row++) {
        code = visit(context, number_at(rows, row), text_at(rows, row, 1), text_at(rows, row, 2),
                     error);
    }
    PQclear(rows);
    return code;
}

static ss_code count_logs(ss_store *base, size_t *count, ss_error *error) {
    int64_t number = 0;
    SS_TRY(query_number(base, "SELECT count(*) FROM scansearch_sessions", NULL, 0, &number, error));
    *count = (size_t)number;
    return SS_OK;
}

static void reserve(ss_store *base, ss_log_number log, bool reserved) {
    numeral key = spell(log % INT32_MAX);
    const char *sql = reserved ? "SELECT pg_advisory_lock(" LOCK_SPACE ", $1)"
                               : "SELECT pg_advisory_unlock(" LOCK_SPACE ", $1)";
    if (query(base, sql, (const char *[]){key.text}, 1, NULL, NULL) != SS_OK && !reserved) {
        disconnect((postgres_store *)base); /* which lets go of the lock */
    }
}

static void close_store(ss_store *base) {
    postgres_store *store = (postgres_store *)base;
    disconnect(store);
    pthread_key_delete(store->connection);
    free(store->url);
    free(store);
}

/* Under a lock, because daemons often start together. */
static ss_code migrate(postgres_store *store, ss_error *error) {
    PGconn *link = NULL;
    int64_t version = 0;
    SS_TRY(connect_thread(store, &link, error));
    SS_TRY(run_script(link,
                      "BEGIN; SET LOCAL lock_timeout = 0;"
                      "SELECT pg_advisory_xact_lock(" LOCK_SPACE ", -1);"
                      "CREATE TABLE IF NOT EXISTS scansearch_schema (version integer PRIMARY KEY);"
                      "SELECT coalesce(max(version), 0) FROM scansearch_schema",
                      &version, error));
    if ((size_t)version > SS_COUNT_OF(migrations)) {
        return ss_store_refuse_version((long)version, SS_COUNT_OF(migrations), error);
    }
    for (size_t step = (size_t)version; step < SS_COUNT_OF(migrations); step++) {
        SS_TRY(run_script(link, migrations[step], NULL, error));
        SS_TRY(run_script(link,
                          "INSERT INTO scansearch_schema"
                          " SELECT coalesce(max(version), 0) + 1 FROM scansearch_schema",
                          NULL, error));
    }
    return run_script(link, "COMMIT", NULL, error);
}

ss_code ss_postgres_store_open(const char *url, ss_store **store, ss_error *error) {
    /* libpq's own complaint would quote the URL, and with it the password. */
    PQconninfoOption *parts = PQconninfoParse(url, NULL);
    if (parts == NULL) {
        return ss_fail(error, SS_INVALID_SETTING, NULL,
                       "--store is no valid URL. Write postgresql://USER:PASSWORD@HOST:PORT/NAME, "
                       "with special characters percent-encoded.");
    }
    PQconninfoFree(parts);
    postgres_store *opened = calloc(1, sizeof *opened);
    if (opened == NULL || pthread_key_create(&opened->connection, hang_up) != 0) {
        free(opened);
        return SS_NO_MEMORY;
    }
    opened->url = strdup(url);
    opened->base = (ss_store){.shared = true,
                              .create = create,
                              .append = append,
                              .remove = remove_log,
                              .find = find,
                              .read = read_lines,
                              .list = list,
                              .count = count_logs,
                              .reserve = reserve,
                              .close = close_store};
    ss_code code = opened->url != NULL ? migrate(opened, error) : SS_NO_MEMORY;
    if (code != SS_OK) {
        close_store(&opened->base);
        return code;
    }
    disconnect(opened); /* the thread that opens the store seldom uses it */
    *store = &opened->base;
    return SS_OK;
}
