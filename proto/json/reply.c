#include "proto/json/reply.h"

#include <string.h>

const char *const ss_status_names[] = {"exploring",     "complete", "blocked",
                                       "out_of_budget", "stopped",  NULL};
const char *const ss_action_names[] = {"scan", "finish", "wait", NULL};

/* Leaves `number` alone if the object has no such member. */
static ss_code read_figure(const ss_field *object, const char *key, double *number) {
    ss_field field = ss_field_member(object, key);
    return ss_field_given(field) ? ss_field_number(field, -INFINITY, INFINITY, number) : SS_OK;
}

ss_code ss_step_read(ss_field field, size_t *seq, ss_step *step) {
    *step = (ss_step){0};
    int action = 0;
    SS_TRY(ss_field_object(field, NULL));
    SS_TRY(ss_field_count(ss_field_member(&field, "seq"), seq));
    SS_TRY(ss_field_choice(ss_field_member(&field, "action"), ss_action_names, &action));
    step->action = (ss_action)action;
    SS_TRY(ss_field_point(ss_field_member(&field, "point"), &step->point));
    ss_field path = ss_field_member(&field, "path");
    SS_TRY(ss_field_points(path, SIZE_MAX, &step->path));
    if (step->path.count == 0) {
        return ss_field_refuse(path, "must have at least one point");
    }
    SS_TRY(ss_field_string(ss_field_member(&field, "reason"), step->reason, sizeof step->reason));
    step->has_heading = ss_field_given(ss_field_member(&field, "heading"));
    SS_TRY(read_figure(&field, "heading", &step->heading));
    ss_field extension = ss_field_member(&field, "extension");
    step->has_extension = ss_field_given(extension);
    if (step->has_extension) {
        SS_TRY(ss_field_segment(extension, &step->extension));
    }
    ss_field non_visible = ss_field_member(&field, "non_visible");
    return ss_field_given(non_visible) ? ss_field_segments(non_visible, &step->non_visible) : SS_OK;
}

void ss_step_write(ss_buffer *out, const char *key, size_t seq, const ss_step *step) {
    ss_json_begin_object(out, key);
    ss_json_put_count(out, "seq", seq);
    ss_json_put_string(out, "action", ss_action_names[step->action]);
    ss_json_put_point(out, "point", step->point);
    ss_json_put_points(out, "path", &step->path);
    if (step->has_heading) {
        ss_json_put_number(out, "heading", step->heading);
    }
    ss_json_put_string(out, "reason", step->reason);
    if (step->has_extension) {
        ss_json_put_segment(out, "extension", step->extension);
    }
    if (step->non_visible.count > 0) {
        ss_json_put_segments(out, "non_visible", &step->non_visible);
    }
    ss_json_end_object(out);
}

ss_code ss_cost_read(ss_field field, ss_cost *cost) {
    SS_TRY(ss_field_object(field, NULL));
    SS_TRY(ss_field_count(ss_field_member(&field, "scans"), &cost->scans));
    SS_TRY(ss_field_number(ss_field_member(&field, "travel"), 0, INFINITY, &cost->travel));
    return ss_field_number(ss_field_member(&field, "total"), 0, INFINITY, &cost->total);
}

void ss_cost_write(ss_buffer *out, const char *key, ss_cost cost) {
    ss_json_begin_object(out, key);
    ss_json_put_count(out, "scans", cost.scans);
    ss_json_put_number(out, "travel", cost.travel);
    ss_json_put_number(out, "total", cost.total);
    ss_json_end_object(out);
}

static ss_code read_progress(ss_field field, ss_progress *progress) {
    SS_TRY(ss_field_object(field, NULL));
    SS_TRY(read_figure(&field, "floor_area", &progress->floor_area));
    SS_TRY(ss_field_count(ss_field_member(&field, "walls"), &progress->walls));
    SS_TRY(ss_field_count(ss_field_member(&field, "walls_whole"), &progress->walls_whole));
    return ss_field_count(ss_field_member(&field, "open_edges"), &progress->open_edges);
}

ss_code ss_reply_read(ss_field field, ss_reply *reply) {
    *reply = (ss_reply){0};
    int status = 0;
    SS_TRY(ss_field_object(field, NULL));
    ss_field id = ss_field_member(&field, "id");
    if (ss_field_given(id)) {
        SS_TRY(ss_field_string(id, reply->id, sizeof reply->id));
    }
    SS_TRY(ss_field_choice(ss_field_member(&field, "status"), ss_status_names, &status));
    reply->status = (ss_status)status;
    SS_TRY(ss_cost_read(ss_field_member(&field, "cost"), &reply->cost));
    SS_TRY(read_figure(&field, "makespan", &reply->makespan));
    SS_TRY(read_figure(&field, "lower_bound", &reply->lower_bound));
    SS_TRY(read_figure(&field, "competitive_bound", &reply->competitive_bound));
    reply->has_overlap = ss_field_given(ss_field_member(&field, "overlap"));
    SS_TRY(read_figure(&field, "overlap", &reply->overlap));
    SS_TRY(read_progress(ss_field_member(&field, "progress"), &reply->progress));
    ss_field next = ss_field_member(&field, "next");
    reply->has_next = ss_field_given(next);
    return reply->has_next ? ss_step_read(next, &reply->seq, &reply->next) : SS_OK;
}

void ss_reply_write_members(ss_buffer *out, const ss_reply *reply) {
    if (reply->id[0] != '\0') {
        ss_json_put_string(out, "id", reply->id);
    }
    ss_json_put_string(out, "status", ss_status_names[reply->status]);
    ss_cost_write(out, "cost", reply->cost);
    if (reply->has_next) {
        ss_step_write(out, "next", reply->seq, &reply->next);
    }
    ss_json_put_number(out, "makespan", reply->makespan);
    ss_json_put_number(out, "lower_bound", reply->lower_bound);
    if (reply->competitive_bound > 0) {
        ss_json_put_number(out, "competitive_bound", reply->competitive_bound);
    }
    if (reply->has_overlap) {
        ss_json_put_number(out, "overlap", reply->overlap);
    }
    ss_json_begin_object(out, "progress");
    ss_json_put_number(out, "floor_area", reply->progress.floor_area);
    ss_json_put_count(out, "walls", reply->progress.walls);
    ss_json_put_count(out, "walls_whole", reply->progress.walls_whole);
    ss_json_put_count(out, "open_edges", reply->progress.open_edges);
    ss_json_end_object(out);
}

void ss_reply_free(ss_reply *reply) {
    ss_step_free(&reply->next);
}

static const struct {
    const char *title;
    unsigned status;
    ss_code codes[3]; /* SS_OK pads the list; the last row takes every other code */
} problems[] = {
    {"Bad Request", 400, {SS_NOT_JSON, SS_BAD_REQUEST}},
    {"Unauthorized", 401, {SS_UNAUTHORIZED}},
    {"Forbidden", 403, {SS_FORBIDDEN}},
    {"Not Found", 404, {SS_NOT_FOUND, SS_UNKNOWN_ROBOT}},
    {"Method Not Allowed", 405, {SS_METHOD_NOT_ALLOWED}},
    {"Conflict", 409, {SS_CONFLICT, SS_OUT_OF_ORDER, SS_DUPLICATE_ROBOT}},
    {"Content Too Large", 413, {SS_TOO_LARGE}},
    {"Too Many Requests", 429, {SS_TOO_MANY_SESSIONS}},
    {"Internal Server Error", 500, {SS_INTERNAL, SS_IO_FAILED}},
    {"Service Unavailable", 503, {SS_BUSY, SS_STORE_UNAVAILABLE, SS_NO_MEMORY}},
    {"Unprocessable Content", 422, {SS_OK}},
};

static size_t problem_row(ss_code code) {
    size_t row = 0;
    for (; row + 1 < SS_COUNT_OF(problems); row++) {
        const ss_code *codes = problems[row].codes;
        if (codes[0] == code || codes[1] == code || codes[2] == code) {
            break;
        }
    }
    return row;
}

unsigned ss_problem_status(ss_code code) {
    return problems[problem_row(code)].status;
}

ss_code ss_problem_read(ss_field field, ss_error *problem) {
    const char *name = json_string_value(ss_field_member(&field, "code").value);
    const char *detail = json_string_value(ss_field_member(&field, "detail").value);
    if (name == NULL || detail == NULL) {
        return ss_field_refuse(field, "is no problem document: it lacks `code` or `detail`");
    }
    ss_code code = SS_INTERNAL;
    for (int known = SS_OK + 1; known < SS_CODE_COUNT; known++) {
        code = strcmp(ss_code_name((ss_code)known), name) == 0 ? (ss_code)known : code;
    }
    (void)ss_fail(problem, code, json_string_value(ss_field_member(&field, "pointer").value), "%s",
                  detail);
    return SS_OK;
}

void ss_problem_write(ss_buffer *out, const ss_error *problem) {
    size_t row = problem_row(problem->code);
    ss_json_begin_object(out, NULL);
    ss_json_put_string(out, "title", problems[row].title);
    ss_json_put_count(out, "status", problems[row].status);
    ss_json_put_string(out, "code", ss_code_name(problem->code));
    ss_json_put_string(out, "detail", problem->detail);
    if (problem->pointer[0] != '\0') {
        ss_json_put_string(out, "pointer", problem->pointer);
    }
    ss_json_end_object(out);
}
