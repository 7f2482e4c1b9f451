#include "server/strategy/scansearch/turns.h"

#include "server/strategy/scansearch/next_extension.h"

/* Distances along an extension, from its corner. */
typedef struct {
    double low, high;
} span;

typedef SS_ARRAY(span) spans;

static span span_of(ss_point origin, ss_point axis, ss_segment line) {
    double a = ss_ahead(origin, axis, line.a), b = ss_ahead(origin, axis, line.b);
    return (span){ss_min(a, b), ss_max(a, b)};
}

static int compare_spans(const void *a, const void *b) {
    double first = ((const span *)a)->low, second = ((const span *)b)->low;
    return (first > second) - (first < second);
}

/* What the known walls take from `room` on the last `depth` before the extension. */
static ss_code list_narrowings(const ss_survey *survey, ss_extension next, double depth, span room,
                               spans *narrowings) {
    double tolerance = survey->tolerance;
    for (size_t i = 0; i < survey->map->walls.count; i++) {
        const ss_wall *wall = &survey->map->walls.items[i];
        span across = span_of(next.corner, next.along, wall->line);
        span forward = span_of(next.corner, next.west, wall->line);
        if (!wall->merged && across.high > room.low && across.low < room.high &&
            forward.high > tolerance - depth && forward.low < -tolerance) {
            SS_TRY(SS_PUSH(narrowings, across));
        }
    }
    SS_SORT(narrowings, compare_spans);
    return SS_PUSH(narrowings, (span){room.high, room.high});
}

/* The clockwise first interval of `base`, at least a_k wide, from which no known wall bars an
 * axis-parallel move to the extension. */
static ss_code center_in_corridor(const ss_survey *survey, ss_segment base, ss_extension next,
                                  ss_lead lead, ss_move *turn) {
    double depth = ss_ahead(base.a, next.west, next.corner);
    span room = span_of(next.corner, next.along, base);
    room.low = ss_max(room.low, 0);
    room.high = ss_min(room.high, ss_segment_length(ss_survey_extent(survey, next, SS_KIND_WALL)));
    double narrowest = survey->corridor - survey->tolerance;
    if (depth <= survey->tolerance || room.high - room.low < narrowest) {
        return SS_OK;
    }
    spans narrowings = {0};
    ss_code code = list_narrowings(survey, next, depth, room, &narrowings);
    for (size_t i = 0; code == SS_OK && i < narrowings.count; i++) {
        span taken = narrowings.items[i];
        if (taken.low - room.low >= narrowest) {
            ss_point on_extension =
                ss_step_from(next.corner, next.along, (room.low + taken.low) / 2);
            ss_point center = ss_level_with(base.a, next.along, on_extension);
            if (ss_boundary_is_clear(&survey->map->boundary, center, on_extension, SS_KIND_WALL)) {
                *turn = (ss_move){center, SS_MOVE_CENTER, lead};
                break;
            }
        }
        room.low = ss_max(room.low, taken.high);
    }
    SS_FREE(&narrowings);
    return code;
}

/* A corridor that leads on to the west is centered in from north to south, unless the robot is in
 * it already; one that leads north or south, along the last leg. */
static ss_code center_ahead_or_aside(const ss_survey *survey, const ss_round *round,
                                     ss_extension next, ss_lead lead, ss_move *turn) {
    ss_point end = round->last_leg.b;
    if (ss_dot(next.west, round->extension.west) == 0) {
        return center_in_corridor(survey, round->last_leg, next, lead, turn);
    }
    if (!ss_same(next.west, round->extension.west) ||
        ss_survey_sees(survey, end, ss_level_with(end, next.west, next.corner))) {
        return SS_OK;
    }
    double reach = ss_distance(round->first_leg.a, end);
    ss_segment across = {ss_survey_run(survey, end, next.along, reach, SS_KIND_ANY),
                         ss_survey_run(survey, end, ss_opposite(next.along), reach, SS_KIND_ANY)};
    return center_in_corridor(survey, across, next, lead, turn);
}

/* Lemma 7: the move has not passed the extension, and the optimum may have turned earlier. */
static ss_code adjust_early_turn(const ss_survey *survey, const ss_round *round, ss_extension next,
                                 ss_move *turn) {
    return center_ahead_or_aside(survey, round, next, SS_LEAD_EARLY_TURN, turn);
}

/* Lemma 8: a non-visible region has turned out to be a corridor. */
static ss_code adjust_corridor_turn(const ss_survey *survey, const ss_round *round,
                                    ss_extension next, ss_move *turn) {
    double southward = ss_dot(next.west, ss_left_of(round->extension.west));
    if (southward == 0 || (southward < 0 && round->outcome == SS_OUTCOME_NEGATIVE)) {
        return SS_OK;
    }
    return center_in_corridor(survey, round->last_leg, next, SS_LEAD_CORRIDOR_TURN, turn);
}

/* Lemma 9: the south is closed, so the corridor lies to the west or to the north. */
static ss_code adjust_closed_turn(const ss_survey *survey, const ss_round *round, ss_extension next,
                                  ss_move *turn) {
    return center_ahead_or_aside(survey, round, next, SS_LEAD_CLOSED_TURN, turn);
}

ss_code ss_adjust_turn(const ss_survey *survey, const ss_round *round, ss_extension next,
                       ss_move *turn) {
    *turn = (ss_move){0};
    switch (round->outcome) {
    case SS_OUTCOME_EXACT:
    case SS_OUTCOME_SHORT:
        return round->name == SS_CASE_A_OVERSHOOT ? SS_OK
                                                  : adjust_early_turn(survey, round, next, turn);
    case SS_OUTCOME_CLOSED_SOUTH:
        return adjust_closed_turn(survey, round, next, turn);
    default:
        return adjust_corridor_turn(survey, round, next, turn);
    }
}
