/* A round is one pass through the paper's case distinction: a move towards the next extension, and
 * the searches that follow it. */
#ifndef SS_ROUND_H
#define SS_ROUND_H

#include "server/strategy/scansearch/survey.h"

typedef enum {
    SS_CASE_A_CORNER,
    SS_CASE_A_OVERSHOOT,
    SS_CASE_A_DIRECT,
    SS_CASE_A_EXTENSION,
    SS_CASE_ALPHA_CORNER,
    SS_CASE_ALPHA_OVERSHOOT,
    SS_CASE_BETA_REGION,
    SS_CASE_BETA_OVERSHOOT,
    SS_CASE_B_NEAR,
    SS_CASE_B_OVERSHOOT,
    SS_CASE_LONG_A_INTERVAL,
    SS_CASE_LONG_A_EXTENSION,
    SS_CASE_LONG_B_INTERVAL,
    SS_CASE_LONG_B_EXTENSION,
    SS_CASE_PASSED,
    SS_CASE_COUNT,
} ss_case;

/* How a move along the straight connection is split into two axis-parallel legs. */
typedef enum {
    SS_VIA_NOTHING,
    SS_VIA_TURN,   /* p_cor, p_m or p_e */
    SS_VIA_CORNER, /* p_E */
    SS_VIA_COUNT,
} ss_via;

typedef enum {
    SS_OUTCOME_EXACT,   /* the move ends on its reference point */
    SS_OUTCOME_SHORT,   /* it overshoots that point, but not the extension */
    SS_OUTCOME_BLOCKED, /* (i) the boundary stops it beyond the extension */
    SS_OUTCOME_BEYOND,  /* (ii) it covers the planned distance */
    /* What the scan at its end makes of the last two. */
    SS_OUTCOME_OPEN_SOUTH,
    SS_OUTCOME_CLOSED_SOUTH,
    SS_OUTCOME_NEGATIVE,
    SS_OUTCOME_POSITIVE,
    SS_OUTCOME_COUNT,
} ss_outcome;

typedef enum {
    SS_PHASE_OVER,
    SS_PHASE_FIRST_LEG,
    SS_PHASE_AT_TURN,
    SS_PHASE_ARRIVED,
    SS_PHASE_SEARCH,
    SS_PHASE_STRIDE,
    SS_PHASE_COUNT,
} ss_phase;

typedef struct {
    ss_case name;
    ss_via via;
    ss_outcome outcome;
    ss_phase phase;
    ss_extension extension;
    ss_segment first_leg; /* parallel to the extension; a point in case A */
    ss_segment last_leg;  /* westward */
} ss_round;

typedef enum {
    SS_MOVE_RUN,
    SS_MOVE_TURN,
    SS_MOVE_BACK,
    SS_MOVE_UNIT_STEP,
    SS_MOVE_SEARCH,
    SS_MOVE_CENTER,
    SS_MOVE_STRIDE,
} ss_move_kind;

/* How the robot comes to the point that a round is planned from. */
typedef enum {
    SS_LEAD_NONE,
    SS_LEAD_APPROACH,
    SS_LEAD_EARLY_TURN,
    SS_LEAD_CORRIDOR_TURN,
    SS_LEAD_CLOSED_TURN,
} ss_lead;

/* The next scan point. */
typedef struct {
    ss_point point;
    ss_move_kind kind;
    ss_lead lead;
} ss_move;

/* Writes CASE[.VIA][.OUTCOME]/MOVE[/LEAD] as the step's reason. */
void ss_name_step(const ss_round *round, ss_move move, ss_step *step);

#endif
