/* The daemon's flags. Each can also be set in the environment, as SCANSEARCHD_MAX_BODY for
 * --max-body; the flag wins. */
#ifndef SS_OPTIONS_H
#define SS_OPTIONS_H

#include <stdio.h>

#include "proto/base/array.h"

/* Texts point into the arguments or the environment, and are NULL if not given. */
typedef struct {
    const char *listen;
    const char *store;
    const char *token_file;
    bool allow_anonymous;
    const char *allow_origin, *allow_host; /* lists, separated by commas */
    const char *tls_cert, *tls_key;
    size_t workers;
    size_t max_body, max_log, max_connections, max_queue, max_sessions, max_scans, max_cached;
    size_t max_simulations;
    double request_timeout, idle_timeout, cache_timeout;
    bool quiet, help, version;
} ss_options;

ss_code ss_options_parse(int count, char *const *arguments, ss_options *options, ss_error *error);

void ss_options_print_help(FILE *stream);

#endif
