#include "server/store/store.h"

#include <string.h>

static bool has_prefix(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

ss_code ss_store_open(const char *where, ss_store **store, ss_error *error) {
    if (strcmp(where, "memory") == 0) {
        return ss_memory_store_open(store);
    }
    if (has_prefix(where, "postgresql://") || has_prefix(where, "postgres://")) {
        return ss_postgres_store_open(where, store, error);
    }
    /* SQLite takes these two for a database that vanishes. */
    if (where[0] == '\0' || strcmp(where, ":memory:") == 0 || strstr(where, "://") != NULL) {
        return ss_fail(error, SS_INVALID_SETTING, NULL,
                       "--store takes a file, \"memory\" or a postgresql:// URL.");
    }
    return ss_sqlite_store_open(where, store, error);
}

ss_code ss_store_refuse_version(long found, size_t known, ss_error *error) {
    return ss_fail(error, SS_STORE_UNAVAILABLE, NULL,
                   "The store has schema version %ld, from a newer release; this one knows up to "
                   "%zu. Upgrade scansearchd, or name another store.",
                   found, known);
}

bool ss_span_next_line(ss_span *rest, ss_span *line) {
    if (rest->size == 0) {
        return false;
    }
    const char *end = memchr(rest->bytes, '\n', rest->size);
    *line = (ss_span){rest->bytes, end != NULL ? (size_t)(end - rest->bytes) : rest->size};
    size_t taken = line->size + (end != NULL);
    *rest = (ss_span){rest->bytes + taken, rest->size - taken};
    return true;
}
