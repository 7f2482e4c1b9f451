/* All sessions: the store holds them, and the cache spares replaying them. Whatever returns SS_OK
 * is in the store; whatever is refused has changed nothing. Calls about one session must not
 * overlap within a process. */
#ifndef SS_REGISTRY_H
#define SS_REGISTRY_H

#include "server/session/cache.h"

typedef struct {
    size_t sessions;
    size_t reports;  /* scans and blocked reports of one session */
    size_t log_size; /* bytes of one session's log */
    size_t cached;   /* sessions in memory */
} ss_session_limits;

typedef struct {
    ss_store *store;
    ss_session_limits limits;
    ss_cache cache;
} ss_registry;

/* Frees the cache, and leaves the store open. */
void ss_registry_free(ss_registry *registry);

bool ss_is_session_id(const char *text);
ss_code ss_new_session_id(char id[SS_SESSION_ID_SIZE], ss_error *error);
ss_code ss_no_such_session(ss_error *error);

ss_code ss_registry_find(ss_registry *registry, const char *id, ss_log_number *log,
                         ss_error *error);

/* May record entries. It runs again if another daemon wrote first, so it must start afresh. */
typedef ss_code (*ss_session_work)(ss_resident *resident, void *context, ss_error *error);

/* Brings the session up to date and settles it, does the work, and saves what that recorded. */
ss_code ss_registry_visit(ss_registry *registry, const char *id, ss_session_work work,
                          void *context, ss_error *error);

/* Replays a log into a session of the caller's until it has `length` entries, or the log ends. */
ss_code ss_registry_replay(ss_registry *registry, ss_log_number log, size_t length,
                           ss_session *session, ss_error *error);

/* Puts a session whose whole log is unsaved into the store. `key` may be NULL. */
ss_code ss_registry_add(ss_registry *registry, ss_resident *resident, const char *key,
                        ss_error *error);

/* Hands a session to the cache, or destroys it if it is not as the store has it. */
void ss_registry_keep(ss_registry *registry, ss_resident *resident);

ss_code ss_registry_delete(ss_registry *registry, const char *id, ss_error *error);

#endif
