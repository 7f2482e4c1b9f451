/* Files as bytes and as text. */
#ifndef SS_INPUT_H
#define SS_INPUT_H

#include "proto/json/buffer.h"

/* "-" is standard input. Errors name the file. */
ss_code ss_file_read(const char *path, size_t limit, ss_buffer *bytes, ss_error *error);

/* Appends the bytes as UTF-8 with line feeds, plain spaces and plain minus signs. They may be
 * UTF-8, UTF-16 or UTF-32, marked or not, or Latin-1. */
ss_code ss_decode_text(const char *bytes, size_t size, ss_buffer *text, ss_error *error);

/* Both of the above. */
ss_code ss_file_read_text(const char *path, size_t limit, ss_buffer *text, ss_error *error);

/* Cuts the next line off `*rest`, without its line feed; NULL at the end. */
char *ss_take_line(char **rest);

/* Reads a finite decimal number after any blanks, and moves `*cursor` past it. */
bool ss_take_number(const char **cursor, double *value);

/* The line, counted from 1, on which `place` lies. */
size_t ss_line_of(const char *text, const char *place);

/* Puts "`context`: " before the explanation of a failure, and passes `code` on. */
ss_code ss_error_within(ss_error *error, ss_code code, const char *context);

#endif
