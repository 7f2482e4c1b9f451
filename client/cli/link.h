/* The connection to a daemon, over libcurl. It is made at the first request. */
#ifndef SS_LINK_H
#define SS_LINK_H

#include <curl/curl.h>

#include "client/cli/options.h"
#include "client/cli/private_daemon.h"
#include "client/sim/transport.h"

/* Takes a successful answer as it arrives. False ends the request. */
typedef struct {
    bool (*take)(void *context, const char *bytes, size_t size);
    void *context;
} ss_sink;

typedef struct {
    ss_transport transport;
    ss_buffer url;           /* without a slash at its end */
    ss_buffer authorization; /* the header, or empty */
    const char *ca_file;
    bool is_private;
    bool may_retry; /* not before the first answer, so that a wrong address fails at once */
    bool retrying;
    ss_sink sink; /* with one, an answer may take for ever */
    CURL *curl;
    ss_private_daemon daemon;
} ss_link;

/* Without a URL in the options or the environment, it leads to a private daemon if
 * `may_be_private`, and else to the default address. `link` starts zeroed, and is to be closed even
 * after a failure. */
ss_code ss_link_open(ss_link *link, const ss_arguments *arguments, bool may_be_private,
                     ss_error *error);

void ss_link_close(ss_link *link);

#endif
