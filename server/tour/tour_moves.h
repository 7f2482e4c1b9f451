/* The moves of the covering tour search. Those that take a `level` charge extra for what a robot
 * spends beyond it, which steers work to the robots that have time. */
#ifndef SS_TOUR_MOVES_H
#define SS_TOUR_MOVES_H

#include "server/tour/tour_state.h"

/* Removes up to `count` stops around the visit: the nearest ones, or a run of its route. */
void ss_tour_ruin(ss_tour_state *state, size_t visit, size_t count);

/* Adds a stop that sees an unseen target; some target must be unseen. */
void ss_tour_cover_one(ss_tour_state *state, double level);

/* Drops the stops that see nothing alone, the dearest first. */
void ss_tour_drop_redundant(ss_tour_state *state);

/* Swaps the stop for the cheapest viewpoint that sees what it sees alone. Like the next two, it
 * tells whether it changed anything. */
bool ss_tour_reseat(ss_tour_state *state, size_t visit);

/* 2-opt: the best reversal of a run that begins or ends at the gap, if it shortens the route. */
bool ss_tour_uncross(ss_tour_state *state, size_t gap);

/* Or-opt: moves up to `count` stops from the visit on to the best other gap of any route, if that
 * costs less than `allowance` more. */
bool ss_tour_move_run(ss_tour_state *state, size_t visit, size_t count, double level,
                      double allowance);

#endif
