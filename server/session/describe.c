#include "server/session/describe.h"

#include <string.h>

#define MAX_UNSEEN_LISTED 100

ss_summary ss_session_summary(const ss_session *session) {
    ss_summary summary = ss_planner_summary(session->planner);
    if (session->stopped && summary.status == SS_STATUS_EXPLORING) {
        summary.status = SS_STATUS_STOPPED;
    }
    return summary;
}

/* Borrows the member's step. */
static ss_reply make_reply(const ss_summary *summary, const ss_member *member) {
    ss_reply reply = {.status = summary->status,
                      .cost = summary->cost,
                      .makespan = summary->makespan,
                      .lower_bound = summary->lower_bound,
                      .overlap = summary->overlap,
                      .progress = summary->progress};
    if (member != NULL && !member->left) {
        reply.has_next = true;
        reply.seq = member->seq;
        reply.next = member->step;
    }
    return reply;
}

static int longer_first(const void *first, const void *second) {
    double a = ss_segment_length(*(const ss_segment *)first);
    double b = ss_segment_length(*(const ss_segment *)second);
    return (a < b) - (a > b);
}

static void write_longest(ss_buffer *out, const char *key, ss_segments segments) {
    SS_SORT(&segments, longer_first);
    segments.count = segments.count < MAX_UNSEEN_LISTED ? segments.count : MAX_UNSEEN_LISTED;
    ss_json_put_segments(out, key, &segments);
}

/* Says where a session that ended early left off. */
static ss_code write_unseen(ss_buffer *out, const ss_session *session, ss_status status) {
    if (status == SS_STATUS_EXPLORING || status == SS_STATUS_COMPLETE) {
        return SS_OK;
    }
    ss_drawing drawing = {0};
    ss_code code = ss_planner_draw(session->planner, &drawing);
    ss_json_begin_object(out, "unseen");
    write_longest(out, "open_edges", drawing.open_edges);
    write_longest(out, "partial_walls", drawing.partial_walls);
    ss_json_end_object(out);
    ss_drawing_free(&drawing);
    return code;
}

ss_code ss_describe_reply(ss_buffer *out, const ss_session *session, const ss_member *member,
                          bool with_overlap) {
    ss_summary summary = ss_session_summary(session);
    ss_reply reply = make_reply(&summary, member);
    reply.has_overlap = with_overlap;
    ss_json_begin_object(out, NULL);
    ss_reply_write_members(out, &reply);
    SS_TRY(write_unseen(out, session, summary.status));
    ss_json_end_object(out);
    return ss_buffer_status(out);
}

static const char *member_state(const ss_member *member) {
    static const char *const by_action[] = {[SS_ACTION_SCAN] = "working",
                                            [SS_ACTION_FINISH] = "finished",
                                            [SS_ACTION_WAIT] = "waiting"};
    return member->left ? "left" : member->silent ? "silent" : by_action[member->step.action];
}

static void write_member(ss_buffer *out, const ss_session *session, size_t robot) {
    const ss_member *member = &session->members.items[robot];
    ss_json_begin_object(out, NULL);
    ss_json_put_string(out, "id", member->recruit.id);
    ss_json_put_string(out, "state", member_state(member));
    ss_json_put_point(out, "start", member->recruit.start);
    ss_json_put_point(out, "position", member->route.items[member->route.count - 1]);
    ss_cost_write(out, "cost", ss_planner_robot_cost(session->planner, robot));
    if (!member->left) {
        ss_step_write(out, "next", member->seq, &member->step);
    }
    ss_json_end_object(out);
}

static void write_heading(ss_buffer *out, const ss_setup *setup, double created, double updated,
                          size_t length) {
    ss_json_put_string(out, "name", setup->name);
    ss_json_put_string(out, "strategy", ss_strategy_names[setup->settings.strategy]);
    ss_json_put_time(out, "created", created);
    ss_json_put_time(out, "updated", updated);
    ss_json_put_count(out, "log_length", length);
}

ss_code ss_describe_state(ss_buffer *out, const ss_session *session) {
    ss_summary summary = ss_session_summary(session);
    ss_reply reply = make_reply(&summary, session->members.items);
    memcpy(reply.id, session->id, sizeof reply.id);
    reply.competitive_bound = summary.competitive_bound;
    ss_json_begin_object(out, NULL);
    ss_reply_write_members(out, &reply);
    SS_TRY(write_unseen(out, session, summary.status));
    write_heading(out, &session->setup, session->created, session->updated, session->length);
    ss_setup_write(out, "settings", &session->setup);
    ss_json_begin_array(out, "robots");
    for (size_t i = 0; i < session->members.count; i++) {
        write_member(out, session, i);
    }
    ss_json_end_array(out);
    ss_json_end_object(out);
    return ss_buffer_status(out);
}

void ss_describe_row(ss_buffer *out, const ss_entry *first, const ss_entry *last) {
    ss_reply reply = last->reply;
    memcpy(reply.id, first->session, sizeof reply.id);
    reply.has_next = reply.has_overlap = false;
    ss_json_begin_object(out, NULL);
    ss_reply_write_members(out, &reply);
    write_heading(out, &first->setup, first->time, last->time, last->index + 1);
    ss_json_end_object(out);
}
