/* SCANSEARCH (Fekete and Schmidt): goes on with the round in hand, or begins the next one. */
#include "server/strategy/scansearch/cases.h"
#include "server/strategy/scansearch/clockwise.h"
#include "server/strategy/scansearch/premises.h"
#include "server/strategy/scansearch/regions.h"
#include "server/strategy/scansearch/turns.h"

enum {
    MAX_IDLE_ROUNDS = 64,
};

typedef struct {
    const ss_survey *survey;
    const ss_next *next;
    ss_round round;
    ss_points road; /* from the robot to where the round begins */
    ss_move move;
    bool decided;
} decision;

static void decide(decision *step, ss_point point, ss_move_kind kind, ss_phase then) {
    step->move.point = point;
    step->move.kind = kind;
    step->round.phase = then;
    step->decided = true;
}

static bool search(decision *step, ss_segment leg) {
    ss_move probe;
    if (ss_search_leg(step->survey, &step->round, leg, step->next, &probe)) {
        decide(step, probe.point, probe.kind, step->round.phase);
    }
    return step->decided;
}

static bool sees_last_leg(const decision *step) {
    return ss_survey_sees(step->survey, step->round.last_leg.a, step->round.last_leg.b);
}

/* A leg that was planned into the unknown ends where the scan at the turn has shown a wall. */
static void shorten_last_leg(decision *step) {
    ss_round *round = &step->round;
    if (!sees_last_leg(step)) {
        round->last_leg.b = ss_survey_run(step->survey, round->last_leg.a, round->extension.west,
                                          ss_segment_length(round->last_leg), SS_KIND_ANY);
        round->outcome = round->outcome == SS_OUTCOME_BEYOND ? SS_OUTCOME_BLOCKED : round->outcome;
    }
}

static void judge_arrival(decision *step) {
    ss_point end_of_chain = step->survey->map->walls.items[step->next->wall].line.a;
    step->round.outcome = ss_judge_arrival(step->survey, &step->round, end_of_chain);
    step->round.phase = SS_PHASE_SEARCH;
}

/* An earlier scan from the end of the move stands in for a new one. */
static void run_last_leg(decision *step) {
    shorten_last_leg(step);
    if (ss_survey_has_scanned(step->survey, step->round.last_leg.b)) {
        judge_arrival(step);
        (void)search(step, step->round.last_leg);
    } else {
        decide(step, step->round.last_leg.b, SS_MOVE_RUN, SS_PHASE_ARRIVED);
    }
}

/* The robot stops at the turn only to search the first leg, or to see the last one. */
static void start_move(decision *step) {
    const ss_round *round = &step->round;
    ss_move probe;
    if ((ss_search_leg(step->survey, round, round->first_leg, step->next, &probe) ||
         !sees_last_leg(step)) &&
        !ss_survey_has_scanned(step->survey, round->last_leg.a)) {
        decide(step, round->last_leg.a, SS_MOVE_TURN, SS_PHASE_AT_TURN);
    } else {
        run_last_leg(step);
    }
}

/* Lines 37 to 39. Once the extension's side is whole, nothing is left to run for. */
static void leave_turn(decision *step) {
    if (!search(step, step->round.first_leg) &&
        ss_survey_is_unseen(step->survey, step->round.extension)) {
        run_last_leg(step);
    }
}

/* For a > 1. The legs shrink as they are walked. The robot keeps to them while the next extension
 * lies ahead on them; otherwise it has found a corridor, and uses it. */
static void stride(decision *step) {
    const ss_survey *survey = step->survey;
    ss_round *round = &step->round;
    ss_point stop;
    if (!step->next->has_extension ||
        !(ss_same_extension(step->next->extension, round->extension, survey->tolerance) ||
          ss_survey_crossing(survey, step->next->extension, round->last_leg, &stop))) {
        return;
    }
    if (ss_stride_along(survey, round->first_leg, &stop)) {
        round->first_leg.a = stop;
        decide(step, stop, SS_MOVE_STRIDE, SS_PHASE_STRIDE);
        return;
    }
    round->first_leg.a = round->first_leg.b;
    if (!sees_last_leg(step) && !ss_survey_has_scanned(survey, round->last_leg.a)) {
        decide(step, round->last_leg.a, SS_MOVE_TURN, SS_PHASE_STRIDE);
        return;
    }
    shorten_last_leg(step);
    if (ss_stride_along(survey, round->last_leg, &stop)) {
        round->last_leg.a = stop;
        decide(step, stop, SS_MOVE_STRIDE, SS_PHASE_STRIDE);
    }
}

/* Searches the round's non-visible regions, then centers in the corridor that leads on. */
static ss_code search_and_turn(decision *step) {
    const ss_survey *survey = step->survey;
    if (search(step, step->round.last_leg) || !step->next->has_extension) {
        return SS_OK;
    }
    ss_move turn;
    SS_TRY(ss_adjust_turn(survey, &step->round, step->next->extension, &turn));
    if (turn.lead == SS_LEAD_NONE) {
        return SS_OK;
    }
    if (ss_connect(survey, step->next->extension, turn.point).axis_parallel) {
        step->move.lead = turn.lead;
        SS_TRY(SS_PUSH(&step->road, survey->robot));
        return SS_PUSH(&step->road, turn.point);
    }
    if (!ss_survey_has_scanned(survey, turn.point)) {
        step->move = turn;
        step->decided = true;
    }
    return SS_OK;
}

static ss_code continue_round(decision *step) {
    switch (step->round.phase) {
    case SS_PHASE_AT_TURN:
        leave_turn(step);
        return SS_OK;
    case SS_PHASE_ARRIVED:
        judge_arrival(step);
        return search_and_turn(step);
    case SS_PHASE_SEARCH:
        return search_and_turn(step);
    case SS_PHASE_STRIDE:
        stride(step);
        return SS_OK;
    default:
        return SS_OK;
    }
}

/* A round that could show nothing is driven without a scan, as part of the way to the next. */
static ss_code plan_round(decision *step) {
    const ss_survey *survey = step->survey;
    ss_points *road = &step->road;
    for (int i = 0;; i++) {
        step->round = ss_plan_round(survey, step->next->extension, road->items[road->count - 1],
                                    ss_path_length(SS_METRIC_L1, road));
        if (i == MAX_IDLE_ROUNDS || !ss_round_is_idle(survey, &step->round)) {
            return SS_OK;
        }
        SS_TRY(SS_PUSH(road, step->round.last_leg.b));
    }
}

static ss_code begin_round(decision *step) {
    if (step->road.count == 0) {
        SS_TRY(ss_approach(step->survey, step->next->extension, &step->road));
    }
    if (step->road.count == 0) {
        return SS_OK;
    }
    SS_TRY(plan_round(step));
    const ss_round *round = &step->round;
    if (step->move.lead == SS_LEAD_NONE && step->road.count > 1) {
        step->move.lead = SS_LEAD_APPROACH;
    }
    if (round->phase == SS_PHASE_FIRST_LEG) {
        start_move(step);
    } else if (round->phase == SS_PHASE_STRIDE) {
        stride(step);
    }
    if (!step->decided) {
        decide(step, round->last_leg.b, round->name == SS_CASE_PASSED ? SS_MOVE_BACK : SS_MOVE_RUN,
               round->phase == SS_PHASE_ARRIVED ? SS_PHASE_ARRIVED : SS_PHASE_OVER);
    }
    return SS_OK;
}

static ss_code show_step(const decision *step, ss_step *shown) {
    ss_name_step(&step->round, step->move, shown);
    shown->has_extension = true;
    shown->extension = ss_survey_extent(step->survey, step->round.extension, SS_KIND_ANY);
    SS_TRY(ss_list_regions(step->survey, step->round.first_leg, &shown->non_visible));
    return ss_list_regions(step->survey, step->round.last_leg, &shown->non_visible);
}

static ss_code find_step(decision *step, ss_step *found) {
    SS_TRY(continue_round(step));
    if (!step->decided && step->next->has_extension) {
        SS_TRY(begin_round(step));
    }
    if (step->decided) {
        SS_TRY(ss_send_robot(step->survey, step->move.point, &step->road, found));
    }
    return found->path.count > 0 ? show_step(step, found) : SS_OK;
}

static ss_code follow_cases(const ss_survey *survey, const ss_next *next, ss_round *round,
                            ss_step *found) {
    decision step = {.survey = survey, .next = next, .round = *round};
    ss_code code = find_step(&step, found);
    *round = step.round;
    SS_FREE(&step.road);
    return code;
}

static ss_code choose(const ss_situation *situation, ss_goal *goal, ss_error *error) {
    return ss_explore_clockwise(situation, follow_cases, goal, error);
}

static ss_code check_settings(const ss_settings *settings, ss_error *error) {
    SS_TRY(ss_check_point_robot(settings, "scansearch", error));
    if (!(settings->min_edge > 0)) {
        return ss_fail(error, SS_INVALID_SETTING, "/min_edge",
                       "The strategy \"scansearch\" sizes its steps by the shortest edge. Give "
                       "\"min_edge\", a lower bound on its length, or use \"auto\".");
    }
    return SS_OK;
}

const ss_strategy ss_strategy_scansearch = {
    .check_settings = check_settings, .check_scan = ss_check_premises, .choose = choose};
