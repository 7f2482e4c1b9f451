#include "client/formats/plan_file.h"

#include <string.h>

#include "client/formats/plan_readers.h"
#include "proto/geometry/plan_check.h"

static ss_code read_any(char *text, ss_plan *plan, ss_error *error) {
    if (text[strspn(text, " \t\n")] == '\0') {
        return ss_fail(error, SS_INVALID_PLAN, NULL, "it is empty");
    }
    if (ss_looks_like_json(text)) {
        return ss_read_json_plan(text, plan, error);
    }
    const char *brace = strstr(text, "\n{");
    if (brace != NULL) {
        return ss_fail(error, SS_INVALID_PLAN, NULL,
                       "JSON begins on line %zu: remove the comment or other text around it",
                       ss_line_of(text, brace + 1));
    }
    if (ss_looks_like_wkt(text)) {
        return ss_read_wkt_plan(text, plan, error);
    }
    if (ss_looks_like_pol(text)) {
        return ss_read_pol_plan(text, plan, error);
    }
    return ss_read_point_list(text, plan, error);
}

ss_code ss_plan_parse(const char *bytes, size_t size, const ss_point *start, ss_plan *plan,
                      ss_error *error) {
    if (size > SS_MAX_PLAN_BYTES) {
        return ss_fail(error, SS_LIMIT_EXCEEDED, NULL, "a plan takes at most %zu MiB",
                       SS_MAX_PLAN_BYTES >> 20);
    }
    ss_buffer text = {0};
    plan->start = (ss_point){NAN, NAN};
    ss_code code = ss_decode_text(bytes, size, &text, error);
    if (code == SS_OK) {
        code = read_any(text.items, plan, error);
    }
    ss_buffer_free(&text);
    SS_TRY(code);
    if (plan->rings.count == 0) {
        return ss_fail(error, SS_INVALID_PLAN, NULL,
                       "no polygon found: a plan is GeoJSON, HouseExpo JSON, WKT, .pol, or a list "
                       "with one point \"x, y\" on each line");
    }
    if (start != NULL) {
        plan->start = *start;
    }
    return ss_plan_normalize(plan, error);
}

ss_code ss_plan_read(const char *path, const ss_point *start, ss_plan *plan, ss_error *error) {
    ss_buffer bytes = {0};
    ss_code code = ss_file_read(path, SS_MAX_PLAN_BYTES, &bytes, error);
    if (code == SS_OK) {
        code = ss_error_within(error, ss_plan_parse(bytes.items, bytes.count, start, plan, error),
                               path);
    }
    ss_buffer_free(&bytes);
    return code;
}
