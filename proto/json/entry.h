/* One line of a session's log: something that happened, and what the planner decided upon it.
 * A log is one `create` entry, a `join` for each of its robots, and then anything but `create`. */
#ifndef SS_JSON_ENTRY_H
#define SS_JSON_ENTRY_H

#include "proto/json/reply.h"
#include "proto/json/report.h"

#define SS_LOG_VERSION 1

typedef enum {
    SS_ENTRY_CREATE,
    SS_ENTRY_JOIN,
    SS_ENTRY_SCAN,
    SS_ENTRY_BLOCKED,
    SS_ENTRY_ASSIGN, /* a waiting robot got a step */
    SS_ENTRY_EXPIRE, /* a robot's lease ran out */
    SS_ENTRY_LEAVE,
    SS_ENTRY_STOP,
} ss_entry_type;

typedef struct {
    size_t index; /* the line's number, from 0 */
    ss_entry_type type;
    double time;                      /* seconds since 1970 */
    char session[SS_SESSION_ID_SIZE]; /* create */
    ss_setup setup;                   /* create */
    char robot[SS_ROBOT_ID_SIZE];     /* all but create and stop */
    ss_point start;                   /* join */
    ss_report report;                 /* scan and blocked */
    ss_reply reply;                   /* all but create; has a step if the entry decides one */
    ss_doubles memo;                  /* the strategy's notes, if the entry decides a step */
} ss_entry;

/* Indexed by ss_entry_type; ends in NULL. */
extern const char *const ss_entry_type_names[];

static inline bool ss_entry_has_report(ss_entry_type type) {
    return type == SS_ENTRY_SCAN || type == SS_ENTRY_BLOCKED;
}

static inline bool ss_entry_has_robot(ss_entry_type type) {
    return type != SS_ENTRY_CREATE && type != SS_ENTRY_STOP;
}

static inline bool ss_entry_decides(ss_entry_type type) {
    return ss_entry_has_report(type) || type == SS_ENTRY_JOIN || type == SS_ENTRY_ASSIGN;
}

/* Parses one line. */
ss_code ss_entry_parse(const char *line, size_t size, ss_entry *entry, ss_error *error);

/* Writes one line with its newline. `reply` is the reply's JSON, and stands for entry->reply. */
void ss_entry_write(ss_buffer *out, const ss_entry *entry, const ss_buffer *reply);

/* These look into a line that ss_entry_write wrote, without parsing it. The report and the memo
 * come last, so the line's head, closed by a brace, is the entry without them. */
size_t ss_entry_head_size(const char *line, size_t size);
const char *ss_entry_find_reply(const char *line, size_t size, size_t *reply_size);

void ss_entry_free(ss_entry *entry);

#endif
