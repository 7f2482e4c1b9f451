/* Line numbers are those of the paper's pseudocode. */
#include "server/strategy/scansearch/cases.h"

#include "server/strategy/scansearch/next_extension.h"

typedef struct {
    const ss_survey *survey;
    ss_connection way;
    ss_point west;
    ss_point aside; /* along the extension, towards its corner */
    double e;       /* the length of the straight connection */
    double driven;
    ss_round round;
} planning;

static bool is_large(const planning *plan, double distance, double threshold) {
    return plan->driven + distance > threshold;
}

static double two_r_plus_one(const planning *plan, double r) {
    return 2 * r + plan->survey->unit;
}

/* The first point of `line`, ends aside, at which it comes to face an unseen side. With `north`,
 * only sides on that hand count. */
static bool find_first_region(const ss_survey *survey, ss_segment line, const ss_point *north,
                              ss_point *first) {
    double tolerance = survey->tolerance, least = INFINITY;
    for (size_t i = 0; i < survey->unseen.count; i++) {
        ss_extension side = survey->unseen.items[i];
        ss_point crossing;
        if (ss_ahead(line.a, side.west, side.corner) > tolerance &&
            ss_ahead(side.corner, side.west, line.b) > tolerance &&
            (north == NULL || ss_dot(side.along, *north) < 0) &&
            ss_survey_crossing(survey, side, line, &crossing) &&
            ss_distance(line.a, crossing) < least) {
            least = ss_distance(line.a, crossing);
            *first = crossing;
        }
    }
    return isfinite(least);
}

/* Sets the legs of a move to `end`: first along the extension, then west. */
static void lay_legs(planning *plan, ss_point end) {
    ss_point from = plan->way.from, turn = ss_level_with(from, plan->aside, end);
    plan->round.first_leg = (ss_segment){from, turn};
    plan->round.last_leg = (ss_segment){turn, end};
}

static void move_to(planning *plan, ss_case name, ss_point end) {
    plan->round.name = name;
    lay_legs(plan, end);
}

/* Case distinction 6. */
static void note_overshoot(planning *plan, ss_point end, bool blocked) {
    bool crosses =
        ss_ahead(plan->round.extension.corner, plan->west, end) >= -plan->survey->tolerance;
    plan->round.outcome = !crosses  ? SS_OUTCOME_SHORT
                          : blocked ? SS_OUTCOME_BLOCKED
                                    : SS_OUTCOME_BEYOND;
    plan->round.phase = SS_PHASE_FIRST_LEG;
    lay_legs(plan, end);
}

static void overshoot(planning *plan, ss_case name, ss_point heading, double distance) {
    ss_point end = ss_survey_run(plan->survey, plan->way.from, heading, distance, SS_KIND_ANY);
    plan->round.name = name;
    note_overshoot(plan, end,
                   ss_distance(plan->way.from, end) < distance - plan->survey->tolerance);
}

/* Lines 3 to 23. */
static void case_a_interval(planning *plan) {
    const ss_survey *survey = plan->survey;
    ss_point north = ss_opposite(ss_left_of(plan->west)), perpendicular = {0};
    if (!find_first_region(survey, (ss_segment){plan->way.from, plan->way.to}, &north,
                           &perpendicular)) {
        move_to(plan, SS_CASE_A_DIRECT, plan->way.to);
        return;
    }
    double d = ss_distance(plan->way.from, perpendicular);
    if (is_large(plan, d, two_r_plus_one(plan, survey->a))) {
        move_to(plan, SS_CASE_A_CORNER, perpendicular);
    } else {
        overshoot(plan, SS_CASE_A_OVERSHOOT, plan->west,
                  two_r_plus_one(plan, ss_max(d, survey->a)));
    }
}

/* Lines 24 to 31. */
static void case_a_extension(planning *plan) {
    overshoot(plan, SS_CASE_A_EXTENSION, plan->west, two_r_plus_one(plan, plan->e));
}

/* p_E: the first corner of the boundary that keeps the robot from turning level with `end`. */
static bool find_bend(const planning *plan, ss_point end, ss_point *bend) {
    const ss_survey *survey = plan->survey;
    ss_point from = plan->way.from;
    ss_point inward =
        ss_scale(ss_left_of(ss_direction(from, end)), ss_cross(plan->west, plan->aside));
    double tolerance = survey->tolerance, planned = ss_ahead(from, plan->aside, end);
    *bend = ss_survey_run(survey, from, plan->aside, planned, SS_KIND_ANY);
    double lowest = ss_ahead(from, plan->aside, *bend);
    for (size_t i = 0; i < 2 * survey->map->walls.count; i++) {
        const ss_wall *wall = &survey->map->walls.items[i / 2];
        ss_point corner = i % 2 == 0 ? wall->line.a : wall->line.b;
        double x = ss_ahead(from, plan->west, corner), y = ss_ahead(from, plan->aside, corner);
        /* The sight-blocking corner touches the connection too, but its walls lie across it. */
        if (x > tolerance && y > tolerance && y <= lowest && !wall->merged &&
            ss_ahead(from, inward, corner) >= -tolerance &&
            ss_ahead(from, inward, ss_between(wall->line.a, wall->line.b, 0.5)) > 0 &&
            (y < lowest || x > ss_ahead(from, plan->west, *bend))) {
            lowest = y;
            *bend = corner;
        }
    }
    return lowest > tolerance && lowest < planned - tolerance;
}

/* Case distinction 10: covers `distance` along the straight connection on two axis-parallel legs.
 */
static void overshoot_on_two_legs(planning *plan, ss_case name, double distance) {
    const ss_survey *survey = plan->survey;
    ss_point from = plan->way.from, heading = ss_direction(from, plan->way.to), bend;
    overshoot(plan, name, heading, distance);
    plan->round.via = SS_VIA_TURN;
    if (!find_bend(plan, plan->round.last_leg.b, &bend)) {
        return;
    }
    /* Lines 53 to 63: past p_E to the straight connection; if that is beyond the extension, on. */
    plan->round.via = SS_VIA_CORNER;
    ss_point turn = ss_level_with(from, plan->aside, bend);
    double aside = ss_distance(from, turn);
    double length = aside * ss_dot(heading, plan->west) / ss_dot(heading, plan->aside);
    if (length >= ss_ahead(from, plan->west, plan->way.to) - survey->tolerance) {
        length = sqrt(distance * distance - aside * aside);
    }
    ss_point end = ss_survey_run(survey, turn, plan->west, length, SS_KIND_WALL);
    note_overshoot(plan, end, ss_distance(turn, end) < length - survey->tolerance);
}

/* Goes to a far reference point, and overshoots a near one. */
static void head_for(planning *plan, ss_point reference, ss_case far, ss_case near) {
    double r = ss_distance(plan->way.from, reference);
    if (is_large(plan, r, two_r_plus_one(plan, plan->survey->a))) {
        move_to(plan, far, reference);
    } else {
        overshoot_on_two_legs(plan, near, two_r_plus_one(plan, r));
    }
}

/* Lines 34 to 65: the reference point is the sight-blocking corner, at b_i. */
static void case_b_alpha(planning *plan) {
    head_for(plan, plan->way.blocker, SS_CASE_ALPHA_CORNER, SS_CASE_ALPHA_OVERSHOOT);
}

/* Lines 66 to 89: it is where the first non-visible region's extension crosses, at m_i. */
static void case_b_beta(planning *plan, ss_point crossing) {
    head_for(plan, crossing, SS_CASE_BETA_REGION, SS_CASE_BETA_OVERSHOOT);
}

/* Line 33. */
static void case_b_interval(planning *plan) {
    ss_point crossing = {0};
    if (find_first_region(plan->survey, (ss_segment){plan->way.from, plan->way.blocker}, NULL,
                          &crossing)) {
        case_b_beta(plan, crossing);
    } else {
        case_b_alpha(plan);
    }
}

/* Lines 90 to 102. */
static void case_b_extension(planning *plan) {
    const ss_survey *survey = plan->survey;
    ss_point bend;
    if (!find_bend(plan, plan->round.extension.corner, &bend)) {
        bend = plan->round.extension.corner;
    }
    if (ss_distance(plan->way.from, bend) > 2 * survey->a + 3 * survey->unit) {
        overshoot_on_two_legs(plan, SS_CASE_B_OVERSHOOT, two_r_plus_one(plan, plan->e));
        return;
    }
    bool passes_blocker = ss_ahead(plan->way.to, plan->aside, bend) > 0;
    move_to(plan, SS_CASE_B_NEAR,
            passes_blocker ? ss_level_with(plan->way.to, plan->aside, bend) : plan->way.to);
    plan->round.phase = SS_PHASE_ARRIVED;
}

/* Lines 103 and on: for a > 1 the moves are the same, but walked in strides of a. */
static void case_long_edges(planning *plan, bool interval) {
    double distance = interval ? plan->e : two_r_plus_one(plan, plan->e);
    if (plan->way.axis_parallel) {
        overshoot(plan, interval ? SS_CASE_LONG_A_INTERVAL : SS_CASE_LONG_A_EXTENSION, plan->west,
                  distance);
    } else {
        overshoot_on_two_legs(plan, interval ? SS_CASE_LONG_B_INTERVAL : SS_CASE_LONG_B_EXTENSION,
                              distance);
    }
    if (interval) {
        plan->round.outcome = SS_OUTCOME_EXACT;
    }
    plan->round.phase = SS_PHASE_STRIDE;
}

ss_round ss_plan_round(const ss_survey *survey, ss_extension extension, ss_point from,
                       double driven) {
    planning plan = {
        .survey = survey,
        .way = ss_connect(survey, extension, from),
        .west = extension.west,
        .aside = ss_opposite(extension.along),
        .driven = driven,
        .round = {.extension = extension},
    };
    plan.e = ss_distance(from, plan.way.to);
    /* Case distinctions 1 and 2. */
    bool case_a = plan.way.axis_parallel;
    bool interval = driven + plan.e >= (case_a ? 2 : 1) * survey->a + survey->unit;
    double depth = ss_ahead(from, extension.west, extension.corner);
    if (depth < (case_a ? -survey->tolerance : survey->tolerance)) {
        move_to(&plan, SS_CASE_PASSED, plan.way.to);
    } else if (survey->a > survey->unit) {
        case_long_edges(&plan, interval);
    } else if (case_a) {
        (interval ? case_a_interval : case_a_extension)(&plan);
    } else {
        (interval ? case_b_interval : case_b_extension)(&plan);
    }
    return plan.round;
}

bool ss_round_is_idle(const ss_survey *survey, const ss_round *round) {
    ss_segment move = {round->first_leg.a, round->last_leg.b};
    if (ss_ahead(move.b, round->extension.west, round->extension.corner) <= survey->tolerance ||
        ss_near(move.a, move.b, survey->tolerance) || !ss_survey_sees(survey, move.a, move.b)) {
        return false;
    }
    for (size_t i = 0; i < survey->unseen.count; i++) {
        ss_extension side = survey->unseen.items[i];
        ss_point crossing;
        if (ss_ahead(move.a, side.west, side.corner) > survey->tolerance &&
            ss_survey_crossing(survey, side, move, &crossing)) {
            return false;
        }
    }
    return true;
}

/* The wall that a ray just west of the line meets; -1 if it meets an open edge. */
static int wall_across(const ss_outline_map *map, ss_point from, ss_point way, int west_side) {
    int id = ss_boundary_cast_side(&map->boundary, from, way, 2 * ss_box_extent(map->box),
                                   west_side, SS_KIND_ANY)
                 .id;
    return id >= 0 && map->boundary.segments.items[id].kind == SS_KIND_WALL
               ? map->boundary.segments.items[id].tag
               : -1;
}

/* Case distinction 7: is all boundary visible beyond the line through `point`? */
static bool line_creation_is_positive(const ss_outline_map *map, ss_point point, ss_point west) {
    ss_point south = ss_left_of(west);
    int wall = wall_across(map, point, south, -1);
    int last = wall_across(map, point, ss_opposite(south), 1);
    for (size_t i = 0; i < map->walls.count && wall >= 0 && map->walls.items[wall].whole; i++) {
        if (wall == last) {
            return true;
        }
        wall = map->walls.items[wall].previous;
    }
    return false;
}

/* Case distinction 8: does the clockwise exploration go on anywhere but south of the last leg? */
static bool is_closed_south(const ss_survey *survey, const ss_round *round, ss_point next) {
    ss_point west = round->extension.west, start = round->last_leg.a;
    return ss_ahead(start, ss_left_of(west), next) < -survey->tolerance ||
           ss_ahead(start, west, next) < -survey->tolerance;
}

ss_outcome ss_judge_arrival(const ss_survey *survey, const ss_round *round, ss_point next) {
    if (round->outcome == SS_OUTCOME_BEYOND) {
        return line_creation_is_positive(survey->map, round->last_leg.b, round->extension.west)
                   ? SS_OUTCOME_POSITIVE
                   : SS_OUTCOME_NEGATIVE;
    }
    if (round->outcome == SS_OUTCOME_BLOCKED && round->via != SS_VIA_NOTHING) {
        return is_closed_south(survey, round, next) ? SS_OUTCOME_CLOSED_SOUTH
                                                    : SS_OUTCOME_OPEN_SOUTH;
    }
    return round->outcome;
}
