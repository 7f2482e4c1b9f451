#include "server/history/history.h"

#define PAGE_ENTRIES 128
#define PAGE_BYTES ((size_t)1 << 20) /* a page ends with the line that passes this */
#define KEPT_BYTES ((size_t)16 << 20)

static ss_code draw(const ss_session *session, ss_lines *lines) {
    ss_drawing drawing = {0};
    ss_code code = ss_planner_draw(session->planner, &drawing);
    code = code == SS_OK ? ss_lines_take(&drawing, lines) : code;
    ss_drawing_free(&drawing);
    return code;
}

static ss_code redraw(ss_history *history, ss_lines *before) {
    *before = history->drawn;
    history->drawn = (ss_lines){0};
    return draw(&history->replica, &history->drawn);
}

static ss_code note_entry(ss_history *history) {
    ss_lines before;
    ss_code code = redraw(history, &before);
    ss_json_begin_object(&history->text, NULL);
    ss_json_put_count(&history->text, "index", history->replica.length - 1);
    code = code == SS_OK ? ss_difference_write(&history->text, &before, &history->drawn) : code;
    ss_json_end_object(&history->text);
    ss_buffer_add(&history->text, "\n");
    ss_lines_free(&before);
    SS_TRY(code);
    SS_TRY(ss_buffer_status(&history->text));
    return SS_PUSH(&history->ends, history->text.count);
}

static ss_code replay(ss_history *history, ss_span lines, ss_error *error) {
    for (ss_span line; ss_span_next_line(&lines, &line);) {
        SS_TRY(ss_session_replay(&history->replica, line.bytes, line.size, error));
        SS_TRY(note_entry(history));
    }
    return SS_OK;
}

/* Replays until the entry `from` is noted, or the log ends. */
static ss_code reach(ss_history *history, ss_store *store, size_t from, ss_buffer *lines,
                     ss_error *error) {
    while (history->replica.length <= from) {
        if (history->text.count > KEPT_BYTES) {
            ss_buffer_truncate(&history->text, 0);
            history->ends.count = 0;
            history->first = history->replica.length;
        }
        ss_buffer_truncate(lines, 0);
        SS_TRY(
            store->read(store, history->log, history->replica.length, PAGE_ENTRIES, lines, error));
        if (lines->count == 0) {
            break;
        }
        SS_TRY(replay(history, ss_span_of(lines), error));
    }
    return SS_OK;
}

ss_code ss_history_read(ss_history *history, ss_store *store, size_t from, ss_buffer *out,
                        ss_error *error) {
    if (from < history->first) {
        ss_history_free(history);
    }
    ss_buffer lines = {0};
    ss_code code = reach(history, store, from, &lines, error);
    ss_buffer_free(&lines);
    size_t line = from - history->first;
    if (code != SS_OK || line >= history->ends.count) {
        return code;
    }
    const size_t *ends = history->ends.items;
    size_t start = line > 0 ? ends[line - 1] : 0;
    while (line + 1 < history->ends.count && ends[line] - start < PAGE_BYTES) {
        line++;
    }
    ss_buffer_append(out, history->text.items + start, ends[line] - start);
    return SS_OK;
}

void ss_history_free(ss_history *history) {
    ss_session_free(&history->replica);
    ss_lines_free(&history->drawn);
    ss_buffer_free(&history->text);
    SS_FREE(&history->ends);
    history->first = 0;
}
