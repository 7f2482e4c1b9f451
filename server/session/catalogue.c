/* The commands that create, import and list sessions. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "server/runtime/clock.h"
#include "server/session/commands.h"
#include "server/session/describe.h"

static ss_code check_same_setup(const ss_setup *before, const ss_setup *now, ss_error *error) {
    ss_buffer texts[2] = {{0}};
    ss_setup_write(&texts[0], NULL, before);
    ss_setup_write(&texts[1], NULL, now);
    ss_code code = texts[0].failed || texts[1].failed ? SS_NO_MEMORY : SS_OK;
    if (code == SS_OK && strcmp(texts[0].items, texts[1].items) != 0) {
        code = ss_fail(error, SS_CONFLICT, NULL,
                       "This Idempotency-Key created a session with other settings. Use a new key "
                       "for each new session.");
    }
    ss_buffer_free(&texts[0]);
    ss_buffer_free(&texts[1]);
    return code;
}

/* Answers with the session of this key, or else of this id, as it was when it was new. */
static ss_code repeat_creation(ss_registry *registry, char id[SS_SESSION_ID_SIZE], const char *key,
                               const ss_setup *setup, ss_buffer *out, ss_error *error) {
    ss_log_number log = 0;
    SS_TRY(registry->store->find(registry->store, key ? NULL : id, key, &log, error));
    ss_session before = {0};
    ss_code code = ss_registry_replay(registry, log, 1 + setup->robots.count, &before, error);
    if (code == SS_OK) {
        code = check_same_setup(&before.setup, setup, error);
    }
    if (code == SS_OK) {
        memcpy(id, before.id, SS_SESSION_ID_SIZE);
        ss_buffer_truncate(out, 0);
        code = ss_describe_state(out, &before);
    }
    ss_session_free(&before);
    return code;
}

static ss_code create(ss_registry *registry, ss_resident *resident, char id[SS_SESSION_ID_SIZE],
                      const char *key, ss_setup *setup, ss_buffer *out, ss_error *error) {
    SS_TRY(ss_session_begin(&resident->session, id, setup, ss_wall_time(), error));
    SS_TRY(ss_describe_state(out, &resident->session));
    ss_code code = ss_registry_add(registry, resident, key, error);
    if (code != SS_CONFLICT && (code != SS_TOO_MANY_SESSIONS || key == NULL)) {
        return code;
    }
    ss_code repeated = repeat_creation(registry, id, key, &resident->session.setup, out, error);
    if (repeated == SS_NOT_FOUND && code == SS_CONFLICT) {
        return ss_fail(error, SS_BUSY, NULL, "This key's session was just deleted. Ask again.");
    }
    return repeated == SS_NOT_FOUND ? code : repeated;
}

ss_code ss_command_create(ss_registry *registry, char id[SS_SESSION_ID_SIZE], const char *key,
                          ss_setup *setup, ss_buffer *out, ss_error *error) {
    ss_resident *resident = calloc(1, sizeof *resident);
    if (resident == NULL) {
        return SS_NO_MEMORY;
    }
    ss_code code = create(registry, resident, id, key, setup, out, error);
    ss_registry_keep(registry, resident);
    return code;
}

static bool is_blank(ss_span line) {
    for (size_t i = 0; i < line.size; i++) {
        if (line.bytes[i] != ' ' && line.bytes[i] != '\t' && line.bytes[i] != '\r') {
            return false;
        }
    }
    return true;
}

static ss_code name_import(ss_entry *creation, char id[SS_SESSION_ID_SIZE], ss_error *error) {
    if (id[0] != '\0') {
        memcpy(creation->session, id, SS_SESSION_ID_SIZE);
    } else if (!ss_is_session_id(creation->session)) {
        return ss_fail(error, SS_INVALID_LOG, "/id",
                       "`id` is no session id. Import with ?new_id=true to get one.");
    }
    memcpy(id, creation->session, SS_SESSION_ID_SIZE);
    return SS_OK;
}

static ss_code import_line(const ss_session_limits *limits, ss_session *session,
                           char id[SS_SESSION_ID_SIZE], ss_span line, ss_error *error) {
    ss_entry entry;
    ss_code code = ss_entry_parse(line.bytes, line.size, &entry, error);
    if (code == SS_OK && entry.type == SS_ENTRY_CREATE) {
        code = name_import(&entry, id, error);
    }
    if (code == SS_OK) {
        code = ss_session_record(session, &entry, error);
    }
    ss_entry_free(&entry);
    /* A session that was stopped at its limits has gone a little past them. */
    if (code == SS_OK && (session->reports > limits->reports + SS_MAX_ROBOTS ||
                          session->log_size / 2 > limits->log_size)) {
        return ss_fail(error, SS_LIMIT_EXCEEDED, NULL,
                       "The session is larger than --max-scans and --max-log allow.");
    }
    return code;
}

static ss_code import_lines(const ss_session_limits *limits, ss_session *session,
                            char id[SS_SESSION_ID_SIZE], ss_span log, ss_error *error) {
    size_t number = 1;
    for (ss_span line; ss_span_next_line(&log, &line); number++) {
        ss_error cause = {0};
        ss_code code = is_blank(line) ? SS_OK : import_line(limits, session, id, line, &cause);
        if (code == SS_NO_MEMORY) {
            return code;
        }
        if (code != SS_OK) {
            bool of_text = code == SS_NOT_JSON || code == SS_TOO_LARGE || code == SS_LIMIT_EXCEEDED;
            return ss_fail(error, of_text ? code : SS_INVALID_LOG, cause.pointer,
                           "Line %zu of the log: %.450s", number, cause.detail);
        }
    }
    return ss_session_is_whole(session)
               ? SS_OK
               : ss_fail(error, SS_INVALID_LOG, NULL,
                         "The log ends before all its robots have joined. Send the whole answer "
                         "of GET .../log.");
}

ss_code ss_command_import(ss_registry *registry, char id[SS_SESSION_ID_SIZE], ss_span log,
                          ss_buffer *out, ss_error *error) {
    /* It stays out of the cache, since requests about its id are not held back meanwhile. */
    ss_resident resident = {0};
    ss_code code = import_lines(&registry->limits, &resident.session, id, log, error);
    if (code == SS_OK) {
        code = ss_describe_state(out, &resident.session);
    }
    if (code == SS_OK &&
        (code = ss_registry_add(registry, &resident, NULL, error)) == SS_CONFLICT) {
        (void)ss_fail(error, code, "/id",
                      "The session %s exists already. Delete it, or import a copy with "
                      "?new_id=true.",
                      id);
    }
    ss_session_free(&resident.session);
    return code;
}

typedef struct {
    ss_buffer *out;
    size_t room;
    ss_log_number last;
    bool more;
} page;

static ss_code add_row(void *context, ss_log_number log, ss_span first_line, ss_span last_line,
                       ss_error *error) {
    (void)error;
    page *self = context;
    if (self->room == 0) {
        self->more = true;
        return SS_OK;
    }
    self->room--;
    self->last = log;
    ss_entry first = {0};
    ss_entry last = {0};
    ss_code code = ss_entry_parse(first_line.bytes, first_line.size, &first, NULL);
    if (code == SS_OK) {
        code = ss_entry_parse(last_line.bytes, last_line.size, &last, NULL);
    }
    if (code == SS_OK) {
        ss_describe_row(self->out, &first, &last);
    }
    ss_entry_free(&first);
    ss_entry_free(&last);
    /* One unreadable log, perhaps from a newer daemon, must not hide all the others. */
    return code == SS_NO_MEMORY ? code : SS_OK;
}

ss_code ss_command_list(ss_registry *registry, ss_log_number before, size_t limit, ss_buffer *out,
                        ss_error *error) {
    page self = {.out = out, .room = limit};
    ss_json_begin_object(out, NULL);
    ss_json_begin_array(out, "sessions");
    SS_TRY(registry->store->list(registry->store, before, limit + 1, add_row, &self, error));
    ss_json_end_array(out);
    if (self.more) {
        char cursor[24];
        (void)snprintf(cursor, sizeof cursor, "%" PRId64, self.last);
        ss_json_put_string(out, "next_cursor", cursor);
    }
    ss_json_end_object(out);
    return ss_buffer_status(out);
}
