#include "proto/json/write.h"

#include <string.h>
#include <time.h>

static void begin_value(ss_buffer *out, const char *key) {
    if (out->count > 0) {
        char last = out->items[out->count - 1];
        if (last != '{' && last != '[' && last != '\n') {
            ss_buffer_append(out, ",", 1);
        }
    }
    if (key != NULL) {
        ss_buffer_append(out, "\"", 1);
        ss_buffer_add(out, key);
        ss_buffer_append(out, "\":", 2);
    }
}

void ss_json_put_raw(ss_buffer *out, const char *key, const char *json, size_t size) {
    begin_value(out, key);
    ss_buffer_append(out, json, size);
}

void ss_json_begin_object(ss_buffer *out, const char *key) {
    ss_json_put_raw(out, key, "{", 1);
}

void ss_json_end_object(ss_buffer *out) {
    ss_buffer_append(out, "}", 1);
}

void ss_json_begin_array(ss_buffer *out, const char *key) {
    ss_json_put_raw(out, key, "[", 1);
}

void ss_json_end_array(ss_buffer *out) {
    ss_buffer_append(out, "]", 1);
}

/* The length of the multi-byte UTF-8 character at `bytes`, or 0 if there is none. */
static size_t wide_character_size(const unsigned char *bytes) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4) {
        return 0;
    }
    size_t size = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t value = bytes[0] & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xc0) != 0x80) {
            return 0;
        }
        value = value << 6 | (bytes[i] & 0x3fU);
    }
    bool surrogate = value >= 0xd800 && value <= 0xdfff;
    return value < smallest[size] || value > 0x10ffff || surrogate ? 0 : size;
}

static size_t plain_prefix(const char *string) {
    const unsigned char *bytes = (const unsigned char *)string;
    size_t count = 0;
    for (size_t size = 1; size > 0; count += size) {
        unsigned char byte = bytes[count];
        size = byte >= 0x80 ? wide_character_size(bytes + count)
                            : byte >= ' ' && byte != '"' && byte != '\\' && byte != 0x7f;
    }
    return count;
}

void ss_json_put_string(ss_buffer *out, const char *key, const char *string) {
    ss_json_put_raw(out, key, "\"", 1);
    for (;; string++) {
        size_t plain = plain_prefix(string);
        ss_buffer_append(out, string, plain);
        string += plain;
        unsigned char byte = (unsigned char)*string;
        if (byte == '\0') {
            break;
        }
        if (byte == '"' || byte == '\\') {
            ss_buffer_format(out, "\\%c", byte);
        } else {
            ss_buffer_format(out, "\\u%04x", byte < 0x80 ? byte : 0xfffd);
        }
    }
    ss_buffer_append(out, "\"", 1);
}

void ss_json_put_number(ss_buffer *out, const char *key, double number) {
    begin_value(out, key);
    if (isfinite(number)) {
        ss_buffer_number(out, number);
    } else {
        ss_buffer_add(out, "null");
    }
}

void ss_json_put_count(ss_buffer *out, const char *key, size_t count) {
    ss_json_put_number(out, key, (double)count);
}

void ss_json_put_bool(ss_buffer *out, const char *key, bool value) {
    begin_value(out, key);
    ss_buffer_add(out, value ? "true" : "false");
}

static void set_digits(char *digits, int count, long long value) {
    for (; count > 0; value /= 10) {
        digits[--count] = (char)('0' + value % 10);
    }
}

void ss_json_put_time(ss_buffer *out, const char *key, double seconds) {
    long long milliseconds = llrint(ss_max(seconds, 0) * 1000);
    time_t whole = (time_t)(milliseconds / 1000);
    struct tm parts = {0};
    (void)gmtime_r(&whole, &parts);
    char stamp[] = "\"YYYY-MM-DDThh:mm:ss.fffZ\"";
    set_digits(stamp + 1, 4, parts.tm_year + 1900);
    set_digits(stamp + 6, 2, parts.tm_mon + 1);
    set_digits(stamp + 9, 2, parts.tm_mday);
    set_digits(stamp + 12, 2, parts.tm_hour);
    set_digits(stamp + 15, 2, parts.tm_min);
    set_digits(stamp + 18, 2, parts.tm_sec);
    set_digits(stamp + 21, 3, milliseconds);
    ss_json_put_raw(out, key, stamp, sizeof stamp - 1);
}

void ss_json_put_point(ss_buffer *out, const char *key, ss_point point) {
    ss_json_begin_array(out, key);
    ss_json_put_number(out, NULL, point.x);
    ss_json_put_number(out, NULL, point.y);
    ss_json_end_array(out);
}

static void put_chain(ss_buffer *out, const char *key, const ss_points *points, bool closed) {
    ss_json_begin_array(out, key);
    for (size_t i = 0; i < points->count; i++) {
        ss_json_put_point(out, NULL, points->items[i]);
    }
    if (closed && points->count > 0) {
        ss_json_put_point(out, NULL, points->items[0]);
    }
    ss_json_end_array(out);
}

void ss_json_put_points(ss_buffer *out, const char *key, const ss_points *points) {
    put_chain(out, key, points, false);
}

void ss_json_put_closed_ring(ss_buffer *out, const char *key, const ss_points *ring) {
    put_chain(out, key, ring, true);
}

void ss_json_put_segment(ss_buffer *out, const char *key, ss_segment segment) {
    ss_json_begin_array(out, key);
    ss_json_put_point(out, NULL, segment.a);
    ss_json_put_point(out, NULL, segment.b);
    ss_json_end_array(out);
}

void ss_json_put_segments(ss_buffer *out, const char *key, const ss_segments *segments) {
    ss_json_begin_array(out, key);
    for (size_t i = 0; i < segments->count; i++) {
        ss_json_put_segment(out, NULL, segments->items[i]);
    }
    ss_json_end_array(out);
}
