/* Where the robot may drive, and what its reports say about that. */
#ifndef SS_GRID_DRIVING_H
#define SS_GRID_DRIVING_H

#include "server/map/grid/grid.h"

#define SS_MAX_EXITS 4

/* Whether the robot may stand in every cell on the way. */
bool ss_grid_is_drivable(const ss_grid *grid, ss_point from, ss_point to);

/* The cells where a robot at `point` can join the standing layer: its own if it may stand there,
 * or else the nearest of each region that a short straight drive reaches without getting nearer to
 * anything. Returns their number. */
int ss_grid_find_exits(const ss_grid *grid, ss_point point, ss_spot exits[SS_MAX_EXITS]);

void ss_grid_mark_driven(ss_grid *grid, ss_point from, ss_point to);

ss_code ss_grid_mark_obstacle(ss_grid *grid, ss_point position, ss_point at);

/* For a second look that found nothing: the way past an obstacle that was reported only once is
 * open for another try. */
ss_code ss_grid_lift_lone_obstacles(ss_grid *grid, ss_point position);

#endif
