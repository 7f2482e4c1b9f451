/* Non-visible regions: the sides that a robot with continuous vision would have seen whole from a
 * leg. There is one for each unseen side whose extension crosses the leg. */
#ifndef SS_REGIONS_H
#define SS_REGIONS_H

#include "server/strategy/scansearch/next_extension.h"
#include "server/strategy/scansearch/round.h"

/* The next scan of the binary search on one of the round's legs (section 6.1). False once all that
 * lies before the next corridor is visible. */
bool ss_search_leg(const ss_survey *survey, const ss_round *round, ss_segment leg,
                   const ss_next *next, ss_move *move);

/* For a > 1: the next multiple of a along the leg that faces an unseen side, or else its end if
 * that does. */
bool ss_stride_along(const ss_survey *survey, ss_segment leg, ss_point *stop);

/* Appends the mouth of each non-visible region on the leg. */
ss_code ss_list_regions(const ss_survey *survey, ss_segment leg, ss_segments *mouths);

#endif
