/* A session is its log. This is what the entries so far add up to; every change is one more entry,
 * applied by the same code whether it happens now or is replayed. No clock, no store, no locks. */
#ifndef SS_SESSION_H
#define SS_SESSION_H

#include "proto/json/entry.h"
#include "server/planner/planner.h"

typedef struct {
    ss_recruit recruit;
    size_t seq;
    ss_step step;     /* pending, or a wait */
    double step_time; /* when it was handed out */
    bool silent;      /* the step's lease ran out */
    bool left;
    SS_ARRAY(size_t) answers; /* for each earlier seq, the index of the entry that answered it */
    ss_points route;          /* as driven; ends where the robot last reported */
    ss_points scan_points;
    ss_points obstacles;
} ss_member;

typedef struct {
    char id[SS_SESSION_ID_SIZE];
    ss_setup setup;
    double created, updated;
    ss_planner *planner;
    SS_ARRAY(ss_member) members; /* numbered as in the planner */
    size_t length;               /* entries, the unsaved ones included */
    size_t log_size;             /* their bytes */
    size_t reports;
    bool stopped;
    bool unsettled; /* something changed since the waiting robots were last planned for */
    bool spoiled;   /* an entry failed halfway: destroy the session and replay its log */
    ss_buffer unsaved;
    size_t unsaved_count;
    ss_buffer reply; /* of the last entry that was recorded */
} ss_session;

/* A zeroed session is ready for its first entry. */
void ss_session_free(ss_session *session);

/* Applies a line of the session's own log. */
ss_code ss_session_replay(ss_session *session, const char *line, size_t size, ss_error *error);

/* Applies the entry and adds its line to `unsaved`. If the entry decides a step but has none, the
 * planner chooses it. May take parts out of the entry. */
ss_code ss_session_record(ss_session *session, ss_entry *entry, ss_error *error);

/* An entry to fill in and record. `robot` may be empty. */
ss_entry ss_session_next_entry(const ss_session *session, ss_entry_type type, const char *robot,
                               double now);

/* Records the entry and frees it. */
ss_code ss_session_note(ss_session *session, ss_entry entry, ss_error *error);

ss_code ss_session_join(ss_session *session, const ss_recruit *recruit, double now,
                        ss_error *error);

/* Records the creation, and a join for each robot. Takes the setup's contents. */
ss_code ss_session_begin(ss_session *session, const char *id, ss_setup *setup, double now,
                         ss_error *error);

/* Records what is due without anybody asking: leases that ran out, and work for waiting robots. */
ss_code ss_session_settle(ss_session *session, double now, ss_error *error);

/* An empty id stands for the first robot of a session that was created with one. */
ss_code ss_session_find_robot(const ss_session *session, const char *id, size_t *robot,
                              ss_error *error);

/* Refuses a robot that has left. */
ss_code ss_member_check_present(const ss_member *member, ss_error *error);

/* Whether the first entries, which are written together, are all there. */
static inline bool ss_session_is_whole(const ss_session *session) {
    return session->length > session->setup.robots.count;
}

static inline bool ss_member_is_waiting(const ss_member *member) {
    return !member->left && member->step.action == SS_ACTION_WAIT;
}

#endif
