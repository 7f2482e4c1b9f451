/* The competitive factor that Fekete and Schmidt prove for SCANSEARCH. */
#ifndef SS_BOUND_H
#define SS_BOUND_H

#include "proto/model/settings.h"

/* The paper's a as a length: the smaller of `min_edge` and `min_corridor`; 0 without `min_edge`. */
double ss_smallest_feature(const ss_settings *settings);

/* 0 where the paper gives none: for a > 1, and for tours that are open or not measured in L1. */
double ss_scansearch_bound(const ss_settings *settings);

#endif
