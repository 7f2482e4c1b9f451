/* The routes about sessions as wholes. */
#include <string.h>

#include "server/http/routes.h"
#include "server/session/commands.h"

#define MAX_KEY_LENGTH 255
#define DEFAULT_PAGE 50
#define MAX_PAGE 500
#define MAX_CURSOR ((size_t)1 << (sizeof(size_t) > 4 ? 53 : 31))

static ss_code read_setup(ss_field field, void *setup) {
    return ss_setup_read(field, setup);
}

static bool is_valid_key(const char *key) {
    size_t length = 0;
    while (key[length] >= ' ' && key[length] <= '~') {
        length++;
    }
    return key[length] == '\0' && length > 0 && length <= MAX_KEY_LENGTH;
}

ss_code ss_post_session(ss_request *request) {
    const char *key = ss_request_header(request, "Idempotency-Key");
    if (key != NULL && !is_valid_key(key)) {
        return ss_fail(&request->error, SS_BAD_REQUEST, NULL,
                       "An Idempotency-Key has 1 to %d printable ASCII characters.",
                       MAX_KEY_LENGTH);
    }
    ss_setup setup = {0};
    ss_code code = ss_request_read(request, read_setup, &setup);
    if (code == SS_OK) {
        code = ss_command_create(&request->service->registry, request->session, key, &setup,
                                 &request->out, &request->error);
    }
    ss_setup_free(&setup);
    return code;
}

ss_code ss_post_import(ss_request *request) {
    static const char *const answers[] = {"false", "true", NULL};
    int new_id = 0;
    SS_TRY(ss_request_choice(request, "new_id", answers, &new_id));
    if (new_id) {
        SS_TRY(ss_new_session_id(request->session, &request->error));
    }
    return ss_command_import(&request->service->registry, request->session,
                             ss_span_of(&request->body), &request->out, &request->error);
}

ss_code ss_get_sessions(ss_request *request) {
    size_t limit = DEFAULT_PAGE;
    size_t cursor = MAX_CURSOR;
    SS_TRY(ss_request_count(request, "limit", 1, MAX_PAGE, &limit));
    SS_TRY(ss_request_count(request, "cursor", 0, MAX_CURSOR, &cursor));
    return ss_command_list(&request->service->registry, (ss_log_number)cursor, limit, &request->out,
                           &request->error);
}

ss_code ss_get_session(ss_request *request) {
    return ss_command_state(&request->service->registry, request->session, &request->out,
                            &request->error);
}

ss_code ss_delete_session(ss_request *request) {
    return ss_registry_delete(&request->service->registry, request->session, &request->error);
}

ss_code ss_post_stop(ss_request *request) {
    return ss_command_stop(&request->service->registry, request->session, &request->out,
                           &request->error);
}
