/* The listening socket. */
#ifndef SS_LISTENER_H
#define SS_LISTENER_H

#include "server/runtime/options.h"

#define SS_HOST_SIZE 256

typedef struct {
    int socket;
    char url[SS_HOST_SIZE + 32];
} ss_listener;

/* Refuses an address beyond loopback unless there are tokens, or strangers are allowed. */
ss_code ss_listener_open(const ss_options *options, ss_listener *listener, ss_error *error);

/* Splits HOST[:PORT], and takes an IPv6 address out of its brackets. Returns the port's text,
 * which may be empty, or NULL if the whole is malformed. */
const char *ss_split_authority(const char *authority, char host[SS_HOST_SIZE]);

#endif
