/* How reports change the cells. */
#ifndef SS_EVIDENCE_H
#define SS_EVIDENCE_H

#include "server/map/grid/beams.h"

/* The share of the scan's returns that lie on walls of the map. */
double ss_grid_overlap(const ss_grid *grid, const ss_fan *fan);

ss_code ss_grid_add_fan(ss_grid *grid, const ss_fan *fan);

#endif
