#include "proto/geometry/boundary.h"

#include "proto/base/random.h"
#include "proto/geometry/tolerance.h"
#include "tests/unit/client/plans.h"

static ss_boundary boundary_of(const ss_plan *plan) {
    ss_boundary boundary = {.tolerance = ss_tolerance(ss_ring_box(&plan->rings.items[0]))};
    for (size_t r = 0; r < plan->rings.count; r++) {
        for (size_t i = 0; i < plan->rings.items[r].count; i++) {
            ASSERT_OK(ss_boundary_add(&boundary, ss_ring_edge(&plan->rings.items[r], i),
                                      SS_KIND_WALL, 0));
        }
    }
    return boundary;
}

static double first_crossing(const ss_boundary *boundary, ss_segment ray) {
    double first = 1, share;
    for (size_t i = 0; i < boundary->segments.count; i++) {
        if (ss_segments_cross(ray, boundary->segments.items[i].line, &share)) {
            first = ss_min(first, share);
        }
    }
    return first * ss_segment_length(ray);
}

START_TEST(casts_agree_with_trying_every_segment) {
    ss_recipe recipe = varied_recipe(_i);
    recipe.start = SS_START_INSIDE;
    ss_plan plan = generated(recipe);
    ss_boundary boundary = boundary_of(&plan);
    double reach = 2 * ss_box_extent(ss_ring_box(&plan.rings.items[0]));
    ss_random random = {(uint64_t)_i};
    ss_point from = plan.start;
    for (int i = 0; i < 100; i++) {
        double angle = 2 * SS_PI * ss_random_unit(&random);
        ss_point way = {cos(angle), sin(angle)};
        ss_hit hit = ss_boundary_cast(&boundary, from, way, reach, SS_KIND_WALL);
        ck_assert_int_ge(hit.id, 0);
        ck_assert_double_eq_tol(
            hit.distance,
            first_crossing(&boundary, (ss_segment){from, ss_step_from(from, way, reach)}),
            reach * 1e-7);
        from = ss_step_from(from, way, hit.distance / 2);
    }
    ss_boundary_free(&boundary);
    ss_plan_free(&plan);
}

START_TEST(a_ray_grazes_corners_and_runs_along_walls) {
    ss_plan plan = plan_from(U_SHAPE);
    ss_boundary boundary = boundary_of(&plan);
    ck_assert(ss_boundary_is_clear(&boundary, (ss_point){0, 2}, (ss_point){10, 2}, SS_KIND_ANY));
    ck_assert(ss_boundary_is_clear(&boundary, (ss_point){1, 4}, (ss_point){4, 1}, SS_KIND_ANY));
    ck_assert(!ss_boundary_is_clear(&boundary, (ss_point){1, 4.01}, (ss_point){4, 1}, SS_KIND_ANY));
    ck_assert(!ss_boundary_is_clear(&boundary, (ss_point){3, 4}, (ss_point){7, 4}, SS_KIND_ANY));
    ck_assert_double_eq(
        ss_boundary_cast_side(&boundary, (ss_point){0, 2}, (ss_point){1, 0}, 20, 1, SS_KIND_ANY)
            .distance,
        3);
    ck_assert_double_eq(
        ss_boundary_cast_side(&boundary, (ss_point){0, 2}, (ss_point){1, 0}, 20, -1, SS_KIND_ANY)
            .distance,
        10);
    ss_boundary_free(&boundary);
    ss_plan_free(&plan);
}

START_TEST(a_removed_segment_stops_nothing) {
    ss_plan plan = plan_from(U_SHAPE);
    ss_boundary boundary = boundary_of(&plan);
    ss_point from = {1, 1}, to = {9, 1};
    int id = (int)boundary.segments.count;
    ASSERT_OK(ss_boundary_add(&boundary, (ss_segment){{5, 0}, {5, 2}}, SS_KIND_OPEN, 0));
    ck_assert(!ss_boundary_is_clear(&boundary, from, to, SS_KIND_ANY));
    ck_assert(ss_boundary_is_clear(&boundary, from, to, SS_KIND_WALL));
    ss_boundary_remove(&boundary, id);
    ck_assert(ss_boundary_is_clear(&boundary, from, to, SS_KIND_ANY));
    ss_boundary_free(&boundary);
    ss_plan_free(&plan);
}

TEST_SUITE(boundary) {
    tcase_add_loop_test(tests, casts_agree_with_trying_every_segment, 0, 20);
    tcase_add_test(tests, a_ray_grazes_corners_and_runs_along_walls);
    tcase_add_test(tests, a_removed_segment_stops_nothing);
}
