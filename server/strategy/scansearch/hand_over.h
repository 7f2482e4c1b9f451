/* `auto` with SCANSEARCH's guarantee. docs/scansearch.md has the argument. */
#ifndef SS_HAND_OVER_H
#define SS_HAND_OVER_H

#include "server/strategy/strategy.h"

/* No step of `auto` takes the cost beyond this multiple of a proven lower bound. */
#define SS_HAND_OVER_FACTOR 8

/* Takes the step that `favourite` chooses, unless SCANSEARCH is defined for the situation and that
 * step would pass the factor. Then it takes SCANSEARCH's, with "hand_over." before its reason. */
ss_code ss_choose_guarded(const ss_strategy *favourite, const ss_situation *situation,
                          ss_goal *goal, ss_error *error);

/* That, with `auto` as the favourite. */
extern const ss_strategy ss_strategy_guarded_auto;

#endif
