/* Where to scan a side that has been seen only in part or in pieces, and that has no extension. */
#ifndef SS_WHOLE_SIDE_H
#define SS_WHOLE_SIDE_H

#include "server/strategy/scansearch/survey.h"

/* Bisects the leg on the map for a point that has the wall in view. */
bool ss_find_side_from_leg(const ss_survey *survey, int wall, ss_segment leg, ss_point *point);

/* The first point that has the wall in view on the shortest way to it. */
ss_code ss_find_side_from_robot(const ss_survey *survey, int wall, ss_point *point);

#endif
