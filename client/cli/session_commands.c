/* One command for each route that changes or describes a session. */
#include <string.h>

#include "client/cli/command.h"
#include "client/cli/output.h"
#include "client/cli/setup_options.h"
#include "client/formats/input.h"

enum {
    MAX_SCAN_BYTES = 8 << 20
};

static void print_robots(const json_t *robots) {
    for (size_t i = 0; i < json_array_size(robots) && json_array_size(robots) > 1; i++) {
        ss_field robot = ss_field_root(json_array_get(robots, i), SS_RULE_BROKEN, NULL);
        char id[SS_ROBOT_ID_SIZE], state[16];
        ss_cost cost;
        if (ss_field_string(ss_field_member(&robot, "id"), id, sizeof id) == SS_OK &&
            ss_field_string(ss_field_member(&robot, "state"), state, sizeof state) == SS_OK &&
            ss_cost_read(ss_field_member(&robot, "cost"), &cost) == SS_OK) {
            char label[sizeof id + sizeof state + 8];
            (void)snprintf(label, sizeof label, "  %-10s %-9s", id, state);
            ss_print_text(stdout, label);
            ss_print_cost(cost);
        }
    }
}

static ss_code print_answer(const ss_cli *cli, json_t *answer) {
    if (cli->json) {
        return ss_print_json(answer);
    }
    ss_reply reply;
    ss_code code = ss_reply_read(ss_field_root(answer, SS_RULE_BROKEN, cli->error), &reply);
    if (code == SS_OK) {
        ss_print_reply(&reply);
        print_robots(json_object_get(answer, "robots"));
    }
    ss_reply_free(&reply);
    return code;
}

static ss_code ask(ss_cli *cli, const ss_http_request *request) {
    json_t *answer = NULL;
    SS_TRY(ss_http_call_json(&cli->link.transport, request, &answer, cli->error));
    ss_code code = print_answer(cli, answer);
    json_decref(answer);
    return code;
}

/* About the session that the first operand names. Frees `body`, which may be NULL. */
static ss_code ask_session(ss_cli *cli, const char *method, const char *route, const char *robot,
                           ss_buffer *body) {
    ss_buffer path = {0};
    ss_session_path(&path, cli->arguments.operands[0], route);
    ss_url_escape(&path, robot);
    ss_code code = ss_buffer_status(&path);
    if (code == SS_OK) {
        code = ask(cli, &(ss_http_request){method, path.items, body, NULL});
    }
    ss_buffer_free(&path);
    if (body != NULL) {
        ss_buffer_free(body);
    }
    return code;
}

ss_code ss_run_create(ss_cli *cli) {
    char key[SS_KEY_SIZE];
    SS_TRY(ss_new_idempotency_key(key, cli->error));
    ss_setup setup = ss_setup_default();
    ss_buffer body = {0};
    ss_code code = ss_apply_setting_options(&cli->arguments, &setup, cli->error);
    if (code == SS_OK) {
        code = ss_apply_robot_options(&cli->arguments, NULL, &setup, cli->error);
    }
    if (code == SS_OK) {
        ss_setup_write(&body, NULL, &setup);
        code = ask(cli, &(ss_http_request){"POST", "/v1/sessions", &body, key});
    }
    ss_buffer_free(&body);
    ss_setup_free(&setup);
    return code;
}

static ss_code print_row(const ss_cli *cli, const json_t *row) {
    if (cli->json) {
        return ss_print_json(row);
    }
    const json_t *cost = json_object_get(row, "cost");
    char line[512];
    (void)snprintf(line, sizeof line, "%-32s  %-13s  %-10s  %5.0f  %9.6g  %s",
                   ss_text_at(row, "id"), ss_text_at(row, "status"), ss_text_at(row, "strategy"),
                   json_number_value(json_object_get(cost, "scans")),
                   json_number_value(json_object_get(cost, "total")), ss_text_at(row, "name"));
    ss_print_line(line);
    return SS_OK;
}

/* Replaces `path` by that of the next page, or by nothing. */
static ss_code print_page(ss_cli *cli, ss_buffer *path) {
    json_t *page = NULL;
    SS_TRY(ss_buffer_status(path));
    SS_TRY(ss_http_call_json(&cli->link.transport,
                             &(ss_http_request){"GET", path->items, NULL, NULL}, &page,
                             cli->error));
    if (!cli->json && strchr(path->items, '?') == NULL) {
        printf("%-32s  %-13s  %-10s  %5s  %9s  NAME\n", "ID", "STATUS", "STRATEGY", "SCANS",
               "COST");
    }
    const json_t *rows = json_object_get(page, "sessions");
    ss_code code = SS_OK;
    for (size_t i = 0; i < json_array_size(rows) && code == SS_OK; i++) {
        code = print_row(cli, json_array_get(rows, i));
    }
    ss_buffer_truncate(path, 0);
    if (*ss_text_at(page, "next_cursor") != '\0') {
        ss_buffer_add(path, "/v1/sessions?cursor=");
        ss_url_escape(path, ss_text_at(page, "next_cursor"));
    }
    json_decref(page);
    return code;
}

ss_code ss_run_list(ss_cli *cli) {
    ss_buffer path = {0};
    ss_buffer_add(&path, "/v1/sessions");
    ss_code code;
    do {
        code = print_page(cli, &path);
    } while (code == SS_OK && path.count > 0);
    ss_buffer_free(&path);
    return code;
}

ss_code ss_run_show(ss_cli *cli) {
    return ask_session(cli, "GET", "", "", NULL);
}

ss_code ss_run_next(ss_cli *cli) {
    const char *robot = cli->arguments.last[SS_OPT_ROBOT];
    return ask_session(cli, "GET", robot ? "/next?robot=" : "/next", robot ? robot : "", NULL);
}

ss_code ss_run_scan(ss_cli *cli) {
    ss_buffer body = {0};
    ss_code code = ss_file_read_text(cli->arguments.operands[1], MAX_SCAN_BYTES, &body, cli->error);
    if (code != SS_OK) {
        ss_buffer_free(&body);
        return code;
    }
    return ask_session(cli, "POST", "/scans", "", &body);
}

static ss_code needed_point(const ss_cli *cli, ss_option option, ss_point *point) {
    const char *text = cli->arguments.last[option] != NULL ? cli->arguments.last[option] : "";
    return ss_parse_point(option, text, point, cli->error);
}

static ss_code copy_robot_id(const ss_cli *cli, const char *given, char id[SS_ROBOT_ID_SIZE]) {
    return snprintf(id, SS_ROBOT_ID_SIZE, "%s", given != NULL ? given : "") < SS_ROBOT_ID_SIZE
               ? SS_OK
               : ss_fail(cli->error, SS_INVALID_REQUEST, NULL, "a robot's id has at most %d bytes",
                         SS_ROBOT_ID_SIZE - 1);
}

ss_code ss_run_blocked(ss_cli *cli) {
    ss_report report = {.kind = SS_REPORT_BLOCKED};
    if (cli->arguments.last[SS_OPT_SEQ] == NULL) {
        return ss_option_refuse(SS_OPT_SEQ, "", "given", cli->error);
    }
    SS_TRY(ss_option_count(&cli->arguments, SS_OPT_SEQ, 0, 1000000000, &report.seq, cli->error));
    SS_TRY(needed_point(cli, SS_OPT_POSITION, &report.scan.position));
    SS_TRY(needed_point(cli, SS_OPT_AT, &report.at));
    SS_TRY(copy_robot_id(cli, cli->arguments.last[SS_OPT_ROBOT], report.robot));
    ss_buffer body = {0};
    ss_report_write(&body, NULL, &report);
    return ask_session(cli, "POST", "/blocked", "", &body);
}

ss_code ss_run_join(ss_cli *cli) {
    ss_recruit recruit;
    SS_TRY(copy_robot_id(cli, cli->arguments.operands[1], recruit.id));
    SS_TRY(needed_point(cli, SS_OPT_START, &recruit.start));
    ss_buffer body = {0};
    ss_recruit_write(&body, NULL, &recruit);
    return ask_session(cli, "POST", "/robots", "", &body);
}

ss_code ss_run_leave(ss_cli *cli) {
    return ask_session(cli, "DELETE", "/robots/", cli->arguments.operands[1], NULL);
}

ss_code ss_run_stop(ss_cli *cli) {
    return ask_session(cli, "POST", "/stop", "", NULL);
}

ss_code ss_run_delete(ss_cli *cli) {
    ss_remote session = {.transport = &cli->link.transport};
    const char *id = cli->arguments.operands[0];
    return snprintf(session.id, sizeof session.id, "%s", id) < (int)sizeof session.id
               ? ss_remote_delete(&session, cli->error)
               : ss_fail(cli->error, SS_NOT_FOUND, NULL, "%s is no session id", id);
}

ss_code ss_run_import(ss_cli *cli) {
    ss_buffer log = {0};
    const char *route = cli->arguments.last[SS_OPT_NEW_ID] ? "/v1/sessions/import?new_id=true"
                                                           : "/v1/sessions/import";
    ss_code code =
        ss_file_read_text(cli->arguments.operands[0], SS_MAX_LOG_BYTES, &log, cli->error);
    if (code == SS_OK) {
        code = ask(cli, &(ss_http_request){"POST", route, &log, NULL});
    }
    ss_buffer_free(&log);
    return code;
}
