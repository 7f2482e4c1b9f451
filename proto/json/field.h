/* Reads typed values out of a parsed document. A field knows its way from the root, so that every
 * refusal carries a JSON Pointer. A reader refuses a field that is missing or null: test optional
 * ones with ss_field_given first. Arrays start empty, and are to be freed even after a failure. */
#ifndef SS_JSON_FIELD_H
#define SS_JSON_FIELD_H

#include <jansson.h>

#include "proto/geometry/ring.h"

typedef struct ss_field {
    json_t *value; /* NULL if missing */
    const struct ss_field *parent;
    const char *key; /* NULL for an array's element */
    size_t index;
    ss_code code; /* what a refusal returns */
    ss_error *error;
} ss_field;

static inline ss_field ss_field_root(json_t *document, ss_code code, ss_error *error) {
    return (ss_field){.value = document, .code = code, .error = error};
}

/* The result points to `parent`, which must outlive it. */
static inline ss_field ss_field_member(const ss_field *parent, const char *key) {
    json_t *value = json_object_get(parent->value, key);
    return (ss_field){value, parent, key, 0, parent->code, parent->error};
}

static inline ss_field ss_field_element(const ss_field *parent, size_t index) {
    json_t *value = json_array_get(parent->value, index);
    return (ss_field){value, parent, NULL, index, parent->code, parent->error};
}

static inline bool ss_field_given(ss_field field) {
    return field.value != NULL && !json_is_null(field.value);
}

/* The detail is the field's name followed by the formatted text, such as "must be a number". */
ss_code ss_field_refuse(ss_field field, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* `known` ends in NULL; any other key is refused, naming the nearest known one. With `known` NULL,
 * every key is allowed. */
ss_code ss_field_object(ss_field field, const char *const *known);

/* More than `max_count` elements give SS_LIMIT_EXCEEDED. */
ss_code ss_field_array(ss_field field, size_t max_count, size_t *count);

ss_code ss_field_number(ss_field field, double low, double high, double *number);
ss_code ss_field_count(ss_field field, size_t *count);
ss_code ss_field_bool(ss_field field, bool *value);

/* Text without control characters that fits into `size` bytes with its NUL. */
ss_code ss_field_string(ss_field field, char *string, size_t size);

/* The position of the field's text in `names`, which ends in NULL. Letter case is ignored. */
ss_code ss_field_choice(ss_field field, const char *const *names, int *choice);

/* As ss_json_put_time writes it. */
ss_code ss_field_time(ss_field field, double *seconds);

/* [x, y], within SS_MAX_COORDINATE. A third number, the height, is ignored. */
ss_code ss_field_point(ss_field field, ss_point *point);
ss_code ss_field_points(ss_field field, size_t max_count, ss_points *points);
ss_code ss_field_segment(ss_field field, ss_segment *segment);
ss_code ss_field_segments(ss_field field, ss_segments *segments);

/* At least three points. A last point that repeats the first is dropped. */
ss_code ss_field_ring(ss_field field, size_t max_points, ss_points *ring);

/* `max_points` counts for all rings together. */
ss_code ss_field_rings(ss_field field, size_t max_points, ss_rings *rings);

/* The name in `names`, which ends in NULL, that takes the fewest edits to reach from `word`. */
const char *ss_nearest_name(const char *word, const char *const *names);

#endif
