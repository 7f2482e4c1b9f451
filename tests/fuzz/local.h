/* The service without a network: requests go straight to the route table, on this thread. */
#ifndef SS_TEST_LOCAL_H
#define SS_TEST_LOCAL_H

#include "server/http/request.h"

/* Aborts, which both libcheck and libFuzzer report. */
#define REQUIRE(condition) ((condition) ? (void)0 : broken(__FILE__, __LINE__, #condition))
_Noreturn void broken(const char *file, int line, const char *condition);

typedef struct {
    ss_options options;
    ss_service service;
    char id[SS_SESSION_ID_SIZE]; /* of the session last created or imported */
    ss_buffer answer;
    ss_error error; /* of the last refusal */
} local_service;

/* `store` is as for --store. */
local_service *local_open(const char *store);
void local_close(local_service *self);

/* Returns the status. An @ in the path stands for the session; ?robot=ID is the only query. */
unsigned local_call(local_service *self, const char *method, const char *path, ss_span body);

/* Replaces `log` by the session's, or by nothing if there is no session. */
void local_export(local_service *self, ss_buffer *log);

/* Drops every session from memory, as a restart does. */
void local_forget(local_service *self);

/* Whatever the service answers, it is never a 5xx, and a refusal leaves the log as it was. */
unsigned local_checked_call(local_service *self, const char *method, const char *path,
                            ss_span body);

/* The session can be drawn, and is the same after a restart and after export and import. */
void local_check_session(local_service *self);

#endif
