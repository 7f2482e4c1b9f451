#include "server/tour/bound/region.h"

#include "proto/geometry/visibility.h"
#include "server/tour/known/spots.h"
#include "tests/unit/client/plans.h"

enum {
    CASES = 100,
    SPOTS = 60,
};

static bool region_holds(ss_region *region, ss_point point, double margin) {
    for (size_t i = 0; i < region->piece_count; i++) {
        ss_points ring = {region->pieces[i].corners, (size_t)region->pieces[i].corner_count, 0};
        if (ss_ring_holds(&ring, point) || ss_ring_distance(&ring, point) <= margin) {
            return true;
        }
    }
    return false;
}

/* Returns how many regions it could check. */
static int check_spot(const ss_plan *plan, const ss_trapezoids *cut, ss_frame frame,
                      ss_point spot) {
    static ss_region region;
    ss_scan scan = {0};
    ss_ints whole = {0};
    int checked = 0;
    ASSERT_OK(ss_visibility_scan(plan, spot, &scan, &whole));
    for (size_t i = 0; i < 2 * whole.count; i++) {
        if (ss_find_region(cut, (ss_witness){whole.items[i / 2], i % 2 == 0, 0.5}, &region)) {
            checked++;
            if (!region_holds(&region, ss_into_frame(frame, spot), cut->slack / 2)) {
                ck_abort_msg("(%g, %g) sees wall %d", spot.x, spot.y, whole.items[i / 2]);
            }
        }
    }
    ss_scan_free(&scan);
    SS_FREE(&whole);
    return checked;
}

/* The spots lie on walls, corners and extensions, where regions end. */
START_TEST(holds_every_point_that_sees_its_wall) {
    int checked = 0;
    for (int i = 0; i < CASES; i++) {
        ss_recipe recipe = varied_recipe(i);
        recipe.aspect = ss_min(recipe.aspect, 1e3);
        ss_plan plan = generated(recipe);
        ss_settings settings = ss_settings_default();
        ss_map *map;
        ASSERT_OK(ss_outline_map_from_plan(&settings, &plan, &map));
        const ss_outline_map *outline = ss_map_as_outline(map);
        ss_points spots = {0};
        ASSERT_OK(ss_find_spots(outline, SPOTS, &(ss_random){1}, &spots));
        ss_segments walls = {0};
        for (size_t w = 0; w < outline->walls.count; w++) {
            ASSERT_OK(SS_PUSH(&walls, outline->walls.items[w].line));
        }
        ss_frame frame = {plan.start, ss_direction((ss_point){0, 0}, (ss_point){1, i % 3})};
        ss_trapezoids cut = {0};
        ASSERT_OK(ss_cut_into_trapezoids(&walls, &(ss_points){&plan.start, 1, 0}, frame,
                                         outline->tolerance, &cut));
        for (size_t s = 0; s < spots.count; s++) {
            checked += check_spot(&plan, &cut, frame, spots.items[s]);
        }
        ss_trapezoids_free(&cut);
        SS_FREE(&walls);
        SS_FREE(&spots);
        map->model->destroy(map);
        ss_plan_free(&plan);
    }
    ck_assert_int_gt(checked, 100 * CASES);
}
END_TEST

TEST_SUITE(region) {
    tcase_add_test(tests, holds_every_point_that_sees_its_wall);
}
