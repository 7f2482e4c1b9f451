/* Plans for the client's tests. */
#ifndef SS_TEST_PLANS_H
#define SS_TEST_PLANS_H

#include <string.h>

#include "client/formats/plan_file.h"
#include "client/generate/generate.h"
#include "tests/unit/runner.h"

/* A corridor along y = 0..2 with a wing at each end, which hide from each other. */
#define U_SHAPE "POLYGON((0 0, 10 0, 10 6, 7 6, 7 2, 3 2, 3 6, 0 6))"

static inline ss_plan plan_from(const char *text) {
    ss_plan plan = {0};
    ss_error error = {0};
    ck_assert_msg(ss_plan_parse(text, strlen(text), NULL, &plan, &error) == SS_OK, "%s",
                  error.detail);
    return plan;
}

/* Goes through every family and every option as `index` counts up. */
static inline ss_recipe varied_recipe(int index) {
    static const double aspects[] = {0, 1e6, 0, 1e3};
    int round = index / SS_FAMILY_COUNT;
    return (ss_recipe){.family = (ss_family)(index % SS_FAMILY_COUNT),
                       .seed = (uint64_t)index,
                       .edges = (size_t)(12 + index * 7 % 90),
                       .aspect = aspects[round % 4],
                       .holes = round % 5 < 2,
                       .start = (ss_start_kind)(round % 3),
                       .mirror = round % 2 == 1,
                       .quarter_turns = round / 2,
                       .rotation = round % 7 < 2 ? 0.1 * index : 0};
}

static inline ss_plan generated(ss_recipe recipe) {
    ss_plan plan = {0};
    ss_error error = {0};
    ck_assert_msg(ss_generate(&recipe, &plan, &error) == SS_OK, "%s", error.detail);
    return plan;
}

#endif
