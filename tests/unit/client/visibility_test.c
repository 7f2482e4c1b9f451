#include "proto/geometry/visibility.h"

#include <stdio.h>

#include "proto/base/random.h"
#include "proto/geometry/plan_check.h"
#include "proto/geometry/tolerance.h"
#include "tests/unit/client/plans.h"

/* The outline from its lowest leftmost point, with "~" after each point that begins an open edge.
 */
static void assert_view(const char *plan_text, ss_point eye, const char *expected,
                        int whole_count) {
    ss_plan plan = plan_from(plan_text);
    ss_scan scan = {0};
    ss_ints whole = {0};
    ASSERT_OK(ss_visibility_scan(&plan, eye, &scan, &whole));
    size_t first = 0, count = scan.outline.count;
    for (size_t i = 0; i < count; i++) {
        ss_point point = scan.outline.items[i], held = scan.outline.items[first];
        first = point.x < held.x || (point.x == held.x && point.y < held.y) ? i : first;
    }
    char text[512] = "";
    for (size_t i = 0; i < count; i++) {
        size_t index = (first + i) % count, used = strlen(text);
        bool open = false;
        for (size_t k = 0; k < scan.open.count; k++) {
            open |= scan.open.items[k] == (int)index;
        }
        (void)snprintf(text + used, sizeof text - used, "%s%g,%g%s", i > 0 ? " " : "",
                       scan.outline.items[index].x, scan.outline.items[index].y, open ? "~" : "");
    }
    ck_assert_str_eq(text, expected);
    ck_assert_int_eq((int)whole.count, whole_count);
    SS_FREE(&whole);
    ss_scan_free(&scan);
    ss_plan_free(&plan);
}

START_TEST(a_corner_casts_an_open_edge) {
    assert_view(U_SHAPE, (ss_point){1, 1}, "0,0 10,0 10,2.5~ 7,2 3,2 3,6 0,6", 5);
}
END_TEST

START_TEST(a_wall_seen_edge_on_is_a_wall) {
    assert_view(U_SHAPE, (ss_point){1, 2}, "0,0 10,0 10,2~ 7,2 3,2 3,6 0,6", 5);
}
END_TEST

START_TEST(the_eye_may_be_on_a_wall_or_corner) {
    assert_view(U_SHAPE, (ss_point){5, 2}, "0,0 10,0 10,2~ 7,2 3,2~ 0,2", 2);
    assert_view(U_SHAPE, (ss_point){3, 2}, "0,0 10,0 10,2~ 7,2 3,2 3,6 0,6", 5);
    assert_view(U_SHAPE, (ss_point){0, 6}, "0,0 4.5,0~ 3,2 3,6 0,6", 3);
}
END_TEST

START_TEST(a_needle_is_left_out) {
    assert_view(
        "POLYGON((0 0, 2 0, 2 -2, 3 -2, 3 1, 4 1, 4 -2, 8 -2, 8 3, 2 3, 2 1, 1 1, 1 3, 0 3))",
        (ss_point){0, 1}, "0,0 2,0~ 3,-0.5 3,1~ 2,1 1,1 1,3 0,3", 5);
}
END_TEST

START_TEST(a_point_off_the_floor_is_refused) {
    ss_plan plan = plan_from(U_SHAPE);
    ss_scan scan = {0};
    ck_assert_int_eq(ss_visibility_scan(&plan, (ss_point){5, 3}, &scan, NULL), SS_INVALID_SCAN);
    ss_scan_free(&scan);
    ss_plan_free(&plan);
}
END_TEST

/* The oracle: a point is seen if it is on the floor and its line of sight meets no wall. */
static bool in_sight(const ss_plan *plan, ss_point eye, ss_point point, double tolerance) {
    ss_segment sight = {eye, point};
    for (size_t r = 0; r < plan->rings.count; r++) {
        for (size_t i = 0; i < plan->rings.items[r].count; i++) {
            ss_segment wall = ss_ring_edge(&plan->rings.items[r], i);
            if (ss_segment_distance(wall, eye) > tolerance && ss_segments_gap(wall, sight) == 0) {
                return false;
            }
        }
    }
    return ss_plan_holds(plan, point) &&
           ss_plan_holds(plan, ss_step_from(eye, ss_direction(eye, point), 32 * tolerance));
}

static ss_point point_on_wall(const ss_plan *plan, ss_random *random, double share) {
    const ss_points *ring = &plan->rings.items[ss_random_below(random, plan->rings.count)];
    ss_segment wall = ss_ring_edge(ring, ss_random_below(random, ring->count));
    return ss_between(wall.a, wall.b, share);
}

static void compare_with_oracle(const ss_plan *plan, ss_point eye, ss_random *random) {
    double tolerance = ss_tolerance(ss_ring_box(&plan->rings.items[0]));
    ss_scan scan = {0};
    ASSERT_OK(ss_visibility_scan(plan, eye, &scan, NULL));
    int wrong = 0;
    for (int i = 0; i < 40; i++) {
        ss_point near_wall = point_on_wall(plan, random, ss_random_unit(random));
        ss_point point = ss_between(near_wall, eye, ss_random_unit(random) - 0.2);
        if (ss_ring_distance(&scan.outline, point) > tolerance &&
            ss_plan_clearance(plan, point) > tolerance) {
            wrong += ss_ring_holds(&scan.outline, point) && !in_sight(plan, eye, point, tolerance);
            wrong += !ss_ring_holds(&scan.outline, point) && in_sight(plan, eye, point, tolerance);
        }
    }
    size_t next_open = 0;
    for (size_t i = 0; i < scan.outline.count; i++) {
        ss_segment edge = ss_ring_edge(&scan.outline, i);
        bool open = next_open < scan.open.count && scan.open.items[next_open] == (int)i;
        double clearance = ss_plan_clearance(plan, ss_between(edge.a, edge.b, 0.4371));
        next_open += open;
        wrong += open ? clearance == 0 : clearance > tolerance;
    }
    ck_assert_msg(wrong == 0, "%d wrong from (%.17g, %.17g)", wrong, eye.x, eye.y);
    ss_scan_free(&scan);
}

START_TEST(agrees_with_brute_force) {
    ss_plan plan = generated(varied_recipe(_i));
    ss_random random = {(uint64_t)_i};
    compare_with_oracle(&plan, plan.start, &random);
    for (int i = 0; i < 12; i++) {
        /* Corners, the middles of walls, and points on their extensions. */
        static const double shares[] = {0, 0.5, 1.5, -1};
        ss_point eye = point_on_wall(&plan, &random, shares[i % 4]);
        if (ss_plan_holds(&plan, eye)) {
            compare_with_oracle(&plan, eye, &random);
        }
    }
    ss_plan_free(&plan);
}
END_TEST

TEST_SUITE(visibility) {
    tcase_add_test(tests, a_corner_casts_an_open_edge);
    tcase_add_test(tests, a_wall_seen_edge_on_is_a_wall);
    tcase_add_test(tests, the_eye_may_be_on_a_wall_or_corner);
    tcase_add_test(tests, a_needle_is_left_out);
    tcase_add_test(tests, a_point_off_the_floor_is_refused);
    tcase_add_loop_test(tests, agrees_with_brute_force, 0, 120);
}
