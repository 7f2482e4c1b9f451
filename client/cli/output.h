/* What the commands print and save. */
#ifndef SS_OUTPUT_H
#define SS_OUTPUT_H

#include <stdio.h>

#include "client/cli/link.h"

/* Writes a buffer to a file, or to standard output for NULL or "-", and frees it. */
ss_code ss_save(const char *path, ss_buffer *content, ss_error *error);

/* Prints one line of JSON. */
ss_code ss_print_json(const json_t *document);

/* Prints text from elsewhere with its control characters made harmless. */
void ss_print_text(FILE *out, const char *text);

/* The same to standard output, with a newline. */
void ss_print_line(const char *text);

ss_code ss_flush_output(ss_error *error);

/* A member that is a string, or else "". */
const char *ss_text_at(const json_t *object, const char *key);

/* To standard error; with `json`, as an object with `code` and `detail`. */
void ss_print_failure(ss_code code, const ss_error *error, bool json);

/* "52.5 (12 scans, travel 40.5)", with a newline. */
void ss_print_cost(ss_cost cost);

/* The session's page in the dashboard, with a newline. */
void ss_print_address(FILE *out, const ss_link *link, const char *id);

/* The lines that every report on a session has. */
void ss_print_reply(const ss_reply *reply);

/* The same at the end of a run: no step, and where to see the session if it outlives the client. */
void ss_print_ending(const ss_reply *state, const ss_link *link);

#endif
