/* Keeps `min_overlap` for outline scans, as far as the unseen walls can be foretold. */
#ifndef SS_OVERLAP_H
#define SS_OVERLAP_H

#include "server/strategy/strategy.h"

/* If a scan at `point` is expected to fall short, moves it to a near place that sees less that is
 * new, and returns true. That place is a straight drive from the old one. */
bool ss_hold_back(const ss_situation *situation, ss_point *point);

#endif
