#include "proto/json/buffer.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Makes room for `size` more bytes and the NUL. */
static bool make_room(ss_buffer *buffer, size_t size) {
    size_t needed = buffer->count + size + 1;
    buffer->failed = buffer->failed || SS_RESERVE(buffer, needed < 512 ? 512 : needed) != SS_OK;
    return !buffer->failed;
}

void ss_buffer_append(ss_buffer *buffer, const char *bytes, size_t size) {
    if (make_room(buffer, size)) {
        if (size > 0) {
            memcpy(buffer->items + buffer->count, bytes, size);
        }
        buffer->count += size;
        buffer->items[buffer->count] = '\0';
    }
}

void ss_buffer_add(ss_buffer *buffer, const char *string) {
    ss_buffer_append(buffer, string, strlen(string));
}

void ss_buffer_format(ss_buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    buffer->failed = buffer->failed || size < 0;
    if (make_room(buffer, (size_t)size)) {
        va_start(arguments, format);
        (void)vsnprintf(buffer->items + buffer->count, (size_t)size + 1, format, arguments);
        va_end(arguments);
        buffer->count += (size_t)size;
    }
}

static void add_millionths(ss_buffer *buffer, bool negative, uint64_t millionths) {
    char digits[32];
    char *end = digits + sizeof digits;
    char *first = end;
    int decimals = 6;
    for (; decimals > 0 && millionths % 10 == 0; decimals--) {
        millionths /= 10;
    }
    for (; millionths > 0 || decimals >= 0; millionths /= 10) {
        *--first = (char)('0' + millionths % 10);
        if (--decimals == 0) {
            *--first = '.';
        }
    }
    if (negative) {
        *--first = '-';
    }
    ss_buffer_append(buffer, first, (size_t)(end - first));
}

void ss_buffer_number(ss_buffer *buffer, double number) {
    /* Most coordinates have few decimals. Dividing two exact integers rounds as strtod does, so
     * this test proves the round trip at a fraction of printf's cost. */
    double size = fabs(number);
    if (size < 1e9) {
        uint64_t millionths = (uint64_t)llrint(size * 1e6);
        if ((double)millionths / 1e6 == size) {
            add_millionths(buffer, number < 0, millionths);
            return;
        }
    }
    char digits[32];
    (void)snprintf(digits, sizeof digits, "%.17g", number);
    ss_buffer_add(buffer, digits);
}

void ss_buffer_truncate(ss_buffer *buffer, size_t count) {
    if (count < buffer->count) {
        buffer->count = count;
        buffer->items[count] = '\0';
    }
}

void ss_buffer_free(ss_buffer *buffer) {
    SS_FREE(buffer);
    buffer->failed = false;
}
