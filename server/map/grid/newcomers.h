/* Things that have appeared on seen floor: a person, another robot, a door that was shut. While one
 * of them plugs a gap, the openings behind it must still count. */
#ifndef SS_NEWCOMERS_H
#define SS_NEWCOMERS_H

#include "server/map/grid/beams.h"

/* Call before the scan is added. */
ss_code ss_grid_note_newcomers(ss_grid *grid, const ss_fan *fan);

/* The nearest cell of the layer in front of the newcomer (`side` -1) or behind it (+1), on the
 * line of sight that found it. */
bool ss_newcomer_side(const ss_grid *grid, ss_newcomer newcomer, int side, ss_layer layer,
                      ss_spot *spot);

#endif
