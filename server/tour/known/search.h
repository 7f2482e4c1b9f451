/* Chooses and orders the stops of a known-plan tour. */
#ifndef SS_KNOWN_SEARCH_H
#define SS_KNOWN_SEARCH_H

#include "server/tour/known/shortlist.h"

/* Fills the empty routes from a catalogue that holds only the starts. No makespan is below `bound`.
 * `is_complete` tells whether the routes see everything. */
ss_code ss_search_known_tour(ss_tour_search *search, double bound, bool *is_complete);

#endif
