/* The three turn adjustments of the paper's section 6.2: the robot takes a corridor by its center,
 * because it cannot know where the optimum turns. */
#ifndef SS_TURNS_H
#define SS_TURNS_H

#include "server/strategy/scansearch/round.h"

/* Finds the center of the corridor that leads from the searched round to the `next` extension.
 * `turn` gets the lead SS_LEAD_NONE if the round's case calls for no adjustment, or there is no
 * such corridor. Walls that later scans show narrow the corridor, and so move its center. */
ss_code ss_adjust_turn(const ss_survey *survey, const ss_round *round, ss_extension next,
                       ss_move *turn);

#endif
