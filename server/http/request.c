#include "server/http/request.h"

#include <string.h>

#include "proto/json/parse.h"

const char *ss_request_header(const ss_request *request, const char *name) {
    return MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, name);
}

const char *ss_request_parameter(const ss_request *request, const char *name) {
    return MHD_lookup_connection_value(request->connection, MHD_GET_ARGUMENT_KIND, name);
}

/* NAN unless the whole text is a number. */
static double parse_number(const char *text) {
    char *end = NULL;
    double number = strtod(text, &end);
    return end != text && *end == '\0' ? number : NAN;
}

ss_code ss_request_number(ss_request *request, const char *name, double high, double *number) {
    const char *text = ss_request_parameter(request, name);
    *number = text != NULL ? parse_number(text) : *number;
    return *number >= 0 && *number <= high
               ? SS_OK
               : ss_fail(&request->error, SS_INVALID_REQUEST, NULL,
                         "The parameter `%s` must be a number from 0 to %g.", name, high);
}

ss_code ss_request_count(ss_request *request, const char *name, size_t low, size_t high,
                         size_t *count) {
    const char *text = ss_request_parameter(request, name);
    if (text == NULL) {
        return SS_OK;
    }
    double number = parse_number(text);
    if (number != floor(number) || number < (double)low || number > (double)high) {
        return ss_fail(&request->error, SS_INVALID_REQUEST, NULL,
                       "The parameter `%s` must be a whole number from %zu to %zu.", name, low,
                       high);
    }
    *count = (size_t)number;
    return SS_OK;
}

ss_code ss_request_choice(ss_request *request, const char *name, const char *const *names,
                          int *choice) {
    const char *text = ss_request_parameter(request, name);
    if (text == NULL) {
        return SS_OK;
    }
    ss_field query = ss_field_root(NULL, SS_INVALID_REQUEST, &request->error);
    ss_field field = ss_field_member(&query, name);
    field.value = json_string_nocheck(text);
    ss_code code = field.value != NULL ? ss_field_choice(field, names, choice) : SS_NO_MEMORY;
    json_decref(field.value);
    request->error.pointer[0] = '\0'; /* a pointer leads into the body */
    return code;
}

ss_code ss_request_read(ss_request *request, ss_code (*read)(ss_field field, void *message),
                        void *message) {
    json_t *document = NULL;
    SS_TRY(ss_json_parse(request->body.items, request->body.count, SS_MAX_BODY_VALUES, &document,
                         &request->error));
    ss_code code = read(ss_field_root(document, SS_INVALID_REQUEST, &request->error), message);
    json_decref(document);
    return code;
}

bool ss_request_suspend(ss_request *request) {
    ss_service *service = request->service;
    /* Counted first: either the shutdown sees the count, or this sees the shutdown. */
    service->suspended++;
    if (service->closing) {
        service->suspended--;
        return false;
    }
    MHD_suspend_connection(request->connection);
    return true;
}

void ss_request_resume(ss_request *request) {
    ss_service *service = request->service;
    MHD_resume_connection(request->connection);
    service->suspended--;
}

ss_code ss_shutting_down(ss_error *error) {
    return ss_fail(error, SS_BUSY, NULL,
                   "The daemon is shutting down. Send the same request again.");
}

void ss_explain(ss_code code, ss_error *error) {
    if (code == SS_NO_MEMORY) {
        (void)ss_fail(error, code, NULL,
                      "The daemon is out of memory. Send the same request again.");
    } else if (code == SS_NOT_FOUND && error->code != code) {
        (void)ss_no_such_session(error);
    } else if (error->code != code) {
        (void)ss_fail(error, code, NULL, "The request failed with %s, and changed nothing.",
                      ss_code_name(code));
    }
}
