/* What a long command shows while it runs. */
#ifndef SS_CLI_PROGRESS_H
#define SS_CLI_PROGRESS_H

#include "client/cli/link.h"

/* A line on standard error that each call overwrites, if that is a terminal. */
void ss_progress_show(const char *format, ...) __attribute__((format(printf, 1, 2)));
void ss_progress_clear(void);

typedef struct {
    const ss_link *link;
    double pace;
    bool invited; /* to the dashboard */
} ss_watcher;

ss_code ss_watcher_begin(ss_watcher *watcher, const ss_arguments *arguments, const ss_link *link,
                         ss_error *error);

/* Shows the session's latest reply, and pauses for --pace. False if that was interrupted. */
bool ss_watcher_show(ss_watcher *watcher, const ss_remote *session);

#endif
