/* A daemon of the client's own, for when none is named. It keeps its sessions in memory. */
#ifndef SS_PRIVATE_DAEMON_H
#define SS_PRIVATE_DAEMON_H

#include <stdio.h>
#include <sys/types.h>

#include "proto/base/error.h"

/* Zeroed, it is not running. */
typedef struct {
    pid_t pid;
    FILE *output, *log;
    char url[128];
} ss_private_daemon;

/* Takes the scansearchd beside this program, or else the one on the PATH. Stop it even after a
 * failure. */
ss_code ss_private_daemon_start(ss_private_daemon *daemon, ss_error *error);

/* If it did not end well, copies the end of its log to standard error. */
void ss_private_daemon_stop(ss_private_daemon *daemon);

#endif
