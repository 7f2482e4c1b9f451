#include "proto/base/error.h"

#include <stdarg.h>
#include <stdio.h>

ss_code ss_fail(ss_error *error, ss_code code, const char *pointer, const char *format, ...) {
    if (error != NULL) {
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(error->detail, sizeof error->detail, format, arguments);
        va_end(arguments);
        (void)snprintf(error->pointer, sizeof error->pointer, "%s", pointer ? pointer : "");
        error->code = code;
    }
    return code;
}

const char *ss_code_name(ss_code code) {
    static const char *const names[] = {
        [SS_OK] = "ok",
        [SS_NO_MEMORY] = "out_of_memory",
        [SS_INTERNAL] = "internal_error",
        [SS_INVALID_SETTING] = "invalid_setting",
        [SS_INVALID_SCAN] = "invalid_scan",
        [SS_CONTRADICTORY_SCAN] = "contradictory_scan",
        [SS_PREMISE_BROKEN] = "premise_broken",
        [SS_INVALID_PLAN] = "invalid_plan",
        [SS_LIMIT_EXCEEDED] = "limit_exceeded",
        [SS_IO_FAILED] = "io_failed",
        [SS_UNREACHABLE] = "unreachable",
        [SS_INTERRUPTED] = "interrupted",
        [SS_RULE_BROKEN] = "rule_broken",
        [SS_NOT_JSON] = "not_json",
        [SS_BAD_REQUEST] = "bad_request",
        [SS_INVALID_REQUEST] = "invalid_request",
        [SS_INVALID_LOG] = "invalid_log",
        [SS_UNAUTHORIZED] = "unauthorized",
        [SS_FORBIDDEN] = "forbidden",
        [SS_NOT_FOUND] = "not_found",
        [SS_METHOD_NOT_ALLOWED] = "method_not_allowed",
        [SS_UNKNOWN_ROBOT] = "unknown_robot",
        [SS_DUPLICATE_ROBOT] = "duplicate_robot",
        [SS_OUT_OF_ORDER] = "out_of_order",
        [SS_CONFLICT] = "conflict",
        [SS_TOO_LARGE] = "too_large",
        [SS_TOO_MANY_SESSIONS] = "too_many_sessions",
        [SS_BUSY] = "busy",
        [SS_STORE_UNAVAILABLE] = "store_unavailable",
    };
    return names[code];
}
