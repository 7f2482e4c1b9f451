/* What can be asked of the sessions. Each command writes its JSON answer to `out`. */
#ifndef SS_COMMANDS_H
#define SS_COMMANDS_H

#include "server/session/registry.h"

/* Takes the setup's contents. If `key`, which may be NULL, made a session before, answers as it did
 * then, and puts that session's id into `id`. */
ss_code ss_command_create(ss_registry *registry, char id[SS_SESSION_ID_SIZE], const char *key,
                          ss_setup *setup, ss_buffer *out, ss_error *error);

/* Checks an exported log by replaying it. An empty `id` becomes the log's own. */
ss_code ss_command_import(ss_registry *registry, char id[SS_SESSION_ID_SIZE], ss_span log,
                          ss_buffer *out, ss_error *error);

/* The newest `limit` sessions with numbers below `before`. */
ss_code ss_command_list(ss_registry *registry, ss_log_number before, size_t limit, ss_buffer *out,
                        ss_error *error);

ss_code ss_command_state(ss_registry *registry, const char *id, ss_buffer *out, ss_error *error);

/* A repeated report gets the reply that it got before. */
ss_code ss_command_report(ss_registry *registry, const char *id, const ss_report *report,
                          ss_buffer *out, ss_error *error);

ss_code ss_command_join(ss_registry *registry, const char *id, const ss_recruit *recruit,
                        ss_buffer *out, ss_error *error);

/* Asking twice changes nothing more. Both answer with the session's state. */
ss_code ss_command_leave(ss_registry *registry, const char *id, const char *robot, ss_buffer *out,
                         ss_error *error);
ss_code ss_command_stop(ss_registry *registry, const char *id, ss_buffer *out, ss_error *error);

#endif
