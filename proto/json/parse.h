/* Text to jansson's tree, guarded against documents that are small but costly. */
#ifndef SS_JSON_PARSE_H
#define SS_JSON_PARSE_H

#include <jansson.h>

#include "proto/base/array.h"

#define SS_MAX_JSON_DEPTH 32

/* Skips a byte-order mark, and reads the bare words NaN, Infinity and -Infinity, which rosbridge
 * and Python write, as the strings "nan", "inf" and "-inf". Every number becomes a real. Refuses
 * duplicate keys (SS_NOT_JSON), and more than `max_values` values or too deep a nesting
 * (SS_TOO_LARGE) before it allocates anything. Release the result with json_decref. */
ss_code ss_json_parse(const char *text, size_t size, size_t max_values, json_t **document,
                      ss_error *error);

#endif
