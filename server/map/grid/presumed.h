/* Guesses where walls run on unseen: behind a shadow, beyond the range, or between grazing beams.
 * The guesses steer where scans are taken. They never close an opening, nor bar a path. */
#ifndef SS_PRESUMED_H
#define SS_PRESUMED_H

#include "server/map/grid/beams.h"

/* Marks the continuation of each straight run of returns. The scan has been added already. */
void ss_grid_presume_walls(ss_grid *grid, const ss_fan *fan);

#endif
