#include "client/sim/transport.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>

#include "client/formats/input.h"
#include "proto/json/parse.h"

enum {
    MAX_ANSWER_VALUES = 20000000
};

ss_code ss_new_idempotency_key(char key[SS_KEY_SIZE], ss_error *error) {
    unsigned long long bits[2];
    if (getentropy(bits, sizeof bits) != 0) {
        return ss_fail(error, SS_IO_FAILED, NULL, "the system gives no random numbers");
    }
    (void)snprintf(key, SS_KEY_SIZE, "%016llx%016llx", bits[0], bits[1]);
    return SS_OK;
}

void ss_url_escape(ss_buffer *url, const char *text) {
    for (; *text != '\0'; text++) {
        if (isalnum((unsigned char)*text) || *text == '-' || *text == '_') {
            ss_buffer_append(url, text, 1);
        } else {
            ss_buffer_format(url, "%%%02X", (unsigned char)*text);
        }
    }
}

void ss_session_path(ss_buffer *path, const char *id, const char *route) {
    ss_buffer_add(path, "/v1/sessions/");
    ss_url_escape(path, id);
    ss_buffer_add(path, route);
}

static ss_code read_refusal(const ss_http_response *response, ss_error *error) {
    json_t *document = NULL;
    ss_error problem = {0};
    ss_code code =
        ss_json_parse(response->body->items, response->body->count, 100, &document, NULL);
    if (code == SS_OK) {
        code = ss_problem_read(ss_field_root(document, SS_INTERNAL, NULL), &problem);
    }
    json_decref(document);
    if (code != SS_OK || problem.code == SS_OK) {
        return ss_fail(error, SS_UNREACHABLE, NULL,
                       "the answer was HTTP %u, and not from a scansearch daemon: check the URL, "
                       "and any proxy on the way",
                       response->status);
    }
    return ss_fail(error, problem.code, problem.pointer, "%s", problem.detail);
}

bool ss_http_asks_for_patience(unsigned status) {
    return status == 429 || (status >= 502 && status <= 504);
}

ss_code ss_http_call(const ss_transport *transport, const ss_http_request *request, ss_buffer *body,
                     ss_error *error) {
    SS_TRY(request->body != NULL ? ss_buffer_status(request->body) : SS_OK);
    double waited = 0, backoff = 0.05;
    for (bool first = true;; first = false) {
        ss_http_response response = {.body = body};
        ss_buffer_truncate(body, 0);
        ss_buffer_add(body, "");
        ss_code code = transport->send(transport->context, request, &response, error);
        SS_TRY(ss_buffer_status(body));
        bool again =
            code == SS_UNREACHABLE || (code == SS_OK && ss_http_asks_for_patience(response.status));
        /* The try whose answer was lost may have done the deleting. */
        bool gone = !first && response.status == 404 && strcmp(request->method, "DELETE") == 0;
        if (code == SS_OK && response.status >= 300 && !gone) {
            code = read_refusal(&response, error);
        }
        if (!again || waited >= transport->patience) {
            return code;
        }
        double pause = ss_min(ss_max(backoff, response.retry_after), transport->patience - waited);
        if (!transport->pause(transport->context, pause)) {
            return ss_fail(error, SS_INTERRUPTED, NULL, "interrupted");
        }
        waited += pause;
        backoff = ss_min(2 * backoff, 2);
    }
}

ss_code ss_http_call_json(const ss_transport *transport, const ss_http_request *request,
                          json_t **answer, ss_error *error) {
    ss_buffer body = {0};
    ss_code code = ss_http_call(transport, request, &body, error);
    if (code == SS_OK) {
        code = ss_json_parse(body.items, body.count, MAX_ANSWER_VALUES, answer, error);
        code = ss_error_within(error, code == SS_NOT_JSON ? SS_UNREACHABLE : code,
                               "the answer is not from a scansearch daemon");
    }
    ss_buffer_free(&body);
    return code;
}

static ss_code call_for_reply(ss_remote *session, const ss_http_request *request, ss_error *error) {
    json_t *answer = NULL;
    SS_TRY(ss_http_call_json(session->transport, request, &answer, error));
    ss_reply_free(&session->reply);
    ss_code code = ss_reply_read(ss_field_root(answer, SS_RULE_BROKEN, error), &session->reply);
    json_decref(answer);
    return code;
}

/* Frees `body`. A DELETE leaves the reply as it was. */
static ss_code call_route(ss_remote *session, const char *method, const char *route,
                          const char *robot, ss_buffer *body, ss_error *error) {
    ss_buffer path = {0}, ignored = {0};
    ss_session_path(&path, session->id, route);
    ss_url_escape(&path, robot);
    ss_http_request request = {method, path.items, body, NULL};
    ss_code code = ss_buffer_status(&path);
    if (code == SS_OK) {
        code = strcmp(method, "DELETE") == 0
                   ? ss_http_call(session->transport, &request, &ignored, error)
                   : call_for_reply(session, &request, error);
    }
    ss_buffer_free(&path);
    ss_buffer_free(&ignored);
    if (body != NULL) {
        ss_buffer_free(body);
    }
    return code;
}

ss_code ss_remote_create(ss_remote *session, const ss_setup *setup, ss_error *error) {
    char key[SS_KEY_SIZE];
    SS_TRY(ss_new_idempotency_key(key, error));
    ss_buffer body = {0};
    ss_setup_write(&body, NULL, setup);
    ss_code code =
        call_for_reply(session, &(ss_http_request){"POST", "/v1/sessions", &body, key}, error);
    ss_buffer_free(&body);
    SS_TRY(code);
    memcpy(session->id, session->reply.id, sizeof session->id);
    return SS_OK;
}

ss_code ss_remote_state(ss_remote *session, ss_error *error) {
    return call_route(session, "GET", "", "", NULL, error);
}

ss_code ss_remote_next(ss_remote *session, const char *robot, ss_error *error) {
    return call_route(session, "GET", "/next?robot=", robot, NULL, error);
}

ss_code ss_remote_report(ss_remote *session, const ss_report *report, ss_error *error) {
    ss_buffer body = {0};
    ss_report_write(&body, NULL, report);
    return call_route(session, "POST", report->kind == SS_REPORT_BLOCKED ? "/blocked" : "/scans",
                      "", &body, error);
}

ss_code ss_remote_join(ss_remote *session, const ss_recruit *recruit, ss_error *error) {
    ss_buffer body = {0};
    ss_recruit_write(&body, NULL, recruit);
    return call_route(session, "POST", "/robots", "", &body, error);
}

ss_code ss_remote_leave(ss_remote *session, const char *robot, ss_error *error) {
    return call_route(session, "DELETE", "/robots/", robot, NULL, error);
}

ss_code ss_remote_stop(ss_remote *session, ss_error *error) {
    return call_route(session, "POST", "/stop", "", NULL, error);
}

ss_code ss_remote_delete(ss_remote *session, ss_error *error) {
    return call_route(session, "DELETE", "", "", NULL, error);
}
