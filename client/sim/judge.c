#include "client/sim/judge.h"

#include <string.h>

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
        SS_FREE(&judge->scans.items[i].seen.runs);
    }
    SS_FREE(&judge->scans);
}

static void charge(ss_judge *judge, size_t scans, double travel) {
    ss_cost *cost = &judge->cost;
    cost->scans += scans;
    cost->travel += travel;
    cost->total = (double)cost->scans * judge->settings->scan_cost + cost->travel;
}

static ss_code check_leg(const ss_judge *judge, ss_segment leg, ss_remainder *rest,
                         ss_error *error) {
    if (ss_segment_length(leg) <= rest->margin) {
        return SS_OK;
    }
    SS_TRY(SS_ASSIGN(&rest->pieces, &leg, 1));
    for (size_t i = judge->scans.count; i-- > 0 && rest->pieces.count > 0;) {
        SS_TRY(ss_remainder_subtract(rest, &judge->scans.items[i].seen));
    }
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
    ss_remainder rest = {.margin = ss_slack(judge->tolerance) / 4};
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
    ss_remainder_free(&rest);
    charge(judge, 0, ss_path_length(judge->settings->metric, path));
    return code;
}

ss_code ss_judge_scan(ss_judge *judge, ss_point position, const ss_scan **scan, ss_error *error) {
    SS_TRY(SS_PUSH(&judge->scans, (ss_judged_scan){0}));
    ss_judged_scan *taken = &judge->scans.items[judge->scans.count - 1];
    ss_code code = ss_visibility_scan(judge->plan, position, &taken->scan, NULL);
    if (code == SS_INVALID_SCAN) {
        return ss_fail(error, SS_RULE_BROKEN, NULL,
                       "the scan point (%.17g, %.17g) is not on the floor", position.x, position.y);
    }
    SS_TRY(code);
    SS_TRY(ss_patch_build(&taken->seen, &taken->scan.outline, false));
    *scan = &taken->scan;
    charge(judge, 1, 0);
    return SS_OK;
}

typedef struct {
    ss_segment line;
    ss_point corner; /* that casts it */
} open_edge;

typedef struct {
    SS_ARRAY(ss_patch) solids;
    SS_ARRAY(open_edge) edges;
    SS_ARRAY(const ss_patch *) scans; /* the one that last covered an edge comes first */
    ss_remainder rest;
} floor_survey;

static void free_survey(floor_survey *survey) {
    for (size_t i = 0; i < survey->solids.count; i++) {
        SS_FREE(&survey->solids.items[i].runs);
    }
    SS_FREE(&survey->solids);
    SS_FREE(&survey->edges);
    SS_FREE(&survey->scans);
    ss_remainder_free(&survey->rest);
}

static int by_corner(const void *first, const void *second) {
    ss_point a = ((const open_edge *)first)->corner, b = ((const open_edge *)second)->corner;
    return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}

/* The shadows of one corner come together, because the same scans tend to cover them. */
static ss_code gather_scans(const ss_judge *judge, floor_survey *survey) {
    for (size_t i = 0; i < judge->scans.count; i++) {
        const ss_scan *scan = &judge->scans.items[i].scan;
        SS_TRY(SS_PUSH(&survey->scans, &judge->scans.items[i].seen));
        for (size_t k = 0; k < scan->open.count; k++) {
            ss_segment line = ss_ring_edge(&scan->outline, (size_t)scan->open.items[k]);
            bool outward =
                ss_distance(scan->position, line.a) < ss_distance(scan->position, line.b);
            SS_TRY(SS_PUSH(&survey->edges, (open_edge){line, outward ? line.a : line.b}));
        }
    }
    if (survey->edges.count > 1) {
        qsort(survey->edges.items, survey->edges.count, sizeof(open_edge), by_corner);
    }
    return SS_OK;
}

/* Leaves in the survey's remainder what is floor, and unseen. */
static ss_code subtract_all(floor_survey *survey, ss_segment line) {
    ss_remainder *rest = &survey->rest;
    const ss_patch **scans = survey->scans.items;
    SS_TRY(SS_ASSIGN(&rest->pieces, &line, 1));
    for (size_t i = 0; i < survey->solids.count; i++) {
        SS_TRY(ss_remainder_subtract(rest, &survey->solids.items[i]));
    }
    for (size_t i = 0; i < survey->scans.count && rest->pieces.count > 0; i++) {
        const ss_patch *seen = scans[i];
        SS_TRY(ss_remainder_subtract(rest, seen));
        if (rest->pieces.count == 0) {
            memmove(scans + 1, scans, i * sizeof *scans);
            scans[0] = seen;
        }
    }
    return SS_OK;
}

/* The floor is connected, so all of it was seen if the far side of every open edge was. */
static ss_code check_floor(const ss_judge *judge, floor_survey *survey, ss_error *error) {
    const ss_rings *rings = &judge->plan->rings;
    SS_TRY(SS_ASSIGN(&survey->solids, NULL, rings->count));
    for (size_t i = 0; i < rings->count; i++) {
        SS_TRY(ss_patch_build(&survey->solids.items[i], &rings->items[i], i == 0));
    }
    SS_TRY(gather_scans(judge, survey));
    for (size_t i = 0; i < survey->edges.count; i++) {
        ss_segment open = survey->edges.items[i].line;
        ss_point beyond =
            ss_scale(ss_left_of(ss_direction(open.a, open.b)), -2 * ss_slack(judge->tolerance));
        SS_TRY(subtract_all(survey, (ss_segment){ss_add(open.a, beyond), ss_add(open.b, beyond)}));
        if (survey->rest.pieces.count > 0) {
            ss_segment piece = survey->rest.pieces.items[0];
            ss_point at = ss_between(piece.a, piece.b, 0.5);
            return ss_fail(error, SS_RULE_BROKEN, NULL,
                           "the floor at (%.12g, %.12g) was never seen", at.x, at.y);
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
    floor_survey survey = {
        .rest = {.margin = 4 * judge->tolerance, .negligible = 4 * ss_slack(judge->tolerance)}};
    edge_tally tally = {0};
    ss_code code = check_floor(judge, &survey, error);
    if (code == SS_OK && judge->settings->coverage == SS_COVERAGE_WHOLE_EDGES) {
        code = check_edges(judge, &tally, error);
    }
    free_survey(&survey);
    ss_scan_free(&tally.scan);
    SS_FREE(&tally.whole);
    SS_FREE(&tally.times_whole);
    return code;
}
