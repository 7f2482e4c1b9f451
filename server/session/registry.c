#include "server/session/registry.h"

#include <stdio.h>
#include <string.h>
#include <sys/random.h>

#include "server/runtime/clock.h"

#define REPLAY_BATCH 128
#define MAX_RACES 8

void ss_registry_free(ss_registry *registry) {
    ss_cache_trim(&registry->cache, 0, INFINITY);
}

bool ss_is_session_id(const char *text) {
    size_t digits = strspn(text, "0123456789abcdef");
    return digits == SS_SESSION_ID_SIZE - 1 && text[digits] == '\0';
}

ss_code ss_new_session_id(char id[SS_SESSION_ID_SIZE], ss_error *error) {
    unsigned long long bits[2];
    if (getentropy(bits, sizeof bits) != 0) {
        return ss_fail(error, SS_INTERNAL, NULL, "The system gives no random numbers.");
    }
    (void)snprintf(id, SS_SESSION_ID_SIZE, "%016llx%016llx", bits[0], bits[1]);
    return SS_OK;
}

ss_code ss_no_such_session(ss_error *error) {
    return ss_fail(error, SS_NOT_FOUND, NULL,
                   "There is no such session. GET /v1/sessions lists those that exist.");
}

static ss_code explain_missing(ss_code code, ss_error *error) {
    return code == SS_NOT_FOUND ? ss_no_such_session(error) : code;
}

ss_code ss_registry_find(ss_registry *registry, const char *id, ss_log_number *log,
                         ss_error *error) {
    return explain_missing(registry->store->find(registry->store, id, NULL, log, error), error);
}

static ss_code replay_lines(ss_session *session, ss_span lines, ss_error *error) {
    ss_error cause = {0};
    for (ss_span line; ss_span_next_line(&lines, &line);) {
        ss_code code = ss_session_replay(session, line.bytes, line.size, &cause);
        if (code == SS_NO_MEMORY) {
            return code;
        }
        if (code != SS_OK) {
            return ss_fail(error, SS_INTERNAL, NULL,
                           "Entry %zu of this session's stored log cannot be replayed: %.300s The "
                           "log can still be exported.",
                           session->length, cause.detail);
        }
    }
    return SS_OK;
}

ss_code ss_registry_replay(ss_registry *registry, ss_log_number log, size_t length,
                           ss_session *session, ss_error *error) {
    ss_buffer lines = {0};
    ss_code code = SS_OK;
    for (bool more = true; more && code == SS_OK && session->length < length;) {
        size_t from = session->length;
        size_t limit = length - from < REPLAY_BATCH ? length - from : REPLAY_BATCH;
        ss_buffer_truncate(&lines, 0);
        code = registry->store->read(registry->store, log, from, limit, &lines, error);
        if (code == SS_OK) {
            code = replay_lines(session, ss_span_of(&lines), error);
        }
        more = session->length == from + limit;
    }
    ss_buffer_free(&lines);
    if (code == SS_OK && session->length == 0) {
        return ss_fail(error, SS_INTERNAL, NULL, "This session's stored log is empty. Delete it.");
    }
    return explain_missing(code, error);
}

static void mark_saved(ss_session *session) {
    ss_buffer_free(&session->unsaved);
    session->unsaved_count = 0;
}

ss_code ss_registry_add(ss_registry *registry, ss_resident *resident, const char *key,
                        ss_error *error) {
    ss_store *store = registry->store;
    ss_session *session = &resident->session;
    size_t count = 0;
    SS_TRY(store->count(store, &count, error));
    if (count >= registry->limits.sessions) {
        return ss_fail(error, SS_TOO_MANY_SESSIONS, NULL,
                       "The store holds %zu sessions, the limit. Delete some, or raise "
                       "--max-sessions.",
                       count);
    }
    SS_TRY(store->create(store, session->id, key, ss_span_of(&session->unsaved), &resident->log,
                         error));
    mark_saved(session);
    return SS_OK;
}

void ss_registry_keep(ss_registry *registry, ss_resident *resident) {
    if (resident->session.spoiled || resident->session.unsaved_count > 0 || resident->log == 0) {
        ss_resident_destroy(resident);
        return;
    }
    ss_cache_put(&registry->cache, resident, ss_steady_time());
    ss_cache_trim(&registry->cache, registry->limits.cached, -INFINITY);
}

/* One try at a visit. */
typedef struct {
    ss_registry *registry;
    ss_resident *resident;
    bool outdated; /* the store holds something else than the resident assumed: try again */
} attempt;

static ss_code save(attempt *self, ss_error *error) {
    ss_store *store = self->registry->store;
    ss_session *session = &self->resident->session;
    if (session->unsaved_count == 0) {
        return SS_OK;
    }
    ss_code code =
        store->append(store, self->resident->log, session->length - session->unsaved_count,
                      ss_span_of(&session->unsaved), error);
    self->outdated = code == SS_CONFLICT || code == SS_NOT_FOUND;
    if (code == SS_OK) {
        mark_saved(session);
    }
    return code;
}

static ss_code catch_up(attempt *self, ss_error *error) {
    ss_resident *resident = self->resident;
    ss_code code =
        ss_registry_replay(self->registry, resident->log, SIZE_MAX, &resident->session, error);
    /* The id may have been deleted and imported again. */
    self->outdated = code == SS_NOT_FOUND;
    /* With a shared store every visit catches up, so one that was cut short can be continued. */
    bool resumable = code == SS_STORE_UNAVAILABLE && self->registry->store->shared &&
                     resident->session.length > 0;
    resident->session.spoiled = code != SS_OK && !resumable;
    return code;
}

static ss_code work_on(attempt *self, ss_session_work work, void *context, ss_error *error) {
    SS_TRY(ss_session_settle(&self->resident->session, ss_wall_time(), error));
    SS_TRY(save(self, error));
    SS_TRY(work(self->resident, context, error));
    return save(self, error);
}

static ss_code try_visit(attempt *self, const char *id, ss_session_work work, void *context,
                         ss_error *error) {
    ss_store *store = self->registry->store;
    ss_resident *resident = self->resident;
    bool fresh = resident->log == 0;
    if (fresh) {
        SS_TRY(ss_registry_find(self->registry, id, &resident->log, error));
        SS_TRY(catch_up(self, error));
    }
    /* Only a fleet races often enough to be worth a lock. */
    bool reserved = store->shared && resident->session.members.count > 1;
    if (reserved) {
        store->reserve(store, resident->log, true);
    }
    ss_code code = reserved || (store->shared && !fresh) ? catch_up(self, error) : SS_OK;
    if (code == SS_OK) {
        code = work_on(self, work, context, error);
    }
    if (reserved) {
        store->reserve(store, resident->log, false);
    }
    return code;
}

ss_code ss_registry_visit(ss_registry *registry, const char *id, ss_session_work work,
                          void *context, ss_error *error) {
    for (int races = 0; races < MAX_RACES; races++) {
        attempt self = {registry, ss_cache_take(&registry->cache, id), false};
        if (self.resident == NULL && (self.resident = calloc(1, sizeof *self.resident)) == NULL) {
            return SS_NO_MEMORY;
        }
        ss_code code = try_visit(&self, id, work, context, error);
        ss_registry_keep(registry, self.resident);
        if (!self.outdated) {
            return code;
        }
    }
    return ss_fail(error, SS_BUSY, NULL,
                   "Other daemons keep changing this session. Send the same request again.");
}

ss_code ss_registry_delete(ss_registry *registry, const char *id, ss_error *error) {
    ss_log_number log = 0;
    ss_resident_destroy(ss_cache_take(&registry->cache, id));
    SS_TRY(ss_registry_find(registry, id, &log, error));
    return explain_missing(registry->store->remove(registry->store, log, error), error);
}
