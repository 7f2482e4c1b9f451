/* The dashboard's files, and what a page needs to know about its token. */
#include <string.h>

#include "server/dashboard/files.h"
#include "server/http/access.h"
#include "server/http/routes.h"

/* Trusted types make a browser refuse to parse any string as markup. */
static const char policy[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'; trusted-types 'none'";

static const char *content_type_of(const char *name) {
    static const char *const types[][2] = {{".html", "text/html; charset=utf-8"},
                                           {".css", "text/css; charset=utf-8"},
                                           {".js", "text/javascript; charset=utf-8"},
                                           {".svg", "image/svg+xml"}};
    const char *ending = strrchr(name, '.');
    for (size_t i = 0; ending != NULL && i < SS_COUNT_OF(types); i++) {
        if (strcmp(ending, types[i][0]) == 0) {
            return types[i][1];
        }
    }
    return "application/octet-stream";
}

static ss_code send_file(ss_request *request, const char *name) {
    for (const ss_dashboard_file *file = ss_dashboard_files; file->name != NULL; file++) {
        if (strcmp(file->name, name) == 0) {
            request->content_type = content_type_of(name);
            request->policy = policy;
            ss_buffer_append(&request->out, (const char *)file->bytes, file->size);
            return SS_OK;
        }
    }
    return ss_fail(&request->error, SS_NOT_FOUND, NULL, "The dashboard has no such file.");
}

ss_code ss_get_dashboard(ss_request *request) {
    return send_file(request, "index.html");
}

ss_code ss_get_dashboard_file(ss_request *request) {
    return send_file(request, request->robot);
}

ss_code ss_get_access(ss_request *request) {
    request->only_reads = false; /* asks as a request that changes something would */
    bool may_change = ss_check_token(request, NULL) == SS_OK;
    request->only_reads = true;
    ss_json_begin_object(&request->out, NULL);
    ss_json_put_bool(&request->out, "token_required",
                     request->service->options->token_file != NULL);
    ss_json_put_bool(&request->out, "read_only", !may_change);
    ss_json_end_object(&request->out);
    return SS_OK;
}
