/* Recorded scans go to a new session, each as the answer to whatever step is pending. */
#include <string.h>

#include "client/cli/command.h"
#include "client/cli/download.h"
#include "client/cli/output.h"
#include "client/cli/progress.h"
#include "client/cli/setup_options.h"
#include "client/formats/carmen.h"
#include "client/formats/input.h"
#include "client/sim/simulate.h"
#include "proto/json/entry.h"

#define CARMEN_RANGE 20 /* metres; farther out, these scanners' beams are too far apart to map */

typedef struct {
    ss_cli *cli;
    ss_remote session;
    ss_watcher watcher;
    size_t founders; /* the robots that the session was created with, and whose joins are to come */
    size_t sent, skipped;
    size_t compared, same; /* steps, with those in the log */
} replay;

/* A robot that has finished or waits takes no scan. */
static ss_code feed(replay *state, ss_report report, const ss_reply *logged) {
    ss_error *error = state->cli->error;
    const ss_reply *reply = &state->session.reply;
    SS_TRY(ss_remote_next(&state->session, report.robot, error));
    if (reply->next.action == SS_ACTION_WAIT ||
        (reply->next.action == SS_ACTION_FINISH && report.kind != SS_REPORT_BLOCKED)) {
        state->skipped++;
        return SS_OK;
    }
    report.seq = reply->seq;
    SS_TRY(ss_remote_report(&state->session, &report, error));
    state->sent++;
    if (logged != NULL) {
        state->compared++;
        state->same += reply->next.action == logged->next.action &&
                       ss_same(reply->next.point, logged->next.point);
    }
    return ss_watcher_show(&state->watcher, &state->session) ? SS_OK : SS_INTERRUPTED;
}

static ss_code create(replay *state, ss_setup *setup) {
    SS_TRY(ss_apply_setting_options(&state->cli->arguments, setup, state->cli->error));
    state->founders = setup->robots.count;
    return ss_remote_create(&state->session, setup, state->cli->error);
}

static ss_code play_entry(replay *state, ss_entry *entry) {
    ss_error *error = state->cli->error;
    if ((entry->type == SS_ENTRY_CREATE) != (state->session.id[0] == '\0')) {
        return ss_fail(error, SS_INVALID_LOG, NULL, "a log has one create entry, as its first");
    }
    ss_recruit recruit = {.start = entry->start};
    switch (entry->type) {
    case SS_ENTRY_CREATE:
        return create(state, &entry->setup);
    case SS_ENTRY_JOIN:
        if (state->founders > 0) {
            state->founders--;
            return SS_OK;
        }
        memcpy(recruit.id, entry->robot, sizeof recruit.id);
        ss_code code = ss_remote_join(&state->session, &recruit, error);
        return code == SS_DUPLICATE_ROBOT ? SS_OK : code; /* the first try's answer was lost */
    case SS_ENTRY_SCAN:
    case SS_ENTRY_BLOCKED:
        memcpy(entry->report.robot, entry->robot, sizeof entry->robot);
        return feed(state, entry->report, &entry->reply);
    case SS_ENTRY_LEAVE:
        return ss_remote_leave(&state->session, entry->robot, error);
    case SS_ENTRY_STOP:
        return ss_remote_stop(&state->session, error);
    default:
        return SS_OK; /* the daemon's own doing */
    }
}

static ss_code within(ss_error *error, ss_code code, const char *what, size_t number) {
    char context[48];
    (void)snprintf(context, sizeof context, "%s %zu", what, number);
    return ss_error_within(error, code, context);
}

static ss_code play_session_log(replay *state, char *text) {
    size_t number = 0;
    for (char *line = ss_take_line(&text); line != NULL; line = ss_take_line(&text)) {
        number++;
        if (line[strspn(line, " \t")] == '\0') {
            continue;
        }
        ss_entry entry;
        ss_code code = ss_entry_parse(line, strlen(line), &entry, state->cli->error);
        if (code == SS_OK) {
            code = play_entry(state, &entry);
        }
        ss_entry_free(&entry);
        SS_TRY(within(state->cli->error, code, "line", number));
    }
    return SS_OK;
}

static ss_code play_scans(replay *state, const ss_scans *scans, ss_setup *setup) {
    const ss_laser *laser = &scans->items[0].laser;
    ss_use_laser(&setup->settings);
    setup->settings.sensor.range_max = ss_min(laser->range_max, CARMEN_RANGE);
    setup->settings.sensor.fov =
        ss_min(fabs(laser->angle_increment) * (double)laser->ranges.count, 2 * SS_PI);
    SS_TRY(ss_add_robot(setup, scans->items[0].position));
    SS_TRY(create(state, setup));
    for (size_t i = 0; i < scans->count; i++) {
        ss_report report = {
            .kind = SS_REPORT_RANGES, .robot = SS_SOLE_ROBOT, .scan = scans->items[i]};
        SS_TRY(within(state->cli->error, feed(state, report, NULL), "scan", i + 1));
    }
    return SS_OK;
}

static ss_code play_carmen_log(replay *state, char *text) {
    ss_scans scans = {0};
    ss_setup setup = ss_setup_default();
    ss_code code = ss_carmen_parse(text, &scans, state->cli->error);
    if (code == SS_OK) {
        code = play_scans(state, &scans, &setup);
    }
    ss_setup_free(&setup);
    ss_scans_free(&scans);
    return code;
}

static ss_code print_outcome(replay *state) {
    ss_reply *reply = &state->session.reply;
    reply->has_next = false;
    if (!state->cli->json) {
        ss_print_ending(reply, &state->cli->link);
        printf("replayed     %zu reports, and %zu more found no step to answer\n", state->sent,
               state->skipped);
        if (state->compared > 0) {
            printf("steps        %zu of %zu as in the log\n", state->same, state->compared);
        }
        return SS_OK;
    }
    ss_buffer out = {0};
    ss_json_begin_object(&out, NULL);
    ss_reply_write_members(&out, reply);
    ss_json_put_count(&out, "replayed", state->sent);
    ss_json_put_count(&out, "skipped", state->skipped);
    ss_json_put_count(&out, "same_steps", state->same);
    ss_json_end_object(&out);
    ss_buffer_add(&out, "\n");
    return ss_save(NULL, &out, state->cli->error);
}

static ss_code replay_file(replay *state, ss_buffer *text) {
    ss_cli *cli = state->cli;
    const char *path = cli->arguments.operands[0];
    SS_TRY(ss_watcher_begin(&state->watcher, &cli->arguments, &cli->link, cli->error));
    SS_TRY(ss_check_pictures(cli));
    SS_TRY(ss_file_read_text(path, SS_MAX_LOG_BYTES, text, cli->error));
    bool is_session = text->items[strspn(text->items, " \t\n")] == '{';
    ss_code code = (is_session ? play_session_log : play_carmen_log)(state, text->items);
    ss_progress_clear();
    if (code != SS_OK) {
        ss_salvage_pictures(cli, state->session.id);
        return ss_error_within(cli->error, code, path);
    }
    SS_TRY(ss_remote_state(&state->session, cli->error));
    SS_TRY(print_outcome(state));
    return ss_save_pictures(cli, state->session.id);
}

ss_code ss_run_replay(ss_cli *cli) {
    replay state = {.cli = cli, .session.transport = &cli->link.transport};
    ss_buffer text = {0};
    ss_code code = replay_file(&state, &text);
    ss_buffer_free(&text);
    ss_reply_free(&state.session.reply);
    return code;
}
