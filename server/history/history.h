/* How a session's map changed with each entry of its log. It is worked out once, on a replica of
 * the session, and kept as text: viewers share the work, and the robots never wait for it. */
#ifndef SS_HISTORY_H
#define SS_HISTORY_H

#include "server/history/difference.h"
#include "server/session/session.h"
#include "server/store/store.h"

/* Starts zeroed, but for `log`. */
typedef struct {
    ss_log_number log;
    ss_session replica;
    ss_lines drawn; /* the replica's map */
    ss_buffer text; /* a line for each entry from `first` on */
    size_t first;
    SS_ARRAY(size_t) ends; /* of those lines */
} ss_history;

/* Appends a page of JSON Lines, from the entry `from` on. It is empty only if the log has no such
 * entry yet. After a failure, free the history. */
ss_code ss_history_read(ss_history *history, ss_store *store, size_t from, ss_buffer *out,
                        ss_error *error);

/* Leaves it as it started. */
void ss_history_free(ss_history *history);

#endif
