/* Well-known text: one polygon, and a point for the start. Whatever stands around them, such as an
 * SRID, a GEOMETRYCOLLECTION or the other columns of a table, is passed over. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "client/formats/plan_readers.h"

typedef struct {
    const char *text, *at;
    ss_plan *plan;
    ss_error *error;
} reader;

static const char *after_blanks(const char *text) {
    return text + strspn(text, " \t\n");
}

/* The bracket that opens the first geometry whose name ends in `name`, or NULL. */
static const char *find_geometry(const char *text, const char *name) {
    size_t length = strlen(name);
    for (; *text != '\0'; text++) {
        if (toupper((unsigned char)*text) == *name && strncasecmp(text, name, length) == 0) {
            const char *bracket = text + length + strspn(text + length, " \t\nZMzm");
            if (*bracket == '(' && !isalpha((unsigned char)*after_blanks(bracket + 1))) {
                return bracket;
            }
        }
    }
    return NULL;
}

bool ss_looks_like_wkt(const char *text) {
    return find_geometry(text, "POLYGON") != NULL || find_geometry(text, "LINESTRING") != NULL;
}

static bool take(reader *in, char mark) {
    in->at = after_blanks(in->at);
    bool found = *in->at == mark;
    in->at += found;
    return found;
}

static ss_code refuse(const reader *in, const char *expected) {
    int shown = (int)ss_min(20, (double)strcspn(in->at, "\n"));
    return ss_fail(in->error, SS_INVALID_PLAN, NULL, "line %zu: the WKT needs %s before \"%.*s\"",
                   ss_line_of(in->text, in->at), expected, shown, in->at);
}

static ss_code read_point(reader *in, ss_point *point) {
    double height_or_measure;
    if (!ss_take_number(&in->at, &point->x) || !ss_take_number(&in->at, &point->y)) {
        return refuse(in, "a point \"x y\"");
    }
    if (ss_take_number(&in->at, &height_or_measure)) {
        (void)ss_take_number(&in->at, &height_or_measure);
    }
    return SS_OK;
}

/* Items between commas, in brackets. */
static ss_code read_list(reader *in, ss_code (*read_item)(reader *in)) {
    if (!take(in, '(')) {
        return refuse(in, "an opening bracket");
    }
    do {
        SS_TRY(read_item(in));
    } while (take(in, ','));
    return take(in, ')') ? SS_OK : refuse(in, "a comma or a closing bracket");
}

static ss_code read_corner(reader *in) {
    ss_point point = {0, 0};
    SS_TRY(read_point(in, &point));
    return ss_plan_add_point(in->plan, point);
}

static ss_code read_ring(reader *in) {
    SS_TRY(ss_plan_begin_ring(in->plan));
    return read_list(in, read_corner);
}

static ss_code read_polygon(reader *in) {
    if (in->plan->rings.count > 0) {
        return ss_fail(in->error, SS_INVALID_PLAN, NULL,
                       "there is more than one polygon: a plan is one connected floor, so merge "
                       "them or keep one");
    }
    return read_list(in, read_ring);
}

static ss_code read_start(reader *in) {
    return read_point(in, &in->plan->start);
}

ss_code ss_read_wkt_plan(const char *text, ss_plan *plan, ss_error *error) {
    reader in = {text, text, plan, error};
    const char *name = find_geometry(text, "POLYGON") != NULL ? "POLYGON" : "LINESTRING";
    while ((in.at = find_geometry(in.at, name)) != NULL) {
        const char *second = after_blanks(in.at + 1);
        if (*second != '(') {
            SS_TRY(read_ring(&in));
        } else {
            SS_TRY(*after_blanks(second + 1) == '(' ? read_list(&in, read_polygon)
                                                    : read_polygon(&in));
        }
    }
    in.at = find_geometry(text, "POINT");
    return in.at != NULL ? read_list(&in, read_start) : SS_OK;
}
