#include "proto/json/entry.h"

#include <string.h>

#include "proto/json/parse.h"

#define MAX_ENTRY_VALUES 1000000

const char *const ss_entry_type_names[] = {"create", "join",  "scan", "blocked", "assign",
                                           "expire", "leave", "stop", NULL};

static ss_code read_creation(const ss_field *field, ss_entry *entry) {
    size_t version = 0;
    ss_field version_field = ss_field_member(field, "version");
    SS_TRY(ss_field_count(version_field, &version));
    if (version != SS_LOG_VERSION) {
        return ss_field_refuse(version_field, "is %zu, but this release reads version %d; upgrade",
                               version, SS_LOG_VERSION);
    }
    SS_TRY(ss_field_string(ss_field_member(field, "id"), entry->session, sizeof entry->session));
    return ss_setup_read(ss_field_member(field, "settings"), &entry->setup);
}

static ss_code read_memo(ss_field field, ss_doubles *memo) {
    size_t count = 0;
    SS_TRY(ss_field_array(field, SIZE_MAX, &count));
    SS_TRY(SS_ASSIGN(memo, NULL, count));
    for (size_t i = 0; i < count; i++) {
        SS_TRY(ss_field_number(ss_field_element(&field, i), -INFINITY, INFINITY, &memo->items[i]));
    }
    return SS_OK;
}

static ss_code read_change(const ss_field *field, ss_entry *entry) {
    if (ss_entry_has_robot(entry->type)) {
        SS_TRY(ss_robot_id_read(ss_field_member(field, "robot"), entry->robot));
    }
    if (entry->type == SS_ENTRY_JOIN) {
        SS_TRY(ss_field_point(ss_field_member(field, "start"), &entry->start));
    } else if (entry->type == SS_ENTRY_SCAN) {
        SS_TRY(ss_scan_report_read(ss_field_member(field, "report"), &entry->report));
    } else if (entry->type == SS_ENTRY_BLOCKED) {
        SS_TRY(ss_blocked_report_read(ss_field_member(field, "report"), &entry->report));
    }
    ss_field reply = ss_field_member(field, "reply");
    SS_TRY(ss_reply_read(reply, &entry->reply));
    if (ss_entry_decides(entry->type) && !entry->reply.has_next) {
        return ss_field_refuse(ss_field_member(&reply, "next"), "is missing");
    }
    ss_field memo = ss_field_member(field, "memo");
    return ss_field_given(memo) ? read_memo(memo, &entry->memo) : SS_OK;
}

static ss_code read_entry(ss_field field, ss_entry *entry) {
    int type = 0;
    SS_TRY(ss_field_object(field, NULL));
    SS_TRY(ss_field_count(ss_field_member(&field, "index"), &entry->index));
    SS_TRY(ss_field_choice(ss_field_member(&field, "type"), ss_entry_type_names, &type));
    entry->type = (ss_entry_type)type;
    SS_TRY(ss_field_time(ss_field_member(&field, "time"), &entry->time));
    return type == SS_ENTRY_CREATE ? read_creation(&field, entry) : read_change(&field, entry);
}

ss_code ss_entry_parse(const char *line, size_t size, ss_entry *entry, ss_error *error) {
    *entry = (ss_entry){0};
    json_t *document = NULL;
    SS_TRY(ss_json_parse(line, size, MAX_ENTRY_VALUES, &document, error));
    ss_code code = read_entry(ss_field_root(document, SS_INVALID_LOG, error), entry);
    json_decref(document);
    return code;
}

void ss_entry_write(ss_buffer *out, const ss_entry *entry, const ss_buffer *reply) {
    ss_json_begin_object(out, NULL);
    ss_json_put_count(out, "index", entry->index);
    ss_json_put_string(out, "type", ss_entry_type_names[entry->type]);
    ss_json_put_time(out, "time", entry->time);
    if (ss_entry_has_robot(entry->type)) {
        ss_json_put_string(out, "robot", entry->robot);
    }
    if (entry->type == SS_ENTRY_JOIN) {
        ss_json_put_point(out, "start", entry->start);
    }
    if (entry->type == SS_ENTRY_CREATE) {
        ss_json_put_count(out, "version", SS_LOG_VERSION);
        ss_json_put_string(out, "id", entry->session);
        ss_setup_write(out, "settings", &entry->setup);
    } else {
        ss_json_put_raw(out, "reply", reply->items, reply->count);
    }
    if (ss_entry_has_report(entry->type)) {
        ss_report_write(out, "report", &entry->report);
    }
    if (entry->memo.count > 0) {
        ss_json_begin_array(out, "memo");
        for (size_t i = 0; i < entry->memo.count; i++) {
            ss_json_put_number(out, NULL, entry->memo.items[i]);
        }
        ss_json_end_array(out);
    }
    ss_buffer_add(out, "}\n");
}

/* Where `marker` first stands, or `size`. A marker holds a bare quote, so no string contains it. */
static size_t find(const char *line, size_t size, const char *marker) {
    size_t length = strlen(marker);
    for (size_t i = 0; i + length <= size; i++) {
        if (line[i] == marker[0] && line[i + 1] == marker[1] &&
            memcmp(line + i, marker, length) == 0) {
            return i;
        }
    }
    return size;
}

size_t ss_entry_head_size(const char *line, size_t size) {
    while (size > 0 && line[--size] != '}') {
    }
    return find(line, find(line, size, ",\"report\":"), ",\"memo\":");
}

const char *ss_entry_find_reply(const char *line, size_t size, size_t *reply_size) {
    static const char marker[] = ",\"reply\":";
    size_t end = ss_entry_head_size(line, size);
    size_t start = find(line, end, marker);
    start += start < end ? strlen(marker) : 0;
    *reply_size = end - start;
    return line + start;
}

void ss_entry_free(ss_entry *entry) {
    ss_setup_free(&entry->setup);
    ss_report_free(&entry->report);
    ss_reply_free(&entry->reply);
    SS_FREE(&entry->memo);
}
