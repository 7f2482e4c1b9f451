/* Steps outside the published cases. Their reasons begin with "safety_net.". */
#ifndef SS_SAFETY_NET_H
#define SS_SAFETY_NET_H

#include "server/strategy/scansearch/next_extension.h"

/* Sends the robot along `road` to scan at `point`, unless that is known to be in vain or out of
 * reach: then the goal's path stays empty. `road` may be empty. */
ss_code ss_send_robot(const ss_survey *survey, ss_point point, const ss_points *road,
                      ss_goal *goal);

/* A step that is sure to get on with `next`, or else the nearest frontier. */
ss_code ss_safety_net(const ss_situation *situation, const ss_survey *survey, const ss_next *next,
                      ss_goal *goal, ss_error *error);

#endif
