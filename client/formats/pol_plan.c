/* The .pol files of art gallery benchmarks: a count and that many pairs of fractions, then perhaps
 * a number of holes, each written the same way. */
#include <string.h>

#include "client/formats/plan_readers.h"

static bool read_fraction(const char **cursor, double *value) {
    double divisor = 1;
    if (!ss_take_number(cursor, value)) {
        return false;
    }
    if (**cursor == '/') {
        ++*cursor;
        if (!ss_take_number(cursor, &divisor) || divisor == 0) {
            return false;
        }
    }
    *value /= divisor;
    return true;
}

static bool read_count(const char **cursor, size_t *count) {
    double value;
    if (!ss_take_number(cursor, &value) || value < 0 || value > 1e9 || value != floor(value)) {
        return false;
    }
    *count = (size_t)value;
    return true;
}

/* A count, and then a fraction or a whole ring on the same line. */
bool ss_looks_like_pol(const char *text) {
    size_t count = 0, numbers = 0;
    double value;
    if (!read_count(&text, &count)) {
        return false;
    }
    const char *line_end = text + strcspn(text, "\n");
    while (ss_take_number(&text, &value)) {
        if (*text == '/') {
            return true;
        }
        if (text > line_end) {
            break;
        }
        numbers++;
    }
    return numbers >= 6;
}

static bool read_ring(const char **cursor, ss_plan *plan, ss_code *code) {
    size_t count = 0;
    *code = ss_plan_begin_ring(plan);
    bool readable = read_count(cursor, &count);
    for (size_t i = 0; i < count && readable && *code == SS_OK; i++) {
        ss_point point = {0, 0};
        readable = read_fraction(cursor, &point.x) && read_fraction(cursor, &point.y);
        *code = ss_plan_add_point(plan, point);
    }
    return readable && *code == SS_OK;
}

static bool at_end(const char *cursor) {
    return cursor[strspn(cursor, " \t\n")] == '\0';
}

ss_code ss_read_pol_plan(const char *text, ss_plan *plan, ss_error *error) {
    const char *cursor = text;
    ss_code code = SS_OK;
    size_t holes = 0;
    bool readable =
        read_ring(&cursor, plan, &code) && (at_end(cursor) || read_count(&cursor, &holes));
    for (size_t i = 0; i < holes && readable; i++) {
        readable = read_ring(&cursor, plan, &code);
    }
    SS_TRY(code);
    if (!readable || !at_end(cursor)) {
        return ss_fail(error, SS_INVALID_PLAN, NULL,
                       "line %zu: a .pol ring is a count and that many pairs of numbers, and ring "
                       "%zu does not match its count",
                       ss_line_of(text, cursor), plan->rings.count);
    }
    return SS_OK;
}
