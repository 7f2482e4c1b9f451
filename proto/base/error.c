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
        [SS_RULE_BROKEN] = "rule_broken",
    };
    return names[code];
}
