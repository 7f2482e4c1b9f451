/* Reorders the stops of long routes. Ruin and recreate works in one neighbourhood at a time, and
 * cannot change the way in which a route takes the loops of a building. */
#ifndef SS_REORDER_H
#define SS_REORDER_H

#include "server/tour/tour_state.h"

/* Spends up to about `effort` on the routes that are long enough. None gets longer. */
ss_code ss_tour_reorder(ss_tour_state *state, uint64_t effort);

#endif
