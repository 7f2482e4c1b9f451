/* The case distinction of the paper's sections 6.4 to 6.7: where to go, and how far. */
#ifndef SS_CASES_H
#define SS_CASES_H

#include "server/strategy/scansearch/round.h"

/* Plans a round from `from`, which ss_connect accepts. The robot drives `driven` to get there
 * without a scan, and that counts towards every distance being large. */
ss_round ss_plan_round(const ss_survey *survey, ss_extension extension, ss_point from,
                       double driven);

/* Whether the round ends short of its extension and passes nothing that a scan could show. */
bool ss_round_is_idle(const ss_survey *survey, const ss_round *round);

/* After the scan at the end of the move: line creation, or whether the south is closed. `next` is
 * where the clockwise exploration goes on. */
ss_outcome ss_judge_arrival(const ss_survey *survey, const ss_round *round, ss_point next);

#endif
