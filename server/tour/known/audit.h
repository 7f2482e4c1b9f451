/* Seen walls do not imply seen floor: an audit plays a tour's scans into an empty map. */
#ifndef SS_AUDIT_H
#define SS_AUDIT_H

#include "server/tour/known/shortlist.h"

/* Replaces `missed` by points of the floor that the routes leave unseen, at least one in each
 * unseen patch that is thicker than the slack. */
ss_code ss_audit_floor(ss_tour_search *search, ss_points *missed, ss_error *error);

#endif
