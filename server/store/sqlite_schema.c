#include "server/store/sqlite_schema.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>

#include "server/store/store.h"

#define APPLICATION_ID 0x5363616e /* "Scan" */
#define BUSY_MILLISECONDS 5000

/* Step n leads from version n to n + 1. Add steps; never change one. */
static const char *const migrations[] = {
    "CREATE TABLE sessions (number INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE,"
    " idempotency_key TEXT UNIQUE);"
    "CREATE TABLE entries (session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,"
    " position INTEGER NOT NULL, line TEXT NOT NULL, PRIMARY KEY (session, position));",
};

ss_code ss_sqlite_fail(sqlite3 *db, ss_error *error) {
    int kind = sqlite3_errcode(db) & 0xff;
    if (kind == SQLITE_NOMEM) {
        return SS_NO_MEMORY;
    }
    bool needs_room = kind == SQLITE_FULL || kind == SQLITE_IOERR;
    return ss_fail(error, SS_STORE_UNAVAILABLE, NULL, "The store failed: %s.%s", sqlite3_errmsg(db),
                   needs_room ? " Make room on its disk, then send the same request again." : "");
}

ss_code ss_sqlite_claim(const char *path, int *descriptor, ss_error *error) {
    *descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (*descriptor < 0) {
        return ss_fail(error, SS_STORE_UNAVAILABLE, NULL, "Cannot open the store %s: %s.", path,
                       strerror(errno));
    }
    if (flock(*descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        return ss_fail(error, SS_STORE_UNAVAILABLE, NULL,
                       "Another daemon uses the store %s. Name another with --store, or share "
                       "sessions through PostgreSQL.",
                       path);
    }
    return SS_OK;
}

static ss_code run(sqlite3 *db, const char *sql, ss_error *error) {
    return sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_OK ? SS_OK : ss_sqlite_fail(db, error);
}

static ss_code ask(sqlite3 *db, const char *sql, long *answer, ss_error *error) {
    sqlite3_stmt *statement = NULL;
    bool answered = sqlite3_prepare_v2(db, sql, -1, &statement, NULL) == SQLITE_OK &&
                    sqlite3_step(statement) == SQLITE_ROW;
    ss_code code = answered ? SS_OK : ss_sqlite_fail(db, error);
    *answer = answered ? sqlite3_column_int(statement, 0) : 0;
    sqlite3_finalize(statement);
    return code;
}

/* Only reads, so that a file that is refused stays as it was. */
static ss_code find_version(sqlite3 *db, long *version, ss_error *error) {
    long application = 0;
    long tables = 0;
    SS_TRY(ask(db, "PRAGMA user_version", version, error));
    SS_TRY(ask(db, "PRAGMA application_id", &application, error));
    SS_TRY(ask(db, "SELECT count(*) FROM sqlite_master", &tables, error));
    if (*version < 0 || (application != APPLICATION_ID && tables > 0)) {
        return ss_fail(error, SS_STORE_UNAVAILABLE, NULL,
                       "The store is another program's database. Name another file.");
    }
    return (size_t)*version <= SS_COUNT_OF(migrations)
               ? SS_OK
               : ss_store_refuse_version(*version, SS_COUNT_OF(migrations), error);
}

ss_code ss_sqlite_connect(const char *path, sqlite3 **db, ss_error *error) {
    if (sqlite3_open_v2(path, db, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL) != SQLITE_OK) {
        return ss_sqlite_fail(*db, error);
    }
    sqlite3_extended_result_codes(*db, 1);
    sqlite3_busy_timeout(*db, BUSY_MILLISECONDS);
    long version = 0;
    SS_TRY(find_version(*db, &version, error));
    SS_TRY(run(*db,
               "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;"
               "PRAGMA temp_store = MEMORY; PRAGMA journal_size_limit = 16777216",
               error));
    for (size_t step = (size_t)version; step < SS_COUNT_OF(migrations); step++) {
        char stamp[96];
        (void)snprintf(stamp, sizeof stamp,
                       "PRAGMA application_id = %d; PRAGMA user_version = %zu; COMMIT",
                       APPLICATION_ID, step + 1);
        SS_TRY(run(*db, "BEGIN IMMEDIATE", error));
        SS_TRY(run(*db, migrations[step], error));
        SS_TRY(run(*db, stamp, error));
    }
    return SS_OK;
}
