/* What every reply about a session has, and the problem document that a refusal has instead.
 * Readers ignore fields that they do not know, since a later daemon may add some. */
#ifndef SS_JSON_REPLY_H
#define SS_JSON_REPLY_H

#include "proto/json/field.h"
#include "proto/json/write.h"
#include "proto/model/step.h"

#define SS_SESSION_ID_SIZE 33

typedef struct {
    char id[SS_SESSION_ID_SIZE]; /* only in a session's state; else empty */
    ss_status status;
    ss_cost cost;
    double makespan;
    double lower_bound;       /* 0: none */
    double competitive_bound; /* only in a session's state; 0: none */
    bool has_overlap;         /* only in the reply to a scan */
    double overlap;
    ss_progress progress;
    bool has_next;
    size_t seq;
    ss_step next;
} ss_reply;

/* Names on the wire, indexed by their enums. Each list ends in NULL. */
extern const char *const ss_status_names[];
extern const char *const ss_action_names[];

ss_code ss_reply_read(ss_field field, ss_reply *reply);

/* Writes into an object that the caller has begun and will end. */
void ss_reply_write_members(ss_buffer *out, const ss_reply *reply);

void ss_reply_free(ss_reply *reply);

ss_code ss_step_read(ss_field field, size_t *seq, ss_step *step);
void ss_step_write(ss_buffer *out, const char *key, size_t seq, const ss_step *step);

ss_code ss_cost_read(ss_field field, ss_cost *cost);
void ss_cost_write(ss_buffer *out, const char *key, ss_cost cost);

/* The HTTP status that goes with a failure's code. */
unsigned ss_problem_status(ss_code code);

/* RFC 9457. An unknown `code` is read as SS_INTERNAL. */
ss_code ss_problem_read(ss_field field, ss_error *problem);
void ss_problem_write(ss_buffer *out, const ss_error *problem);

#endif
