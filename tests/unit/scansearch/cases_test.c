/* Each case of the paper's section 6, in a small building whose shortest edge is taken as 1. With c
 * for the scan cost, the paper's a+1 is 1 + c here, and its 2r+1 is 2r + c. */
#include <stdio.h>

#include "tests/unit/client/plans.h"
#include "tests/unit/scansearch/trial.h"

typedef struct {
    const char *ring;
    ss_point start;
    double scan_cost;
} scene;

static trial play_scene(scene given) {
    char text[512];
    ck_assert_int_gt(snprintf(text, sizeof text, "POLYGON((%s))", given.ring), 0);
    ss_plan plan = plan_from(text);
    plan.start = given.start;
    trial run = trial_of(SS_STRATEGY_SCANSEARCH, given.scan_cost);
    run.settings.min_edge = 1;
    assert_completes(&run, &plan);
    ss_plan_free(&plan);
    return run;
}

#define HALL "0 0, 4 0, 4 1, 11 1, 11 17, 7 17, 7 18, 0 18"
#define STAIRS "0 0, 11 0, 11 1, 8 1, 8 2, 1 2, 1 3, 0 3"
#define NICHE "0 2, 3 2, 3 0, 5 0, 5 2, 8 2, 8 4, 5 4, 5 3, 0 3"
#define ALCOVE "0 2, 8 2, 8 0, 11 0, 11 16, 12 16, 12 19, 11 19, 11 18, 8 18, 8 19, 0 19"
#define OFFSET "0 2, 1 2, 1 0, 5 0, 5 2, 2 2, 2 3, 0 3"
#define SHORT_L "0 1, 1 1, 1 0, 2 0, 2 3, 0 3"

/* The points follow from the paper's rules, as each comment says. */
static const struct {
    scene given;
    size_t step;
    const char *reason;
    ss_point point;
} moves[] = {
    /* e = 7 is large, and no corner appears on the counterclockwise side. */
    {{"0 0, 2 0, 2 1, 1 1, 1 8, 0 8", {1, 8}, 4}, 1, "A.interval.direct/run", {1, 1}},
    /* d = 7 is more than 2a+1 = 6. */
    {{"0 2, 7 2, 7 0, 13 0, 13 6, 8 6, 8 4, 0 4", {0, 4}, 4}, 1, "A.interval.corner/run", {7, 4}},
    /* d = 2, so 2d+1 = 6; and d = 0.5 is less than a, so 2a+1 = 4. */
    {{STAIRS, {10, 0}, 2}, 1, "A.interval.overshoot.short/run", {4, 0}},
    {{STAIRS, {8.5, 0}, 2}, 1, "A.interval.overshoot.short/run", {4.5, 0}},
    /* d = 3, so 10; and d = 4, but there is no room for 12. */
    {{HALL, {10, 2}, 4}, 1, "A.interval.overshoot.beyond/run", {0, 2}},
    {{HALL, {11, 3}, 4}, 1, "A.interval.overshoot.blocked/run", {0, 3}},
    /* e = 1, so 2e+1 = 4. */
    {{"0 1, 1 1, 1 0, 9 0, 9 2, 0 2", {0, 2}, 2}, 1, "A.extension.beyond/run", {4, 2}},
    {{"0 0, 1 0, 1 1, 2 1, 2 2, 0 2", {1, 0}, 2}, 1, "A.extension.blocked/run", {1, 2}},
    /* The niche hides within x = 3 to 8, which is halved twice. */
    {{NICHE, {0, 2}, 2}, 2, "A.interval.overshoot.negative/search", {5.5, 2}},
    {{NICHE, {0, 2}, 2}, 3, "A.interval.overshoot.negative/search", {4.25, 2}},
    /* All is seen beyond x = 4, so back to the extension. */
    {{"0 1, 1 1, 1 0, 2 0, 2 1, 4 1, 4 3, 0 3", {0, 2}, 2}, 2, "A.extension.positive/back", {1, 2}},
    /* One step of c = 8 from the extension at x = 10. */
    {{"0 0, 13 0, 13 7, 10 7, 10 18, 1 18, 1 7, 0 7", {13, 4}, 8},
     2,
     "A.extension.blocked/unit_step",
     {2, 4}},
    /* b = 5.1 is more than 2a+1 = 4. */
    {{"0 0, 1 0, 1 1, 2 1, 2 8, 1 8, 1 2, 0 2", {2, 7}, 2},
     1,
     "B.interval.alpha.corner/run",
     {1, 2}},
    /* b = sqrt(26) to the corner (6, 4), so p_cor lies 5 / b * (2b + 4) along the first leg. */
    {{"0 4, 6 4, 6 0, 18 0, 18 4, 17 4, 17 5, 0 5", {1, 5}, 4},
     1,
     "B.interval.alpha.overshoot.via_turn.beyond/turn",
     {14.922323, 5}},
    /* p_cor would lie beyond the wall at x = 1. */
    {{OFFSET, {5, 0}, 2}, 1, "B.interval.alpha.overshoot.via_corner.beyond/turn", {1, 0}},
    {{OFFSET, {5, 0}, 2}, 2, "B.interval.alpha.overshoot.via_corner.blocked/run", {1, 3}},
    /* The connection to (11, 16) meets the extension x = 8 at m = 4.35, more than 2a+1 = 4. */
    {{ALCOVE, {4, 13}, 2}, 1, "B.interval.beta.region/run", {8, 13 + 12.0 / 7}},
    /* m = 4.6; the connection through (11, 4) ends on the wall x = 12, short of 2m+1. */
    {{"0 0, 10 0, 10 3, 11 3, 11 4, 12 4, 12 6, 11 6, 11 5, 10 5, 10 6, 0 6", {2, 2}, 4},
     1,
     "B.interval.beta.overshoot.via_turn.blocked/turn",
     {2, 2 + 20.0 / 9}},
    /* ab_E = 2.2 is small: to p_E. */
    {{"0 1, 1 1, 1 0, 3 0, 3 1, 2 1, 2 2, 0 2", {0, 2}, 8}, 1, "B.extension.near/run", {2, 1}},
    /* ab_E = 16 is large, and e = sqrt(2): 2e+1 along the diagonal. */
    {{"0 0, 3 0, 3 1, 7 1, 7 6, 8 6, 8 17, 3 17, 3 16, 1 16, 1 4, 0 4", {2, 0}, 2},
     1,
     "B.extension.overshoot.via_turn.beyond/turn",
     {2, 3.414214}},
    /* The turn adjustments, each to the middle of a corridor of width 1. */
    {{"0 2, 2 2, 2 0, 3 0, 3 1, 5 1, 5 2, 4 2, 4 3, 0 3", {1, 3}, 16},
     2,
     "A.extension.blocked/run/early_turn",
     {0, 2.5}},
    {{"0 0, 2 0, 2 1, 1 1, 1 2, 2 2, 2 3, 0 3", {2, 3}, 16},
     2,
     "A.extension.blocked/run/corridor_turn",
     {0.5, 0}},
    {{"0 0, 3 0, 3 1, 6 1, 6 4, 5 4, 5 2, 3 2, 3 4, 0 4", {0, 4}, 2},
     2,
     "A.extension.blocked/center/corridor_turn",
     {0, 1.5}},
    {{"0 0, 25 0, 25 2, 24 2, 24 1, 17 1, 17 3, 3 3, 3 2, 6 2, 6 1, 0 1", {20, 0}, 4},
     3,
     "A.interval.direct/run/closed_turn",
     {24, 0.5}},
    /* a > 1. The interval case stops on the extension; the extension case a stride of a away. */
    {{"0 0, 2 0, 2 1, 1 1, 1 6, 0 6", {0, 5.5}, 0.5}, 1, "long.A.interval/stride", {0, 1}},
    {{SHORT_L, {2, 0.5}, 0.5}, 1, "long.A.extension.beyond/stride", {2, 1.5}},
    {{"0 0, 1 0, 1 1, 2 1, 2 5, 1 5, 1 3, 0 3", {2, 5}, 0.5},
     1,
     "long.B.interval.via_turn/stride",
     {2, 3}},
    {{"0 9, 1 9, 1 0, 5 0, 5 9, 3 9, 3 12, 0 12", {0, 10}, 0.5},
     1,
     "long.B.extension.via_turn.beyond/stride",
     {1, 10}},
};

START_TEST(a_case_moves_as_the_paper_says) {
    trial run = play_scene(moves[_i].given);
    ck_assert_uint_gt(run.steps.count, moves[_i].step);
    const ss_step *step = &run.steps.items[moves[_i].step];
    ck_assert_str_eq(step->reason, moves[_i].reason);
    ck_assert_double_eq_tol(step->point.x, moves[_i].point.x, 1e-6);
    ck_assert_double_eq_tol(step->point.y, moves[_i].point.y, 1e-6);
    ck_assert(step->has_extension);
    trial_free(&run);
}
END_TEST

/* The remaining leaves of the pseudocode, and the steps that it has no name for. */
static const struct {
    const char *reason;
    scene given;
} leaves[] = {
    {"/approach", {"0 5, 3 5, 3 1, 2 1, 2 3, 1 3, 1 0, 4 0, 4 6, 0 6", {3, 1}, 2}},
    {"/center/closed_turn",
     {"0 29, 8 29, 8 13, 9 13, 9 9, 8 9, 8 0, 9 0, 9 2, 10 2, 10 9, 12 9, 12 14, 10 14, 10 29, 9 "
      "29, 9 45, 8 45, 8 43, 0 43",
      {10, 28},
      4}},
    {"/center/early_turn",
     {"0 4, 1 4, 1 5, 2 5, 2 0, 15 0, 15 4, 14 4, 14 6, 2 6, 2 7, 1 7, 1 6, 0 6", {0, 4}, 16}},
    {"A.extension.negative", {"0 1, 2 1, 2 0, 3 0, 3 1, 4 1, 4 2, 0 2", {4, 2}, 2}},
    {"A.interval.overshoot.positive",
     {"0 0, 10 0, 10 3, 9 3, 9 4, 5 4, 5 3, 4 3, 4 4, 0 4", {10, 3}, 4}},
    {"B.extension.overshoot.via_turn.blocked",
     {"0 2, 7 2, 7 0, 22 0, 22 2, 20 2, 20 3, 7 3, 7 12, 0 12", {6, 10}, 4}},
    {"B.extension.overshoot.via_turn.closed_south",
     {"0 7, 2 7, 2 6, 3 6, 3 2, 2 2, 2 0, 6 0, 6 7, 12 7, 12 8, 6 8, 6 16, 3 16, 3 24, 2 24, 2 16, "
      "0 16",
      {5, 9},
      4}},
    {"B.extension.overshoot.via_turn.negative",
     {"0 4, 2 4, 2 8, 3 8, 3 4, 5 4, 5 0, 8 0, 8 4, 6 4, 6 15, 3 15, 3 25, 2 25, 2 22, 0 22",
      {1, 7},
      2}},
    {"B.extension.overshoot.via_turn.open_south",
     {"0 0, 2 0, 2 1, 4 1, 4 3, 5 3, 5 9, 2 9, 2 8, 1 8, 1 4, 0 4", {3, 9}, 2}},
    {"B.extension.overshoot.via_turn.positive",
     {"0 7, 8 7, 8 6, 16 6, 16 0, 29 0, 29 5, 31 5, 31 6, 29 6, 29 14, 0 14", {5, 7}, 4}},
    {"B.interval.alpha.overshoot.via_corner.closed_south",
     {"0 0, 7 0, 7 4, 12 4, 12 0, 13 0, 13 4, 14 4, 14 10, 17 10, 17 13, 12 13, 12 10, 0 10",
      {5, 2},
      8}},
    {"B.interval.alpha.overshoot.via_corner.negative",
     {"0 9, 4 9, 4 2, 5 2, 5 0, 8 0, 8 23, 5 23, 5 32, 8 32, 8 33, 23 33, 23 37, 5 37, 5 43, 0 43, "
      "0 37, 4 37, 4 32, 0 32",
      {0, 40},
      4}},
    {"B.interval.alpha.overshoot.via_corner.open_south",
     {"0 0, 3 0, 3 3, 5 3, 5 4, 4 4, 4 7, 3 7, 3 4, 0 4", {1, 0}, 2}},
    {"B.interval.alpha.overshoot.via_corner.positive",
     {"0 9, 7 9, 7 1, 8 1, 8 0, 9 0, 9 9, 8 9, 8 15, 7 15, 7 13, 0 13", {9, 6}, 2}},
    {"B.interval.alpha.overshoot.via_corner.short",
     {"0 0, 2 0, 2 1, 8 1, 8 3, 11 3, 11 5, 12 5, 12 8, 9 8, 9 6, 2 6, 2 5, 1 5, 1 3, 0 3",
      {4, 2},
      8}},
    {"B.interval.alpha.overshoot.via_turn.blocked",
     {"0 0, 2 0, 2 1, 5 1, 5 3, 2 3, 2 2, 0 2", {5, 3}, 2}},
    {"B.interval.alpha.overshoot.via_turn.closed_south",
     {"0 2, 2 2, 2 0, 15 0, 15 4, 21 4, 21 8, 18 8, 18 7, 15 7, 15 9, 2 9, 2 3, 0 3", {9, 7}, 4}},
    {"B.interval.alpha.overshoot.via_turn.negative",
     {"0 0, 18 0, 18 1, 27 1, 27 4, 37 4, 37 15, 20 15, 20 12, 6 12, 6 3, 0 3", {13, 0}, 4}},
    {"B.interval.alpha.overshoot.via_turn.open_south",
     {"0 7, 1 7, 1 0, 6 0, 6 5, 4 5, 4 9, 1 9, 1 8, 0 8", {6, 2}, 4}},
    {"B.interval.alpha.overshoot.via_turn.positive",
     {"0 0, 2 0, 2 15, 4 15, 4 20, 3 20, 3 22, 2 22, 2 20, 0 20", {1, 12}, 2}},
    {"B.interval.alpha.overshoot.via_turn.short",
     {"0 24, 1 24, 1 0, 15 0, 15 8, 11 8, 11 27, 7 27, 7 26, 0 26", {13, 4}, 8}},
    {"B.interval.beta.overshoot.via_corner.beyond",
     {"0 15, 15 15, 15 0, 17 0, 17 15, 16 15, 16 22, 15 22, 15 23, 7 23, 7 18, 0 18", {9, 20}, 4}},
    {"B.interval.beta.overshoot.via_corner.blocked",
     {"0 4, 9 4, 9 0, 27 0, 27 3, 12 3, 12 4, 10 4, 10 11, 9 11, 9 13, 1 13, 1 5, 0 5", {4, 8}, 4}},
    {"B.interval.beta.overshoot.via_corner.closed_south",
     {"0 4, 9 4, 9 0, 27 0, 27 3, 12 3, 12 4, 10 4, 10 11, 9 11, 9 13, 1 13, 1 5, 0 5", {4, 8}, 4}},
    {"B.interval.beta.overshoot.via_corner.negative",
     {"0 3, 1 3, 1 1, 6 1, 6 0, 12 0, 12 1, 13 1, 13 7, 15 7, 15 15, 14 15, 14 20, 12 20, 12 19, "
      "13 19, 13 9, 12 9, 12 15, 6 15, 6 20, 1 20, 1 9, 6 9, 6 7, 0 7",
      {15, 14},
      4}},
    {"B.interval.beta.overshoot.via_corner.open_south",
     {"0 7, 1 7, 1 3, 2 3, 2 1, 3 1, 3 3, 15 3, 15 0, 16 0, 16 1, 20 1, 20 0, 22 0, 22 3, 16 3, 16 "
      "12, 3 12, 3 7, 2 7, 2 20, 1 20, 1 12, 0 12",
      {4, 10},
      8}},
    {"B.interval.beta.overshoot.via_corner.positive",
     {"0 15, 15 15, 15 0, 17 0, 17 15, 16 15, 16 22, 15 22, 15 23, 7 23, 7 18, 0 18", {9, 20}, 4}},
    {"B.interval.beta.overshoot.via_corner.short",
     {"0 0, 7 0, 7 1, 20 1, 20 4, 22 4, 22 6, 25 6, 25 14, 26 14, 26 19, 22 19, 22 17, 8 17, 8 16, "
      "7 16, 7 12, 4 12, 4 10, 0 10",
      {20, 17},
      8}},
    {"B.interval.beta.overshoot.via_turn.beyond",
     {"0 17, 5 17, 5 4, 13 4, 13 0, 14 0, 14 11, 15 11, 15 17, 13 17, 13 20, 0 20", {14, 7}, 4}},
    {"B.interval.beta.overshoot.via_turn.closed_south",
     {"0 2, 8 2, 8 0, 11 0, 11 16, 12 16, 12 19, 11 19, 11 18, 8 18, 8 19, 0 19", {1, 10}, 8}},
    {"B.interval.beta.overshoot.via_turn.negative",
     {"0 1, 4 1, 4 0, 8 0, 8 1, 5 1, 5 8, 16 8, 16 39, 15 39, 15 27, 8 27, 8 13, 1 13, 1 8, 0 8",
      {1, 4},
      4}},
    {"B.interval.beta.overshoot.via_turn.open_south",
     {"0 3, 2 3, 2 2, 3 2, 3 0, 4 0, 4 1, 11 1, 11 2, 4 2, 4 8, 2 8, 2 9, 0 9", {0, 6}, 2}},
    {"B.interval.beta.overshoot.via_turn.positive",
     {"0 17, 5 17, 5 4, 13 4, 13 0, 14 0, 14 11, 15 11, 15 17, 13 17, 13 20, 0 20", {14, 7}, 4}},
    {"B.interval.beta.overshoot.via_turn.short",
     {"0 7, 8 7, 8 6, 16 6, 16 0, 29 0, 29 5, 31 5, 31 6, 29 6, 29 14, 0 14", {5, 13}, 2}},
    {"long.A.extension.blocked", {"0 0, 1 0, 1 1, 2 1, 2 2, 0 2", {1, 0}, 0.5}},
    {"long.B.extension.via_corner.beyond",
     {"0 0, 2 0, 2 2, 5 2, 5 6, 2 6, 2 16, 0 16, 0 6, 1 6, 1 2, 0 2", {0, 7}, 0.5}},
    {"long.B.extension.via_corner.blocked",
     {"0 0, 1 0, 1 9, 2 9, 2 10, 9 10, 9 11, 2 11, 2 12, 1 12, 1 10, 0 10", {0, 8}, 0.5}},
    {"long.B.extension.via_turn.blocked", {"0 1, 1 1, 1 0, 3 0, 3 1, 2 1, 2 2, 0 2", {3, 0}, 0.5}},
    {"long.B.interval.via_corner",
     {"0 18, 4 18, 4 7, 12 7, 12 4, 15 4, 15 0, 17 0, 17 5, 16 5, 16 17, 13 17, 13 20, 12 20, 12 "
      "21, 0 21",
      {5, 17},
      0.5}},
    {"passed", {"0 0, 1 0, 1 2, 3 2, 3 3, 5 3, 5 5, 1 5, 1 3, 0 3", {4, 4}, 8}},
    {"safety_net.whole_side", {"0 4, 1 4, 1 0, 4 0, 4 5, 1 5, 1 6, 0 6", {3, 1}, 0.5}},
};

START_TEST(a_leaf_of_the_case_distinction_is_reached) {
    trial run = play_scene(leaves[_i].given);
    ck_assert_msg(count_reasons(&run, leaves[_i].reason) > 0, "no step is %s", leaves[_i].reason);
    trial_free(&run);
}
END_TEST

START_TEST(a_search_shows_its_extension_and_its_region) {
    trial run = play_scene((scene){NICHE, {0, 2}, 2});
    const ss_step *search = &run.steps.items[2];
    ck_assert(ss_same(search->extension.a, (ss_point){5, 3}));
    ck_assert(ss_same(search->extension.b, (ss_point){5, 2}));
    size_t at_niche = 0;
    for (size_t i = 0; i < search->non_visible.count; i++) {
        at_niche += ss_same(search->non_visible.items[i].a, (ss_point){3, 2});
    }
    ck_assert_uint_eq(at_niche, 1);
    trial_free(&run);
}
END_TEST

/* From the start, the far end of the recess is in line with its near end. */
START_TEST(a_corner_seen_by_grazing_lures_nobody) {
    trial run = play_scene((scene){"0 0, 9 0, 9 2, 11 2, 11 900, 9 900, 9 902, 0 902", {9, 1}, 1});
    ck_assert_double_le(run.summary.cost.total, 10);
    trial_free(&run);
}
END_TEST

TEST_SUITE(cases) {
    tcase_add_loop_test(tests, a_case_moves_as_the_paper_says, 0, SS_COUNT_OF(moves));
    tcase_add_loop_test(tests, a_leaf_of_the_case_distinction_is_reached, 0, SS_COUNT_OF(leaves));
    tcase_add_test(tests, a_search_shows_its_extension_and_its_region);
    tcase_add_test(tests, a_corner_seen_by_grazing_lures_nobody);
}
