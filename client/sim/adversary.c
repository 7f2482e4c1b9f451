#include "client/sim/adversary.h"

#include "client/generate/generate.h"
#include "proto/geometry/plan_check.h"
#include "proto/geometry/visibility.h"

/* The robot is at least half a shaft's width to its side, so it sees down its wall at most twice as
 * far as it stands above its mouth. */
static double depth_after(double depth) {
    return 3 * depth + 1;
}

static ss_code add_corner(ss_adversary *adversary, double x, double depth) {
    return SS_PUSH(&adversary->plan.rings.items[0],
                   ss_scale((ss_point){x, 1 - depth}, adversary->unit));
}

/* Down the left side, and up the right. */
static ss_code draw_plan(ss_adversary *adversary) {
    const ss_shaft *shafts = adversary->shafts.items;
    size_t count = adversary->shafts.count;
    adversary->plan.rings.items[0].count = 0;
    for (size_t i = 0; i < count; i++) {
        SS_TRY(add_corner(adversary, shafts[i].left, i > 0 ? shafts[i - 1].depth : 0));
        SS_TRY(add_corner(adversary, shafts[i].left, shafts[i].depth));
    }
    for (size_t i = count; i-- > 0;) {
        SS_TRY(add_corner(adversary, shafts[i].right, shafts[i].depth));
        SS_TRY(add_corner(adversary, shafts[i].right, i > 0 ? shafts[i - 1].depth : 0));
    }
    return ss_plan_normalize(&adversary->plan, NULL);
}

ss_code ss_adversary_begin(ss_adversary *adversary, double aspect, double scan_cost,
                           ss_error *error) {
    *adversary = (ss_adversary){.next_width = 1};
    if (!(aspect >= 4 && aspect <= SS_MAX_ASPECT)) {
        return ss_fail(error, SS_INVALID_SETTING, NULL,
                       "the adversary's aspect ratio is between 4 and %g", SS_MAX_ASPECT);
    }
    for (double depth = depth_after(1); depth_after(depth) <= aspect;) {
        depth = depth_after(depth);
        adversary->next_width *= 3;
    }
    adversary->unit = ldexp(1, ilogb(scan_cost / aspect));
    adversary->plan.start = ss_scale((ss_point){floor(aspect) / 2, 0.5}, adversary->unit);
    SS_TRY(SS_PUSH(&adversary->plan.rings, (ss_points){0}));
    SS_TRY(SS_PUSH(&adversary->shafts, (ss_shaft){0, floor(aspect), 1}));
    return draw_plan(adversary);
}

static ss_shaft lowest_shaft(const ss_adversary *adversary) {
    return adversary->shafts.items[adversary->shafts.count - 1];
}

ss_code ss_adversary_answer(ss_adversary *adversary, ss_point position) {
    if (adversary->next_width < 1) {
        return SS_OK;
    }
    ss_shaft lowest = lowest_shaft(adversary);
    ss_scan scan = {0};
    ss_code code = ss_visibility_scan(&adversary->plan, position, &scan, NULL);
    double deepest_seen = 1 - ss_ring_box(&scan.outline).low.y / adversary->unit;
    ss_scan_free(&scan);
    if (code != SS_OK || deepest_seen < lowest.depth - 0.25) {
        return code == SS_INVALID_SCAN ? SS_OK : code; /* the judge will object to it */
    }
    double width = adversary->next_width;
    bool robot_is_left = 2 * position.x / adversary->unit <= lowest.left + lowest.right;
    double left = robot_is_left ? lowest.right - width : lowest.left;
    SS_TRY(SS_PUSH(&adversary->shafts, (ss_shaft){left, left + width, depth_after(lowest.depth)}));
    adversary->next_width = floor(width / 3);
    return draw_plan(adversary);
}

double ss_adversary_optimum(const ss_adversary *adversary, double scan_cost, bool return_home) {
    ss_shaft lowest = lowest_shaft(adversary);
    double x = adversary->plan.start.x;
    double way = ss_max(lowest.left * adversary->unit - x, x - lowest.right * adversary->unit);
    return way > 0 ? 2 * scan_cost + (return_home ? 2 : 1) * way : scan_cost;
}

void ss_adversary_free(ss_adversary *adversary) {
    ss_plan_free(&adversary->plan);
    SS_FREE(&adversary->shafts);
}
