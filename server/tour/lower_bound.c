#include "server/tour/lower_bound.h"

#include "server/tour/bound/packing.h"
#include "server/tour/bound/skeleton.h"
#include "server/tour/demand.h"

enum {
    MAX_AXES = 4,
    MAX_WITNESS_WALLS = 6000, /* of a larger map, only a sample of the walls bears witness */
};

#define SIN_22_5 0.3826834323650897
#define SIN_45 0.7071067811865476

typedef struct {
    const ss_outline_map *map;
    const ss_points *starts;
    ss_segments walls;
    SS_ARRAY(ss_witness) witnesses;
    /* No path is shorter than `weight` times the sum of its travel along the axes. */
    ss_point axes[MAX_AXES];
    size_t axis_count;
    double weight;
    ss_region *region;
    ss_packing packing;
    ss_doubles distances; /* by witness, summed over the axes */
    double travel;        /* likewise */
} proof;

static bool is_wanted_whole(const ss_outline_map *map, const ss_wall *wall) {
    const ss_settings *settings = map->base.settings;
    /* An edge whose ends are unknown may yet leave the area. */
    return settings->coverage == SS_COVERAGE_WHOLE_EDGES &&
           (settings->area.count == 0 || (wall->a_is_corner && wall->b_is_corner &&
                                          ss_borders_area_throughout(map, wall->line)));
}

/* `wall` is the last of the proof's walls. */
static ss_code call_witnesses(proof *work, const ss_wall *wall) {
    static const double shares[] = {0.5, 0x1p-6, 1 - 0x1p-6};
    /* The direction of a wall this short is mostly rounding. */
    if (ss_segment_length(wall->line) < 64 * ss_slack(work->map->tolerance)) {
        return SS_OK;
    }
    int index = (int)work->walls.count - 1;
    bool whole = is_wanted_whole(work->map, wall);
    for (size_t s = 0; s < (whole ? 1 : SS_COUNT_OF(shares)); s++) {
        if (ss_borders_area(work->map, wall->line, shares[s])) {
            SS_TRY(SS_PUSH(&work->witnesses, (ss_witness){index, whole, shares[s]}));
        }
    }
    return SS_OK;
}

static ss_code list_walls(proof *work) {
    const ss_outline_map *map = work->map;
    size_t stride = map->walls.count / MAX_WITNESS_WALLS + 1;
    for (size_t i = 0; i < map->walls.count; i++) {
        ss_wall wall = map->walls.items[i];
        if (wall.merged) {
            continue;
        }
        if (wall.next >= 0) {
            wall.line.b = map->walls.items[wall.next].line.a;
        }
        SS_TRY(SS_PUSH(&work->walls, wall.line));
        if (work->walls.count % stride == 0) {
            SS_TRY(call_witnesses(work, &wall));
        }
    }
    return SS_ASSIGN(&work->distances, NULL, work->witnesses.count);
}

static void choose_axes(proof *work) {
    if (work->map->base.settings->metric == SS_METRIC_L1) {
        work->axes[0] = (ss_point){1, 0};
        work->axes[1] = (ss_point){0, 1};
        work->axis_count = 2;
        work->weight = 1;
        return;
    }
    /* Four axes measure a path by an octagon. Two follow the building, for tight regions. */
    ss_segment longest = work->walls.items[0];
    for (size_t i = 1; i < work->walls.count; i++) {
        if (ss_segment_length(work->walls.items[i]) > ss_segment_length(longest)) {
            longest = work->walls.items[i];
        }
    }
    ss_point *axes = work->axes;
    axes[0] = ss_direction(longest.a, longest.b);
    axes[1] = ss_left_of(axes[0]);
    axes[2] = ss_scale(ss_add(axes[0], axes[1]), SIN_45);
    axes[3] = ss_left_of(axes[2]);
    work->axis_count = MAX_AXES;
    work->weight = SIN_22_5;
}

static size_t tightest_axis(const proof *work, ss_witness witness) {
    ss_segment wall = work->walls.items[witness.wall];
    ss_point along = ss_sub(wall.b, wall.a);
    size_t best = 0;
    for (size_t i = 1; i < work->axis_count; i++) {
        if (fabs(ss_dot(along, work->axes[i])) < fabs(ss_dot(along, work->axes[best]))) {
            best = i;
        }
    }
    return best;
}

static ss_code hear_witnesses(proof *work, size_t axis, ss_trapezoids *cut, ss_skeleton *skeleton) {
    ss_frame frame = {work->map->box.low, work->axes[axis]};
    SS_TRY(ss_cut_into_trapezoids(&work->walls, work->starts, frame, work->map->tolerance, cut));
    SS_TRY(ss_skeleton_init(skeleton, cut));
    for (size_t i = 0; i < work->witnesses.count; i++) {
        ss_witness witness = work->witnesses.items[i];
        if (!ss_find_region(cut, witness, work->region)) {
            continue;
        }
        double distance;
        SS_TRY(ss_skeleton_require(skeleton, work->region, &distance));
        work->distances.items[i] += distance;
        if (tightest_axis(work, witness) == axis) {
            SS_TRY(ss_packing_add(&work->packing, work->region, frame.axis));
        }
    }
    double travel;
    size_t open_ends = work->map->base.settings->return_home ? 0 : work->starts->count;
    SS_TRY(ss_skeleton_travel(skeleton, open_ends, &travel));
    work->travel += travel;
    return SS_OK;
}

/* Whether the scan at the only start left floor unseen. */
static bool needs_second_scan(const ss_outline_map *map, const ss_points *starts) {
    if (starts->count > 1 || map->views.count == 0 || map->base.settings->area.count > 0 ||
        !ss_same(map->views.items[0].position, starts->items[0])) {
        return false;
    }
    return map->views.count == 1 && map->open.count > 0;
}

static void conclude(const proof *work, size_t further_scans, ss_lower_bound *bound) {
    const ss_settings *settings = work->map->base.settings;
    size_t robots = work->starts->count;
    /* Each wall may have been moved by the tolerance, and each start by the slack. */
    double rounding = ss_slack(work->map->tolerance) * (double)(work->walls.count + 8 * robots);
    bound->cost.scans = robots + further_scans;
    bound->cost.travel = ss_max(0, work->weight * work->travel - rounding);
    bound->cost.total = (double)bound->cost.scans * settings->scan_cost + bound->cost.travel;
    double farthest = 0;
    for (size_t i = 0; i < work->distances.count; i++) {
        farthest = ss_max(farthest, work->weight * work->distances.items[i] - rounding);
    }
    double longest_errand =
        (settings->return_home ? 2 : 1) * farthest + (farthest > 0 ? 2 : 1) * settings->scan_cost;
    bound->makespan = ss_max(bound->cost.total / (double)robots, longest_errand);
}

static ss_code prove(proof *work, ss_lower_bound *bound) {
    SS_TRY(list_walls(work));
    if (work->witnesses.count > 0) {
        choose_axes(work);
        SS_TRY(ss_packing_reserve(&work->packing, work->witnesses.count));
    }
    for (size_t axis = 0; axis < work->axis_count; axis++) {
        ss_trapezoids cut = {0};
        ss_skeleton skeleton = {0};
        ss_code code = hear_witnesses(work, axis, &cut, &skeleton);
        ss_skeleton_free(&skeleton);
        ss_trapezoids_free(&cut);
        SS_TRY(code);
    }
    size_t scans;
    SS_TRY(ss_packing_count(&work->packing, ss_slack(work->map->tolerance), &scans));
    conclude(work, scans > 0 ? scans : needs_second_scan(work->map, work->starts), bound);
    return SS_OK;
}

ss_code ss_find_lower_bound(const ss_outline_map *map, const ss_points *starts,
                            ss_lower_bound *bound) {
    proof work = {.map = map, .starts = starts, .region = malloc(sizeof *work.region)};
    ss_code code = work.region != NULL ? prove(&work, bound) : SS_NO_MEMORY;
    free(work.region);
    SS_FREE(&work.walls);
    SS_FREE(&work.witnesses);
    SS_FREE(&work.distances);
    ss_packing_free(&work.packing);
    return code;
}
