#include "proto/json/field.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#include "proto/geometry/tolerance.h"
#include "proto/json/buffer.h"

static void add_pointer(ss_buffer *pointer, const ss_field *field) {
    if (field->parent == NULL) {
        return;
    }
    add_pointer(pointer, field->parent);
    if (field->key == NULL) {
        ss_buffer_format(pointer, "/%zu", field->index);
        return;
    }
    ss_buffer_add(pointer, "/");
    for (const char *c = field->key; *c != '\0'; c++) {
        bool escaped = *c == '~' || *c == '/';
        ss_buffer_append(pointer, !escaped ? c : *c == '~' ? "~0" : "~1", escaped ? 2 : 1);
    }
}

ss_code ss_field_refuse(ss_field field, const char *format, ...) {
    char complaint[320];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(complaint, sizeof complaint, format, arguments);
    va_end(arguments);
    ss_buffer pointer = {0};
    add_pointer(&pointer, &field);
    if (pointer.count == 0) {
        (void)ss_fail(field.error, field.code, NULL, "The document %s.", complaint);
    } else {
        (void)ss_fail(field.error, field.code, pointer.items, "`%.100s` %s.", pointer.items + 1,
                      complaint);
    }
    ss_buffer_free(&pointer);
    return field.code;
}

static ss_code expect(ss_field field, const char *kind) {
    return ss_field_refuse(field, field.value == NULL ? "is missing; it must be %s" : "must be %s",
                           kind);
}

static size_t edit_distance(const char *word, const char *name) {
    size_t row[64];
    size_t length = strnlen(name, SS_COUNT_OF(row) - 1);
    for (size_t j = 0; j <= length; j++) {
        row[j] = j;
    }
    for (size_t i = 0; i < SS_COUNT_OF(row) && word[i] != '\0'; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replaced = diagonal + (tolower((unsigned char)word[i]) == name[j - 1] ? 0 : 2);
            size_t shifted = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = replaced < shifted ? replaced : shifted;
        }
    }
    return row[length];
}

const char *ss_nearest_name(const char *word, const char *const *names) {
    const char *nearest = names[0];
    for (; *names != NULL; names++) {
        if (edit_distance(word, *names) < edit_distance(word, nearest)) {
            nearest = *names;
        }
    }
    return nearest;
}

ss_code ss_field_object(ss_field field, const char *const *known) {
    if (!json_is_object(field.value)) {
        return expect(field, "a JSON object");
    }
    for (void *at = known ? json_object_iter(field.value) : NULL; at != NULL;
         at = json_object_iter_next(field.value, at)) {
        const char *key = json_object_iter_key(at);
        const char *const *name = known;
        while (*name != NULL && strcmp(*name, key) != 0) {
            name++;
        }
        if (*name == NULL) {
            return ss_field_refuse(ss_field_member(&field, key),
                                   "is unknown; the nearest known name is `%s`",
                                   ss_nearest_name(key, known));
        }
    }
    return SS_OK;
}

ss_code ss_field_array(ss_field field, size_t max_count, size_t *count) {
    *count = json_array_size(field.value);
    if (!json_is_array(field.value)) {
        return expect(field, "an array");
    }
    if (*count > max_count) {
        field.code = SS_LIMIT_EXCEEDED;
        return ss_field_refuse(field, "has %zu elements; the limit is %zu", *count, max_count);
    }
    return SS_OK;
}

ss_code ss_field_number(ss_field field, double low, double high, double *number) {
    if (!json_is_number(field.value)) {
        return expect(field, "a finite number");
    }
    /* Adding zero turns -0 into 0, as writing does: a replayed log then gives the same numbers. */
    *number = json_number_value(field.value) + 0.0;
    if (*number < low || *number > high) {
        return ss_field_refuse(field, "is %g; it must be between %g and %g", *number, low, high);
    }
    return SS_OK;
}

ss_code ss_field_count(ss_field field, size_t *count) {
    double number = json_is_number(field.value) ? json_number_value(field.value) : -1;
    if (number < 0 || number > INT32_MAX || number != floor(number)) {
        return expect(field, "a whole number from 0 to 2147483647");
    }
    *count = (size_t)number;
    return SS_OK;
}

ss_code ss_field_bool(ss_field field, bool *value) {
    *value = json_is_true(field.value);
    return json_is_boolean(field.value) ? SS_OK : expect(field, "true or false");
}

ss_code ss_field_string(ss_field field, char *string, size_t size) {
    const char *text = json_string_value(field.value);
    if (text == NULL) {
        return expect(field, "a string");
    }
    size_t length = strlen(text);
    if (length >= size) {
        return ss_field_refuse(field, "has %zu bytes; the limit is %zu", length, size - 1);
    }
    for (size_t i = 0; i < length; i++) {
        if ((unsigned char)text[i] < ' ' || text[i] == 0x7f) {
            return expect(field, "one line without control characters");
        }
    }
    memcpy(string, text, length + 1);
    return SS_OK;
}

ss_code ss_field_choice(ss_field field, const char *const *names, int *choice) {
    const char *text = json_string_value(field.value);
    for (int i = 0; text != NULL && names[i] != NULL; i++) {
        if (strcasecmp(text, names[i]) == 0) {
            *choice = i;
            return SS_OK;
        }
    }
    ss_buffer list = {0};
    for (size_t i = 0; names[i] != NULL; i++) {
        ss_buffer_format(&list, "%s\"%s\"", i == 0 ? "" : names[i + 1] ? ", " : " or ", names[i]);
    }
    ss_code code = list.failed ? SS_NO_MEMORY : expect(field, list.items);
    ss_buffer_free(&list);
    return code;
}

ss_code ss_field_time(ss_field field, double *seconds) {
    static const char shape[] = "0000-00-00T00:00:00.000Z";
    const char *text = json_string_value(field.value);
    int parts[8] = {0};
    size_t part = 0;
    for (size_t i = 0; i < sizeof shape; i++) {
        if (text != NULL && shape[i] == '0' && isdigit((unsigned char)text[i])) {
            parts[part] = 10 * parts[part] + (text[i] - '0');
        } else if (text != NULL && shape[i] != '0' && text[i] == shape[i]) {
            part++;
        } else {
            return expect(field, "a time such as \"2030-01-31T12:00:00.000Z\"");
        }
    }
    struct tm time = {.tm_year = parts[0] - 1900,
                      .tm_mon = parts[1] - 1,
                      .tm_mday = parts[2],
                      .tm_hour = parts[3],
                      .tm_min = parts[4],
                      .tm_sec = parts[5]};
    *seconds = (double)timegm(&time) + parts[6] / 1000.0;
    return SS_OK;
}

ss_code ss_field_point(ss_field field, ss_point *point) {
    size_t count = json_array_size(field.value);
    if (count != 2 && !(count == 3 && json_is_number(json_array_get(field.value, 2)))) {
        return expect(field, "a point [x, y]");
    }
    const double limit = SS_MAX_COORDINATE;
    SS_TRY(ss_field_number(ss_field_element(&field, 0), -limit, limit, &point->x));
    return ss_field_number(ss_field_element(&field, 1), -limit, limit, &point->y);
}

ss_code ss_field_points(ss_field field, size_t max_count, ss_points *points) {
    size_t count = 0;
    SS_TRY(ss_field_array(field, max_count, &count));
    SS_TRY(SS_ASSIGN(points, NULL, count));
    for (size_t i = 0; i < count; i++) {
        SS_TRY(ss_field_point(ss_field_element(&field, i), &points->items[i]));
    }
    return SS_OK;
}

ss_code ss_field_segment(ss_field field, ss_segment *segment) {
    if (json_array_size(field.value) != 2) {
        return expect(field, "a pair of points");
    }
    SS_TRY(ss_field_point(ss_field_element(&field, 0), &segment->a));
    return ss_field_point(ss_field_element(&field, 1), &segment->b);
}

ss_code ss_field_segments(ss_field field, ss_segments *segments) {
    size_t count = 0;
    SS_TRY(ss_field_array(field, SIZE_MAX, &count));
    SS_TRY(SS_ASSIGN(segments, NULL, count));
    for (size_t i = 0; i < count; i++) {
        SS_TRY(ss_field_segment(ss_field_element(&field, i), &segments->items[i]));
    }
    return SS_OK;
}

ss_code ss_field_ring(ss_field field, size_t max_points, ss_points *ring) {
    SS_TRY(ss_field_points(field, max_points, ring));
    while (ring->count > 1 && ss_same(ring->items[0], ring->items[ring->count - 1])) {
        ring->count--;
    }
    return ring->count >= 3 ? SS_OK : expect(field, "a ring of at least three points");
}

ss_code ss_field_rings(ss_field field, size_t max_points, ss_rings *rings) {
    size_t count = 0;
    size_t points = 0;
    SS_TRY(ss_field_array(field, max_points, &count));
    SS_TRY(SS_ASSIGN(rings, NULL, count));
    for (size_t i = 0; i < count; i++) {
        SS_TRY(ss_field_ring(ss_field_element(&field, i), max_points, &rings->items[i]));
        points += rings->items[i].count;
        if (points > max_points) {
            field.code = SS_LIMIT_EXCEEDED;
            return ss_field_refuse(field, "has more than %zu points, the limit", max_points);
        }
    }
    return SS_OK;
}
