#include "server/strategy/scansearch/round.h"

#include <stdio.h>

void ss_name_step(const ss_round *round, ss_move move, ss_step *step) {
    static const char *const cases[SS_CASE_COUNT] = {
        [SS_CASE_A_CORNER] = "A.interval.corner",
        [SS_CASE_A_OVERSHOOT] = "A.interval.overshoot",
        [SS_CASE_A_DIRECT] = "A.interval.direct",
        [SS_CASE_A_EXTENSION] = "A.extension",
        [SS_CASE_ALPHA_CORNER] = "B.interval.alpha.corner",
        [SS_CASE_ALPHA_OVERSHOOT] = "B.interval.alpha.overshoot",
        [SS_CASE_BETA_REGION] = "B.interval.beta.region",
        [SS_CASE_BETA_OVERSHOOT] = "B.interval.beta.overshoot",
        [SS_CASE_B_NEAR] = "B.extension.near",
        [SS_CASE_B_OVERSHOOT] = "B.extension.overshoot",
        [SS_CASE_LONG_A_INTERVAL] = "long.A.interval",
        [SS_CASE_LONG_A_EXTENSION] = "long.A.extension",
        [SS_CASE_LONG_B_INTERVAL] = "long.B.interval",
        [SS_CASE_LONG_B_EXTENSION] = "long.B.extension",
        [SS_CASE_PASSED] = "passed",
    };
    static const char *const vias[SS_VIA_COUNT] = {
        [SS_VIA_NOTHING] = "", [SS_VIA_TURN] = ".via_turn", [SS_VIA_CORNER] = ".via_corner"};
    static const char *const outcomes[SS_OUTCOME_COUNT] = {
        [SS_OUTCOME_EXACT] = "",
        [SS_OUTCOME_SHORT] = ".short",
        [SS_OUTCOME_BLOCKED] = ".blocked",
        [SS_OUTCOME_BEYOND] = ".beyond",
        [SS_OUTCOME_OPEN_SOUTH] = ".open_south",
        [SS_OUTCOME_CLOSED_SOUTH] = ".closed_south",
        [SS_OUTCOME_NEGATIVE] = ".negative",
        [SS_OUTCOME_POSITIVE] = ".positive",
    };
    static const char *const moves[] = {
        [SS_MOVE_RUN] = "run",       [SS_MOVE_TURN] = "turn",
        [SS_MOVE_BACK] = "back",     [SS_MOVE_UNIT_STEP] = "unit_step",
        [SS_MOVE_SEARCH] = "search", [SS_MOVE_CENTER] = "center",
        [SS_MOVE_STRIDE] = "stride",
    };
    static const char *const leads[] = {
        [SS_LEAD_NONE] = "",
        [SS_LEAD_APPROACH] = "/approach",
        [SS_LEAD_EARLY_TURN] = "/early_turn",
        [SS_LEAD_CORRIDOR_TURN] = "/corridor_turn",
        [SS_LEAD_CLOSED_TURN] = "/closed_turn",
    };
    (void)snprintf(step->reason, sizeof step->reason, "%s%s%s/%s%s", cases[round->name],
                   vias[round->via], outcomes[round->outcome], moves[move.kind], leads[move.lead]);
}
