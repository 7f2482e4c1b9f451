/* How a fleet divides the work. Most of it is still hidden, so shares of the visible part would
 * not last. The robots keep away from each other instead, and so each has a region to itself. */
#ifndef SS_CROWDING_H
#define SS_CROWDING_H

#include "server/strategy/errand.h"

/* Adds to the delay of each viewpoint, the more the nearer it is to where other robots are bound.
 */
void ss_shun_other_robots(ss_errand *errand);

/* Whether another robot could finish its scan and the whole route before the asking robot had
 * taken the route's first scan. */
bool ss_is_sooner_done_by_others(ss_errand *errand, const ss_ints *route);

#endif
