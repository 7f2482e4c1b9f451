#include "client/sim/judge.h"

#include "proto/geometry/plan_check.h"
#include "proto/geometry/tolerance.h"
#include "proto/geometry/visibility.h"

void ss_judge_begin(ss_judge *judge, const ss_plan *plan, const ss_settings *settings) {
    *judge = (ss_judge){.plan = plan,
                        .settings = settings,
                        .tolerance = ss_tolerance(ss_ring_box(&plan->rings.items[0]))};
}

void ss_judge_free(ss_judge *judge) {
    for (size_t i = 0; i < judge->scans.count; i++) {
        ss_scan_free(&judge->scans.items[i].scan);
    }
    SS_FREE(&judge->scans);
}

static void charge(ss_judge *judge, size_t scans, double travel) {
    ss_cost *cost = &judge->cost;
    cost->scans += scans;
    cost->travel += travel;
    cost->total = (double)cost->scans * judge->settings->scan_cost + cost->travel;
}

/* The pieces of a segment that no scan has covered yet. */
typedef struct {
    ss_segments pieces, kept;
    double margin; /* a point this near to an outline is covered by it */
} remainder_set;

/* The share of `piece` at which it first crosses the outline or passes one of its corners. */
static double first_cut(ss_segment piece, const ss_points *outline, double margin) {
    double length = ss_segment_length(piece), first = length - margin;
    ss_point along = ss_direction(piece.a, piece.b);
    for (size_t i = 0; i < outline->count; i++) {
        ss_segment edge = ss_ring_edge(outline, i);
        ss_point a = ss_sub(edge.a, piece.a), b = ss_sub(edge.b, piece.a);
        double a_side = ss_cross(along, a), b_side = ss_cross(along, b), at = 0;
        if (fabs(a_side) <= margin) {
            at = ss_dot(along, a);
        } else if (fabs(b_side) > margin && (a_side > 0) != (b_side > 0)) {
            at = ss_dot(along, ss_between(a, b, a_side / (a_side - b_side)));
        }
        first = at > margin ? ss_min(first, at) : first;
    }
    return first < length - margin ? first / length : 1;
}

static ss_code keep_uncovered(remainder_set *rest, ss_segment piece, const ss_judged_scan *seen) {
    const ss_points *outline = &seen->scan.outline;
    if (!ss_box_meets(ss_box_grown(seen->box, rest->margin), ss_box_of(piece.a, piece.b))) {
        return SS_PUSH(&rest->kept, piece);
    }
    for (double share = 0; share < 1;) {
        share = first_cut(piece, outline, rest->margin);
        ss_segment part = {piece.a, ss_between(piece.a, piece.b, share)};
        ss_point middle = ss_between(part.a, part.b, 0.5);
        if (!ss_ring_holds(outline, middle) && ss_ring_distance(outline, middle) > rest->margin) {
            SS_TRY(SS_PUSH(&rest->kept, part));
        }
        piece.a = part.b;
    }
    return SS_OK;
}

/* Takes from `line` what the scans cover, going back in time from scan `latest`, and round. */
static ss_code subtract_scans(const ss_judge *judge, ss_segment line, size_t latest,
                              remainder_set *rest) {
    size_t count = judge->scans.count;
    SS_TRY(SS_ASSIGN(&rest->pieces, &line, 1));
    for (size_t age = 0; age < count && rest->pieces.count > 0; age++) {
        const ss_judged_scan *seen = &judge->scans.items[(latest + count - age) % count];
        rest->kept.count = 0;
        for (size_t i = 0; i < rest->pieces.count; i++) {
            SS_TRY(keep_uncovered(rest, rest->pieces.items[i], seen));
        }
        ss_segments spare = rest->pieces;
        rest->pieces = rest->kept;
        rest->kept = spare;
    }
    return SS_OK;
}

static void free_remainder(remainder_set *rest) {
    SS_FREE(&rest->pieces);
    SS_FREE(&rest->kept);
}

static ss_code check_leg(const ss_judge *judge, ss_segment leg, remainder_set *rest,
                         ss_error *error) {
    if (ss_segment_length(leg) <= rest->margin) {
        return SS_OK;
    }
    SS_TRY(subtract_scans(judge, leg, judge->scans.count - 1, rest));
    if (rest->pieces.count == 0) {
        return SS_OK;
    }
    ss_point at = ss_between(rest->pieces.items[0].a, rest->pieces.items[0].b, 0.5);
    return ss_fail(error, SS_RULE_BROKEN, NULL,
                   "the leg from (%.12g, %.12g) to (%.12g, %.12g) leaves the floor seen so far at "
                   "(%.12g, %.12g)",
                   leg.a.x, leg.a.y, leg.b.x, leg.b.y, at.x, at.y);
}

ss_code ss_judge_drive(ss_judge *judge, ss_point from, const ss_step *step, ss_error *error) {
    const ss_points *path = &step->path;
    remainder_set rest = {.margin = ss_slack(judge->tolerance) / 4};
    if (path->count == 0 || !ss_near(path->items[0], from, rest.margin) ||
        !ss_near(path->items[path->count - 1], step->point, rest.margin)) {
        return ss_fail(error, SS_RULE_BROKEN, NULL,
                       "the path does not lead from the robot at (%.12g, %.12g) to (%.12g, %.12g)",
                       from.x, from.y, step->point.x, step->point.y);
    }
    ss_code code = SS_OK;
    for (size_t i = 1; i < path->count && code == SS_OK; i++) {
        code = check_leg(judge, (ss_segment){path->items[i - 1], path->items[i]}, &rest, error);
    }
    free_remainder(&rest);
    charge(judge, 0, ss_path_length(judge->settings->metric, path));
    return code;
}

ss_code ss_judge_scan(ss_judge *judge, ss_point position, const ss_scan **scan, ss_error *error) {
    SS_TRY(SS_PUSH(&judge->scans, (ss_judged_scan){.box = ss_box_empty()}));
    ss_judged_scan *taken = &judge->scans.items[judge->scans.count - 1];
    ss_code code = ss_visibility_scan(judge->plan, position, &taken->scan, NULL);
    if (code == SS_INVALID_SCAN) {
        return ss_fail(error, SS_RULE_BROKEN, NULL,
                       "the scan point (%.17g, %.17g) is not on the floor", position.x, position.y);
    }
    SS_TRY(code);
    taken->box = ss_ring_box(&taken->scan.outline);
    *scan = &taken->scan;
    charge(judge, 1, 0);
    return SS_OK;
}

/* The floor is connected, so all of it was seen if the far side of every open edge was. */
static ss_code check_beyond(const ss_judge *judge, size_t index, ss_segment open,
                            remainder_set *rest, ss_error *error) {
    double slack = ss_slack(judge->tolerance);
    ss_point beyond = ss_scale(ss_left_of(ss_direction(open.a, open.b)), -2 * slack);
    SS_TRY(subtract_scans(judge, (ss_segment){ss_add(open.a, beyond), ss_add(open.b, beyond)},
                          index + 4, rest));
    for (size_t i = 0; i < rest->pieces.count; i++) {
        ss_segment piece = rest->pieces.items[i];
        ss_point at = ss_between(piece.a, piece.b, 0.5);
        if (ss_segment_length(piece) > 4 * slack && ss_plan_holds(judge->plan, at)) {
            return ss_fail(error, SS_RULE_BROKEN, NULL,
                           "the floor at (%.12g, %.12g) was never seen", at.x, at.y);
        }
    }
    return SS_OK;
}

static ss_code check_floor(const ss_judge *judge, remainder_set *rest, ss_error *error) {
    for (size_t i = 0; i < judge->scans.count; i++) {
        const ss_scan *scan = &judge->scans.items[i].scan;
        for (size_t k = 0; k < scan->open.count; k++) {
            ss_segment open = ss_ring_edge(&scan->outline, (size_t)scan->open.items[k]);
            SS_TRY(check_beyond(judge, i, open, rest, error));
        }
    }
    return SS_OK;
}

typedef struct {
    ss_scan scan;
    ss_ints whole, times_whole;
} edge_tally;

/* Looks again from each scan point, because an adversary's plan is final only now. */
static ss_code check_edges(const ss_judge *judge, edge_tally *tally, ss_error *error) {
    const ss_plan *plan = judge->plan;
    SS_TRY(SS_ASSIGN(&tally->times_whole, NULL, ss_plan_edge_count(plan)));
    for (size_t i = 0; i < judge->scans.count; i++) {
        ss_point position = judge->scans.items[i].scan.position;
        SS_TRY(ss_visibility_scan(plan, position, &tally->scan, &tally->whole));
        for (size_t k = 0; k < tally->whole.count; k++) {
            tally->times_whole.items[tally->whole.items[k]]++;
        }
    }
    const int *times = tally->times_whole.items;
    for (size_t r = 0; r < plan->rings.count; r++) {
        for (size_t i = 0; i < plan->rings.items[r].count; i++) {
            ss_segment edge = ss_ring_edge(&plan->rings.items[r], i);
            if (*times++ == 0) {
                return ss_fail(
                    error, SS_RULE_BROKEN, NULL,
                    "the edge from (%.12g, %.12g) to (%.12g, %.12g) was never seen whole", edge.a.x,
                    edge.a.y, edge.b.x, edge.b.y);
            }
        }
    }
    return SS_OK;
}

ss_code ss_judge_coverage(const ss_judge *judge, ss_error *error) {
    if (judge->scans.count == 0) {
        return ss_fail(error, SS_RULE_BROKEN, NULL, "no scan was taken");
    }
    remainder_set rest = {.margin = 4 * judge->tolerance};
    edge_tally tally = {0};
    ss_code code = check_floor(judge, &rest, error);
    if (code == SS_OK && judge->settings->coverage == SS_COVERAGE_WHOLE_EDGES) {
        code = check_edges(judge, &tally, error);
    }
    free_remainder(&rest);
    ss_scan_free(&tally.scan);
    SS_FREE(&tally.whole);
    SS_FREE(&tally.times_whole);
    return code;
}
