/* Follows a session's event stream, and picks it up again where a connection broke. */
#include <string.h>

#include "client/cli/command.h"
#include "client/cli/output.h"
#include "proto/json/parse.h"

enum {
    MAX_EVENT_BYTES = 16 << 20,
    RECONNECT_SECONDS = 1,
};

typedef struct {
    ss_cli *cli;
    ss_buffer line; /* so far */
    size_t next_index;
    bool heard, deleted;
    ss_code failure;
    ss_error cause;
} follower;

static void print_readably(const json_t *entry, size_t index) {
    const json_t *reply = json_object_get(entry, "reply"), *next = json_object_get(reply, "next");
    char line[512];
    if (reply == NULL) {
        (void)snprintf(line, sizeof line, "%5zu  %s", index, ss_text_at(entry, "type"));
    } else {
        (void)snprintf(line, sizeof line, "%5zu  %-7s  %-6s  %-9s  cost %-9.6g %s %s", index,
                       ss_text_at(entry, "type"), ss_text_at(entry, "robot"),
                       ss_text_at(reply, "status"),
                       json_number_value(json_object_get(json_object_get(reply, "cost"), "total")),
                       next != NULL ? "next:" : "", ss_text_at(next, "reason"));
    }
    ss_print_line(line);
}

static ss_code show_entry(follower *state, const char *text) {
    json_t *entry = NULL;
    SS_TRY(ss_json_parse(text, strlen(text), MAX_EVENT_BYTES, &entry, &state->cause));
    ss_field root = ss_field_root(entry, SS_RULE_BROKEN, &state->cause);
    size_t index = 0;
    ss_code code = ss_field_count(ss_field_member(&root, "index"), &index);
    if (code == SS_OK && state->cli->json) {
        code = ss_print_json(entry);
    } else if (code == SS_OK) {
        print_readably(entry, index);
    }
    json_decref(entry);
    state->next_index = index + 1;
    return code == SS_OK ? ss_flush_output(&state->cause) : code;
}

static ss_code take_line(follower *state, const char *line) {
    state->deleted |= strcmp(line, "event: deleted") == 0;
    return !state->deleted && strncmp(line, "data:", 5) == 0 ? show_entry(state, line + 5) : SS_OK;
}

static bool take_bytes(void *context, const char *bytes, size_t size) {
    follower *state = context;
    state->heard = true;
    while (size > 0 && state->failure == SS_OK) {
        const char *end = memchr(bytes, '\n', size);
        size_t length = end != NULL ? (size_t)(end - bytes) : size;
        ss_buffer_append(&state->line, bytes, length);
        state->failure =
            state->line.count > MAX_EVENT_BYTES ? SS_TOO_LARGE : ss_buffer_status(&state->line);
        if (end == NULL) {
            break;
        }
        if (state->failure == SS_OK && state->line.count > 0) {
            state->failure = take_line(state, state->line.items);
        }
        ss_buffer_truncate(&state->line, 0);
        bytes += length + 1;
        size -= length + 1;
    }
    return state->failure == SS_OK;
}

static ss_code listen_once(follower *state) {
    ss_cli *cli = state->cli;
    ss_buffer path = {0}, refusal = {0};
    ss_session_path(&path, cli->arguments.operands[0], "/events");
    ss_buffer_format(&path, "?from=%zu", state->next_index);
    ss_buffer_truncate(&state->line, 0);
    state->heard = false;
    ss_code code = ss_buffer_status(&path);
    if (code == SS_OK) {
        code = ss_http_call(&cli->link.transport, &(ss_http_request){"GET", path.items, NULL, NULL},
                            &refusal, cli->error);
    }
    ss_buffer_free(&path);
    ss_buffer_free(&refusal);
    if (state->failure != SS_OK) {
        *cli->error = state->cause;
        return state->failure;
    }
    return code == SS_OK && !state->deleted
               ? ss_fail(cli->error, SS_UNREACHABLE, NULL, "the daemon ended the event stream")
               : code;
}

/* The transport's own retries would ask for the same events again, so it makes none. */
static ss_code follow(follower *state) {
    ss_link *link = &state->cli->link;
    double patience = link->transport.patience, left = link->may_retry ? patience : 0;
    link->transport.patience = 0;
    for (;;) {
        ss_code code = listen_once(state);
        left = state->heard ? patience : left;
        bool passing = code == SS_UNREACHABLE || code == SS_BUSY || code == SS_STORE_UNAVAILABLE;
        if (!passing || left <= 0) {
            return code;
        }
        if (!link->transport.pause(link, RECONNECT_SECONDS)) {
            return SS_INTERRUPTED;
        }
        left -= RECONNECT_SECONDS;
    }
}

ss_code ss_run_events(ss_cli *cli) {
    follower state = {.cli = cli};
    cli->link.sink = (ss_sink){take_bytes, &state};
    ss_code code = follow(&state);
    cli->link.sink = (ss_sink){0};
    ss_buffer_free(&state.line);
    return code;
}
