/* Writes compact JSON straight into a buffer, without building a tree. Commas are put in as needed.
 * `key` is a plain name that needs no escaping, or NULL for an array's element or a whole document.
 * After a newline a new document begins, as in JSON Lines. */
#ifndef SS_JSON_WRITE_H
#define SS_JSON_WRITE_H

#include "proto/geometry/ring.h"
#include "proto/json/buffer.h"

void ss_json_begin_object(ss_buffer *out, const char *key);
void ss_json_end_object(ss_buffer *out);
void ss_json_begin_array(ss_buffer *out, const char *key);
void ss_json_end_array(ss_buffer *out);

/* Bytes that are not UTF-8 become U+FFFD. */
void ss_json_put_string(ss_buffer *out, const char *key, const char *string);

/* A number that is not finite becomes null. */
void ss_json_put_number(ss_buffer *out, const char *key, double number);
void ss_json_put_count(ss_buffer *out, const char *key, size_t count);
void ss_json_put_bool(ss_buffer *out, const char *key, bool value);

/* `json` is a value already written. */
void ss_json_put_raw(ss_buffer *out, const char *key, const char *json, size_t size);

/* Seconds since 1970, as RFC 3339 in UTC with milliseconds. */
void ss_json_put_time(ss_buffer *out, const char *key, double seconds);

void ss_json_put_point(ss_buffer *out, const char *key, ss_point point);
void ss_json_put_points(ss_buffer *out, const char *key, const ss_points *points);
void ss_json_put_segment(ss_buffer *out, const char *key, ss_segment segment);
void ss_json_put_segments(ss_buffer *out, const char *key, const ss_segments *segments);

/* Repeats the first point at the end, as GeoJSON wants. */
void ss_json_put_closed_ring(ss_buffer *out, const char *key, const ss_points *ring);

#endif
