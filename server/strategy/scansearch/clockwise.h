/* What GREEDY-ONLINE and SCANSEARCH share: both follow the boundary clockwise, and differ in the
 * rule by which they deal with the next extension. */
#ifndef SS_CLOCKWISE_H
#define SS_CLOCKWISE_H

#include "server/strategy/scansearch/next_extension.h"
#include "server/strategy/scansearch/round.h"

/* Fills the step, or leaves its path empty if it has none. `round` lasts from step to step. */
typedef ss_code (*ss_rule)(const ss_survey *survey, const ss_next *next, ss_round *round,
                           ss_step *step);

/* Chooses by the rule. Where that has no step, the reason begins with "safety_net.". */
ss_code ss_explore_clockwise(const ss_situation *situation, ss_rule rule, ss_goal *goal,
                             ss_error *error);

/* Sends the robot along `road` to scan at `point`, unless that is known to be in vain or out of
 * reach: then the step's path stays empty. `road` may be empty. */
ss_code ss_send_robot(const ss_survey *survey, ss_point point, const ss_points *road,
                      ss_step *step);

#endif
