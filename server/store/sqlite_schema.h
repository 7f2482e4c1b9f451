/* Opens an SQLite file as a scansearch store. */
#ifndef SS_SQLITE_SCHEMA_H
#define SS_SQLITE_SCHEMA_H

#include <sqlite3.h>

#include "proto/base/error.h"

/* Creates the file if need be, and locks it against other daemons until `descriptor` is closed.
 * Close that last: closing any descriptor of a file drops SQLite's own locks on it. */
ss_code ss_sqlite_claim(const char *path, int *descriptor, ss_error *error);

/* Connects, and brings the schema up to date. Close `db` even after a failure. */
ss_code ss_sqlite_connect(const char *path, sqlite3 **db, ss_error *error);

/* Explains the connection's last failure. */
ss_code ss_sqlite_fail(sqlite3 *db, ss_error *error);

#endif
