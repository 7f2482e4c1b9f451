/* The commands about a session that exists; catalogue.c has the others. */
#include "server/session/commands.h"

#include <string.h>

#include "server/runtime/clock.h"
#include "server/session/describe.h"

typedef struct {
    ss_registry *registry;
    const void *input;
    ss_buffer *out;
} command;

static ss_code answer(const command *self, const char *json, size_t size) {
    ss_buffer_truncate(self->out, 0);
    ss_buffer_append(self->out, json, size);
    return ss_buffer_status(self->out);
}

static ss_code show_state(ss_resident *resident, void *context, ss_error *error) {
    (void)error;
    const command *self = context;
    ss_buffer_truncate(self->out, 0);
    return ss_describe_state(self->out, &resident->session);
}

ss_code ss_command_state(ss_registry *registry, const char *id, ss_buffer *out, ss_error *error) {
    return ss_registry_visit(registry, id, show_state, &(command){registry, NULL, out}, error);
}

/* Compares meanings, not spellings: a retry may come from a client that was restarted. */
static ss_code check_same_report(const ss_report *before, ss_report now, ss_error *error) {
    ss_buffer texts[2] = {{0}};
    memcpy(now.robot, before->robot, sizeof now.robot);
    ss_report_write(&texts[0], NULL, before);
    ss_report_write(&texts[1], NULL, &now);
    ss_code code = texts[0].failed || texts[1].failed ? SS_NO_MEMORY : SS_OK;
    if (code == SS_OK && strcmp(texts[0].items, texts[1].items) != 0) {
        code = ss_fail(error, SS_CONFLICT, "/seq",
                       "Step %zu was answered before, with another report. Read the pending step "
                       "at .../next.",
                       now.seq);
    }
    ss_buffer_free(&texts[0]);
    ss_buffer_free(&texts[1]);
    return code;
}

static ss_code repeat_reply(const command *self, ss_log_number log, size_t index, ss_error *error) {
    ss_store *store = self->registry->store;
    ss_buffer line = {0};
    ss_entry entry = {0};
    ss_code code = store->read(store, log, index, 1, &line, error);
    if (code == SS_OK) {
        code = ss_entry_parse(line.items, line.count, &entry, error);
    }
    if (code == SS_OK) {
        code = check_same_report(&entry.report, *(const ss_report *)self->input, error);
    }
    if (code == SS_OK) {
        size_t size = 0;
        const char *reply = ss_entry_find_reply(line.items, line.count, &size);
        code = answer(self, reply, size);
    }
    ss_entry_free(&entry);
    ss_buffer_free(&line);
    return code == SS_NOT_FOUND ? ss_no_such_session(error) : code;
}

static ss_code check_room(const ss_session_limits *limits, const ss_session *session,
                          const ss_member *member, ss_error *error) {
    bool too_many = session->reports >= limits->reports;
    /* No limit may keep a robot from its way home. */
    bool last_report = session->stopped && member->step.action == SS_ACTION_SCAN;
    if (last_report || (!too_many && session->log_size < limits->log_size)) {
        return SS_OK;
    }
    return ss_fail(error, SS_LIMIT_EXCEEDED, NULL,
                   "This session has reached its limit of %zu %s. POST .../stop and send this "
                   "again to get the way home, or raise %s.",
                   too_many ? limits->reports : limits->log_size, too_many ? "scans" : "bytes",
                   too_many ? "--max-scans" : "--max-log");
}

static ss_code take_report(ss_resident *resident, void *context, ss_error *error) {
    const command *self = context;
    const ss_report *report = self->input;
    ss_session *session = &resident->session;
    size_t robot = 0;
    SS_TRY(ss_session_find_robot(session, report->robot, &robot, error));
    const ss_member *member = &session->members.items[robot];
    if (report->seq < member->seq) {
        return repeat_reply(self, resident->log, member->answers.items[report->seq], error);
    }
    SS_TRY(check_room(&self->registry->limits, session, member, error));
    ss_entry_type type = report->kind == SS_REPORT_BLOCKED ? SS_ENTRY_BLOCKED : SS_ENTRY_SCAN;
    ss_entry entry = ss_session_next_entry(session, type, member->recruit.id, ss_wall_time());
    entry.report = *report;
    ss_code code = ss_session_record(session, &entry, error);
    entry.report = (ss_report){0}; /* it was only borrowed */
    ss_entry_free(&entry);
    return code == SS_OK ? answer(self, session->reply.items, session->reply.count) : code;
}

ss_code ss_command_report(ss_registry *registry, const char *id, const ss_report *report,
                          ss_buffer *out, ss_error *error) {
    return ss_registry_visit(registry, id, take_report, &(command){registry, report, out}, error);
}

static ss_code join(ss_resident *resident, void *context, ss_error *error) {
    const command *self = context;
    SS_TRY(ss_session_join(&resident->session, self->input, ss_wall_time(), error));
    return answer(self, resident->session.reply.items, resident->session.reply.count);
}

ss_code ss_command_join(ss_registry *registry, const char *id, const ss_recruit *recruit,
                        ss_buffer *out, ss_error *error) {
    return ss_registry_visit(registry, id, join, &(command){registry, recruit, out}, error);
}

/* Settles at once, so that the state in the answer shows what the change means for the others. */
static ss_code change(ss_session *session, ss_entry_type type, const char *robot, ss_error *error) {
    double now = ss_wall_time();
    SS_TRY(ss_session_note(session, ss_session_next_entry(session, type, robot, now), error));
    return ss_session_settle(session, now, error);
}

static ss_code leave(ss_resident *resident, void *context, ss_error *error) {
    const char *id = ((const command *)context)->input;
    size_t robot = 0;
    SS_TRY(ss_session_find_robot(&resident->session, id, &robot, error));
    if (!resident->session.members.items[robot].left) {
        SS_TRY(change(&resident->session, SS_ENTRY_LEAVE, id, error));
    }
    return show_state(resident, context, error);
}

ss_code ss_command_leave(ss_registry *registry, const char *id, const char *robot, ss_buffer *out,
                         ss_error *error) {
    return ss_registry_visit(registry, id, leave, &(command){registry, robot, out}, error);
}

static ss_code stop(ss_resident *resident, void *context, ss_error *error) {
    if (ss_session_summary(&resident->session).status == SS_STATUS_EXPLORING) {
        SS_TRY(change(&resident->session, SS_ENTRY_STOP, "", error));
    }
    return show_state(resident, context, error);
}

ss_code ss_command_stop(ss_registry *registry, const char *id, ss_buffer *out, ss_error *error) {
    return ss_registry_visit(registry, id, stop, &(command){registry, NULL, out}, error);
}
