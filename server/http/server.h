/* The HTTP server's life. One thread does all network traffic; whatever plans or stores runs on the
 * workers while its connection is suspended. These functions belong to the main thread. */
#ifndef SS_SERVER_H
#define SS_SERVER_H

#include <pthread.h>

#include "server/runtime/options.h"
#include "server/store/store.h"

#define SS_TICK_NANOSECONDS 100000000

typedef struct ss_server ss_server;

/* Reads the tokens and takes the address. Destroy the server even after a failure. The options,
 * and the store, must outlive it. */
ss_code ss_server_create(const ss_options *options, ss_server **server, ss_error *error);
ss_code ss_server_start(ss_server *server, ss_store *store, ss_error *error);

const char *ss_server_url(const ss_server *server);

/* Call once a tick: it feeds streams and long polls, enforces deadlines and writes the log. */
void ss_server_tick(ss_server *server);

/* Reads the token file again. */
void ss_server_reload(ss_server *server);

/* Answers what was accepted, ends the streams, and frees everything. */
void ss_server_destroy(ss_server *server);

#endif
