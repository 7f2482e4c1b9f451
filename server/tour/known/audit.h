/* Seen walls do not imply seen floor: an audit plays a tour's scans into an empty map. */
#ifndef SS_AUDIT_H
#define SS_AUDIT_H

#include "server/tour/known/shortlist.h"

typedef struct {
    /* At least one point in each unseen patch of floor, unless it is thinner than the slack. */
    ss_points missed;
    /* The map refused a stop's scan, as it may where sight lines graze details near the tolerance.
     * What that stop sees is in doubt, so it was withdrawn. */
    bool dropped_a_stop;
} ss_audit;

/* Replaces the contents of `audit`. */
ss_code ss_audit_routes(ss_tour_search *search, ss_audit *audit);

#endif
