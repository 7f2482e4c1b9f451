/* Growable text. A zeroed buffer is empty. A failed allocation is remembered, and every later write
 * is skipped, so check once at the end with ss_buffer_status. */
#ifndef SS_JSON_BUFFER_H
#define SS_JSON_BUFFER_H

#include "proto/base/array.h"

typedef struct {
    char *items; /* ends in a NUL once anything was written */
    size_t count, capacity;
    bool failed;
} ss_buffer;

void ss_buffer_append(ss_buffer *buffer, const char *bytes, size_t size);
void ss_buffer_add(ss_buffer *buffer, const char *string);
void ss_buffer_format(ss_buffer *buffer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* A finite number in few digits that read back as the same double: 0.1, not 0.10000000000000001. */
void ss_buffer_number(ss_buffer *buffer, double number);

/* Keeps the first `count` bytes. */
void ss_buffer_truncate(ss_buffer *buffer, size_t count);

static inline ss_code ss_buffer_status(const ss_buffer *buffer) {
    return buffer->failed ? SS_NO_MEMORY : SS_OK;
}

void ss_buffer_free(ss_buffer *buffer);

#endif
