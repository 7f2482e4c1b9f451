#include "client/cli/output.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

static ss_code write_file(const char *path, const ss_buffer *content, ss_error *error) {
    bool is_stdout = path == NULL || strcmp(path, "-") == 0;
    FILE *file = is_stdout ? stdout : fopen(path, "wb");
    bool written = file != NULL &&
                   (content->count == 0 || fwrite(content->items, content->count, 1, file) == 1);
    if (file != NULL && (is_stdout ? fflush(file) : fclose(file)) != 0) {
        written = false;
    }
    return written ? SS_OK
                   : ss_fail(error, SS_IO_FAILED, NULL, "%s: %s",
                             is_stdout ? "standard output" : path, strerror(errno));
}

ss_code ss_save(const char *path, ss_buffer *content, ss_error *error) {
    ss_code code = ss_buffer_status(content);
    if (code == SS_OK) {
        code = write_file(path, content, error);
    }
    ss_buffer_free(content);
    return code;
}

/* As jansson would, but with numbers as short as the daemon sent them. */
static void write_value(ss_buffer *out, const char *key, const json_t *value) {
    const char *name;
    json_t *member;
    if (json_is_object(value)) {
        ss_json_begin_object(out, key);
        json_object_foreach((json_t *)value, name, member) {
            write_value(out, name, member);
        }
        ss_json_end_object(out);
    } else if (json_is_array(value)) {
        ss_json_begin_array(out, key);
        for (size_t i = 0; i < json_array_size(value); i++) {
            write_value(out, NULL, json_array_get(value, i));
        }
        ss_json_end_array(out);
    } else if (json_is_string(value)) {
        ss_json_put_string(out, key, json_string_value(value));
    } else if (json_is_boolean(value)) {
        ss_json_put_bool(out, key, json_is_true(value));
    } else {
        ss_json_put_number(out, key, json_is_number(value) ? json_number_value(value) : NAN);
    }
}

ss_code ss_print_json(const json_t *document) {
    ss_buffer line = {0};
    write_value(&line, NULL, document);
    ss_code code = ss_buffer_status(&line);
    if (code == SS_OK) {
        puts(line.items);
    }
    ss_buffer_free(&line);
    return code;
}

void ss_print_text(FILE *out, const char *text) {
    for (; *text != '\0'; text++) {
        (void)fputc(iscntrl((unsigned char)*text) ? '?' : *text, out);
    }
}

void ss_print_line(const char *text) {
    ss_print_text(stdout, text);
    putchar('\n');
}

ss_code ss_flush_output(ss_error *error) {
    return fflush(stdout) == 0 && !ferror(stdout)
               ? SS_OK
               : ss_fail(error, SS_IO_FAILED, NULL, "standard output: %s", strerror(errno));
}

const char *ss_text_at(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text != NULL ? text : "";
}

void ss_print_failure(ss_code code, const ss_error *error, bool json) {
    const char *detail = code == SS_NO_MEMORY       ? "out of memory"
                         : error->detail[0] != '\0' ? error->detail
                                                    : ss_code_name(code);
    ss_buffer line = {0};
    ss_json_begin_object(&line, NULL);
    ss_json_put_string(&line, "code", ss_code_name(code));
    ss_json_put_string(&line, "detail", detail);
    ss_json_end_object(&line);
    json = json && ss_buffer_status(&line) == SS_OK;
    (void)fputs(json ? "" : "scansearch: ", stderr);
    ss_print_text(stderr, json ? line.items : detail);
    (void)fputc('\n', stderr);
    ss_buffer_free(&line);
}

void ss_print_cost(ss_cost cost) {
    printf("%.6g (%zu scan%s, travel %.6g)\n", cost.total, cost.scans, cost.scans == 1 ? "" : "s",
           cost.travel);
}

static void print_step(size_t seq, const ss_step *step) {
    printf("next         %s", ss_action_names[step->action]);
    if (step->action != SS_ACTION_WAIT) {
        printf(" at %.10g,%.10g", step->point.x, step->point.y);
    }
    if (step->has_heading) {
        printf(" facing %.0f degrees", step->heading * 180 / SS_PI);
    }
    printf(" (seq %zu, ", seq);
    ss_print_text(stdout, step->reason);
    printf(")\npath        ");
    for (size_t i = 0; i < step->path.count; i++) {
        printf(" %.10g,%.10g", step->path.items[i].x, step->path.items[i].y);
    }
    putchar('\n');
}

void ss_print_reply(const ss_reply *reply) {
    if (reply->id[0] != '\0') {
        printf("session      ");
        ss_print_line(reply->id);
    }
    printf("status       %s\ncost         ", ss_status_names[reply->status]);
    ss_print_cost(reply->cost);
    if (reply->lower_bound > 0) {
        printf("lower bound  %.6g\n", reply->lower_bound);
    }
    if (reply->competitive_bound > 0) {
        printf("guarantee    at most %.4g times the optimum\n", reply->competitive_bound);
    }
    printf("seen         floor area %.6g", reply->progress.floor_area);
    if (reply->progress.walls > 0) {
        printf(", %zu of %zu walls whole", reply->progress.walls_whole, reply->progress.walls);
    }
    printf(", %zu open edges left\n", reply->progress.open_edges);
    if (reply->has_next) {
        print_step(reply->seq, &reply->next);
    }
}

void ss_print_address(FILE *out, const ss_link *link, const char *id) {
    (void)fprintf(out, "%s/#/sessions/", link->url.items);
    ss_print_text(out, id);
    (void)fputc('\n', out);
}

void ss_print_ending(const ss_reply *state, const ss_link *link) {
    ss_reply summary = *state;
    summary.has_next = false;
    if (link->is_private) {
        summary.id[0] = '\0';
    } else {
        printf("dashboard    ");
        ss_print_address(stdout, link, state->id);
    }
    ss_print_reply(&summary);
}
