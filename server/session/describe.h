/* A session as the API shows it. */
#ifndef SS_DESCRIBE_H
#define SS_DESCRIBE_H

#include "server/session/session.h"

/* The planner's summary, except that a stop shows at once. */
ss_summary ss_session_summary(const ss_session *session);

/* The figures, with the member's step unless that is NULL. */
ss_code ss_describe_reply(ss_buffer *out, const ss_session *session, const ss_member *member,
                          bool with_overlap);

/* Everything: settings, figures and robots. */
ss_code ss_describe_state(ss_buffer *out, const ss_session *session);

/* A row of the list of sessions, from a log's first and last entries. */
void ss_describe_row(ss_buffer *out, const ss_entry *first, const ss_entry *last);

#endif
