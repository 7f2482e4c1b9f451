#include "server/session/session.h"

#include <stdio.h>
#include <string.h>

#include "server/session/describe.h"

static void free_member(ss_member *member) {
    ss_step_free(&member->step);
    SS_FREE(&member->answers);
    SS_FREE(&member->route);
    SS_FREE(&member->scan_points);
    SS_FREE(&member->obstacles);
}

void ss_session_free(ss_session *session) {
    for (size_t i = 0; i < session->members.count; i++) {
        free_member(&session->members.items[i]);
    }
    SS_FREE(&session->members);
    ss_planner_destroy(session->planner);
    ss_setup_free(&session->setup);
    ss_buffer_free(&session->unsaved);
    ss_buffer_free(&session->reply);
    *session = (ss_session){0};
}

ss_code ss_session_find_robot(const ss_session *session, const char *id, size_t *robot,
                              ss_error *error) {
    *robot = 0;
    if (id[0] == '\0') {
        return session->setup.robots.count == 1
                   ? SS_OK
                   : ss_fail(error, SS_INVALID_REQUEST, "/robot",
                             "This session has several robots. Say which in `robot`.");
    }
    for (; *robot < session->members.count; ++*robot) {
        if (strcmp(session->members.items[*robot].recruit.id, id) == 0) {
            return SS_OK;
        }
    }
    return ss_fail(error, SS_UNKNOWN_ROBOT, "/robot",
                   "This session has no robot \"%s\". It can join through POST .../robots.", id);
}

ss_code ss_member_check_present(const ss_member *member, ss_error *error) {
    return !member->left ? SS_OK
                         : ss_fail(error, SS_CONFLICT, "/robot",
                                   "The robot \"%s\" has left this session. Join under a new id.",
                                   member->recruit.id);
}

static ss_code join(ss_session *session, const ss_entry *entry, size_t *robot, ss_error *error) {
    if (ss_session_find_robot(session, entry->robot, robot, NULL) == SS_OK) {
        return ss_fail(error, SS_DUPLICATE_ROBOT, "/id",
                       "The id \"%s\" is a duplicate: this session has or had such a robot. Ask "
                       "for its step at .../next, or join under another id.",
                       entry->robot);
    }
    SS_TRY(ss_planner_join(session->planner, entry->start, error));
    session->spoiled = true;
    ss_member member = {.recruit.start = entry->start};
    memcpy(member.recruit.id, entry->robot, sizeof member.recruit.id);
    SS_TRY(SS_PUSH(&session->members, member));
    return SS_PUSH(&session->members.items[*robot].route, entry->start);
}

static ss_code check_report(const ss_session *session, const ss_member *member,
                            const ss_report *report, ss_error *error) {
    if (member->step.action == SS_ACTION_WAIT) {
        return ss_fail(error, SS_OUT_OF_ORDER, "/seq",
                       "This robot is waiting and has no step to answer. Ask at .../next.");
    }
    if (report->seq != member->seq) {
        return ss_fail(error, SS_OUT_OF_ORDER, "/seq",
                       "The pending step has seq %zu, not %zu. Read it at .../next.", member->seq,
                       report->seq);
    }
    if (report->kind == SS_REPORT_BLOCKED) {
        return SS_OK;
    }
    if (member->step.action == SS_ACTION_FINISH) {
        return ss_fail(error, SS_OUT_OF_ORDER, "/seq",
                       "This robot has finished: step %zu asks for no scan.", member->seq);
    }
    bool wants_ranges = session->setup.settings.sensor.kind == SS_SENSOR_RANGES;
    if (wants_ranges && report->kind != SS_REPORT_RANGES) {
        return ss_fail(error, SS_INVALID_SCAN, "/outline",
                       "This session takes range scans: send `heading` and `laser`.");
    }
    if (!wants_ranges && report->kind != SS_REPORT_OUTLINE) {
        return ss_fail(error, SS_INVALID_SCAN, "/laser",
                       "This session takes outline scans. For a laser, create one with "
                       "\"sensor\": {\"type\": \"ranges\"}.");
    }
    return SS_OK;
}

/* Follows the step's path as far as it leads towards `position`, then goes there. */
static ss_code extend_route(ss_member *member, ss_point position) {
    const ss_points *path = &member->step.path;
    size_t last_leg = 0;
    double nearest = INFINITY;
    for (size_t leg = 1; leg < path->count; leg++) {
        double gap =
            ss_segment_distance((ss_segment){path->items[leg - 1], path->items[leg]}, position);
        if (gap <= nearest) {
            nearest = gap;
            last_leg = leg;
        }
    }
    for (size_t i = 1; i < last_leg; i++) {
        SS_TRY(SS_PUSH(&member->route, path->items[i]));
    }
    bool moved = !ss_same(member->route.items[member->route.count - 1], position);
    return moved ? SS_PUSH(&member->route, position) : SS_OK;
}

static ss_code take_report(ss_session *session, size_t robot, const ss_report *report,
                           ss_error *error) {
    ss_member *member = &session->members.items[robot];
    ss_point position = report->scan.position;
    bool blocked = report->kind == SS_REPORT_BLOCKED;
    SS_TRY(check_report(session, member, report, error));
    SS_TRY(blocked ? ss_planner_add_blocked(session->planner, robot, position, report->at, error)
                   : ss_planner_add_scan(session->planner, robot, &report->scan, error));
    session->spoiled = true;
    session->reports++;
    member->seq++;
    member->silent = false;
    SS_TRY(SS_PUSH(&member->answers, session->length));
    SS_TRY(extend_route(member, position));
    return blocked ? SS_PUSH(&member->obstacles, report->at)
                   : SS_PUSH(&member->scan_points, position);
}

static ss_code change_robot(ss_session *session, const ss_entry *entry, size_t *robot,
                            ss_error *error) {
    SS_TRY(ss_session_find_robot(session, entry->robot, robot, error));
    ss_member *member = &session->members.items[*robot];
    SS_TRY(ss_member_check_present(member, error));
    if (ss_entry_has_report(entry->type)) {
        return take_report(session, *robot, &entry->report, error);
    }
    if (entry->type == SS_ENTRY_ASSIGN) {
        return ss_member_is_waiting(member)
                   ? SS_OK
                   : ss_fail(error, SS_INVALID_LOG, "/type", "The robot is not waiting.");
    }
    member->left = entry->type == SS_ENTRY_LEAVE;
    member->silent = entry->type == SS_ENTRY_EXPIRE;
    ss_planner_set_absent(session->planner, *robot);
    return SS_OK;
}

/* Swaps the step and the memo between an entry and a decision, to spare a copy. */
static void swap_contents(ss_entry *entry, ss_decision *decision) {
    ss_decision held = *decision;
    decision->step = entry->reply.next;
    decision->memo = entry->memo;
    entry->reply.next = held.step;
    entry->memo = held.memo;
}

static ss_code choose_step(ss_session *session, size_t robot, ss_entry *entry, ss_error *error) {
    ss_decision decision = {0};
    ss_code code = ss_planner_plan(session->planner, robot, &decision, error);
    swap_contents(entry, &decision);
    entry->reply.has_next = true;
    entry->reply.status = decision.status;
    entry->reply.lower_bound = decision.lower_bound;
    ss_decision_free(&decision);
    return code;
}

static ss_code adopt_step(ss_session *session, size_t robot, ss_entry *entry) {
    ss_decision decision = {.step = entry->reply.next,
                            .status = entry->reply.status,
                            .lower_bound = entry->reply.lower_bound,
                            .memo = entry->memo};
    SS_TRY(ss_planner_adopt(session->planner, robot, &decision));
    ss_member *member = &session->members.items[robot];
    ss_step_free(&member->step);
    member->step = entry->reply.next;
    member->step_time = entry->time;
    entry->reply.next = (ss_step){0};
    return SS_OK;
}

static ss_code check_place(const ss_session *session, const ss_entry *entry, ss_error *error) {
    if (entry->index != session->length) {
        return ss_fail(error, SS_INVALID_LOG, "/index",
                       "`index` is %zu where %zu is due: lines are missing or out of order.",
                       entry->index, session->length);
    }
    bool fits = entry->type != SS_ENTRY_CREATE;
    if (!ss_session_is_whole(session)) {
        fits = entry->type == (session->length == 0 ? SS_ENTRY_CREATE : SS_ENTRY_JOIN);
    }
    return fits ? SS_OK
                : ss_fail(error, SS_INVALID_LOG, "/type",
                          "A log has one \"create\" entry, and then a \"join\" for each robot.");
}

/* Sets `spoiled` from the first change on; the caller clears it once all is done. */
static ss_code apply_steps(ss_session *session, ss_entry *entry, size_t *robot, ss_error *error) {
    SS_TRY(check_place(session, entry, error));
    if (entry->type == SS_ENTRY_CREATE) {
        SS_TRY(ss_planner_create(&entry->setup.settings, &session->planner, error));
        memcpy(session->id, entry->session, sizeof session->id);
        session->created = entry->time;
    } else if (entry->type == SS_ENTRY_STOP) {
        ss_planner_stop(session->planner);
        session->stopped = true;
    } else {
        SS_TRY((entry->type == SS_ENTRY_JOIN ? join : change_robot)(session, entry, robot, error));
    }
    session->spoiled = true;
    if (!ss_entry_decides(entry->type)) {
        return SS_OK;
    }
    if (!entry->reply.has_next) {
        SS_TRY(choose_step(session, *robot, entry, error));
    }
    return adopt_step(session, *robot, entry);
}

static ss_code apply(ss_session *session, ss_entry *entry, size_t *robot, ss_error *error) {
    ss_code code = apply_steps(session, entry, robot, error);
    session->spoiled = session->spoiled || code == SS_NO_MEMORY || code == SS_INTERNAL;
    return code;
}

static void conclude(ss_session *session, ss_entry *entry, size_t size) {
    if (entry->type == SS_ENTRY_CREATE) {
        session->setup = entry->setup;
        entry->setup = (ss_setup){0};
    }
    session->length++;
    session->log_size += size;
    session->updated = entry->time;
    /* Assignments are saved together, so one at the log's end shows that settling was done. */
    session->unsettled = entry->type != SS_ENTRY_ASSIGN;
    session->spoiled = false;
}

ss_code ss_session_replay(ss_session *session, const char *line, size_t size, ss_error *error) {
    ss_entry entry;
    size_t robot = 0;
    ss_code code = ss_entry_parse(line, size, &entry, error);
    if (code == SS_OK && (code = apply(session, &entry, &robot, error)) == SS_OK) {
        conclude(session, &entry, size + 1);
    }
    ss_entry_free(&entry);
    return code;
}

ss_code ss_session_record(ss_session *session, ss_entry *entry, ss_error *error) {
    size_t robot = 0;
    SS_TRY(apply(session, entry, &robot, error));
    ss_buffer_truncate(&session->reply, 0);
    if (entry->type != SS_ENTRY_CREATE) {
        const ss_member *member =
            ss_entry_decides(entry->type) ? &session->members.items[robot] : NULL;
        SS_TRY(ss_describe_reply(&session->reply, session, member, entry->type == SS_ENTRY_SCAN));
    }
    size_t before = session->unsaved.count;
    ss_entry_write(&session->unsaved, entry, &session->reply);
    SS_TRY(ss_buffer_status(&session->unsaved));
    session->unsaved_count++;
    conclude(session, entry, session->unsaved.count - before);
    return SS_OK;
}

ss_entry ss_session_next_entry(const ss_session *session, ss_entry_type type, const char *robot,
                               double now) {
    ss_entry entry = {.index = session->length, .type = type, .time = now};
    (void)snprintf(entry.robot, sizeof entry.robot, "%s", robot);
    return entry;
}

ss_code ss_session_note(ss_session *session, ss_entry entry, ss_error *error) {
    ss_code code = ss_session_record(session, &entry, error);
    ss_entry_free(&entry);
    return code;
}

ss_code ss_session_join(ss_session *session, const ss_recruit *recruit, double now,
                        ss_error *error) {
    ss_entry entry = ss_session_next_entry(session, SS_ENTRY_JOIN, recruit->id, now);
    entry.start = recruit->start;
    return ss_session_note(session, entry, error);
}

ss_code ss_session_begin(ss_session *session, const char *id, ss_setup *setup, double now,
                         ss_error *error) {
    ss_entry entry = ss_session_next_entry(session, SS_ENTRY_CREATE, "", now);
    (void)snprintf(entry.session, sizeof entry.session, "%s", id);
    entry.setup = *setup;
    *setup = (ss_setup){0};
    SS_TRY(ss_session_note(session, entry, error));
    for (size_t i = 0; i < session->setup.robots.count; i++) {
        SS_TRY(ss_session_join(session, &session->setup.robots.items[i], now, error));
    }
    return SS_OK;
}

static ss_code expire_leases(ss_session *session, double now, ss_error *error) {
    size_t present = 0;
    for (size_t i = 0; i < session->members.count; i++) {
        present += !session->members.items[i].left;
    }
    /* A robot on its own has nobody to lose its work to. */
    for (size_t i = 0; present > 1 && i < session->members.count; i++) {
        const ss_member *member = &session->members.items[i];
        if (member->step.action == SS_ACTION_SCAN && !member->silent && !member->left &&
            now > member->step_time + session->setup.lease) {
            SS_TRY(ss_session_note(
                session, ss_session_next_entry(session, SS_ENTRY_EXPIRE, member->recruit.id, now),
                error));
        }
    }
    return SS_OK;
}

static ss_code offer_work(ss_session *session, size_t robot, double now, ss_error *error) {
    const char *id = session->members.items[robot].recruit.id;
    ss_entry entry = ss_session_next_entry(session, SS_ENTRY_ASSIGN, id, now);
    ss_code code = choose_step(session, robot, &entry, error);
    session->spoiled = code != SS_OK;
    if (code == SS_OK && entry.reply.next.action != SS_ACTION_WAIT) {
        code = ss_session_record(session, &entry, error);
    }
    ss_entry_free(&entry);
    return code;
}

ss_code ss_session_settle(ss_session *session, double now, ss_error *error) {
    SS_TRY(expire_leases(session, now, error));
    /* A robot that is sent home may be the reason why an earlier one was told to wait. */
    for (bool again = session->unsettled; again;) {
        again = false;
        for (size_t i = 0; i < session->members.count; i++) {
            if (ss_member_is_waiting(&session->members.items[i])) {
                SS_TRY(offer_work(session, i, now, error));
                again = again || session->members.items[i].step.action == SS_ACTION_FINISH;
            }
        }
    }
    session->unsettled = false;
    return SS_OK;
}
