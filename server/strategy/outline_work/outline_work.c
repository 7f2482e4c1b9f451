/* The work that is left on an outline map. */
#include "server/strategy/outline_work/coverage.h"
#include "server/strategy/outline_work/reach.h"
#include "server/strategy/outline_work/sight.h"
#include "server/strategy/work.h"

/* Stations are next to each other within this share of their distance from the robot. */
static const double NEXT_TO = 0.1;

/* A scan that finishes this many walls is half as doubtful as one that finishes none. */
static const double FEW_WALLS = 5;
/* What full doubt adds, in scan costs. */
static const double DOUBT_PENALTY = 0.6;
static const double DOUBT_DELAY = 1.2;

/* Guesses can be wrong in ever new ways. Once they have cost this many scans for each wall that was
 * made whole, only scans that surely finish a wall are offered, so every session ends. */
enum {
    SCANS_PER_WALL = 2,
    SPARE_SCANS = 16,
    /* No scan is sure if the robot takes it elsewhere: after this many such, it gets no more. */
    MISSES_PER_WALL = 3,
};

static bool is_too_many(const ss_situation *situation, size_t scans, size_t for_each_wall) {
    size_t whole = situation->map->model->progress(situation->map).walls_whole;
    return scans > for_each_wall * whole + SPARE_SCANS * situation->robot_count;
}

static void drop_claimed_targets(ss_scene *scene, ss_sightings *sightings) {
    const ss_situation *situation = scene->situation;
    for (size_t index = 0; index < scene->targets.count && situation->robot_count > 1; index++) {
        const ss_target *target = &scene->targets.items[index];
        ss_sight sight;
        ss_sight_begin(&sight, scene, target);
        bool claimed = false;
        for (size_t i = 0; i < situation->robot_count && !claimed; i++) {
            const ss_robot_state *robot = &situation->robots[i];
            claimed = robot->scan_pending && ss_is_seen_from(&sight, robot->position);
        }
        scene->has_claims |= claimed;
        for (size_t station = 0; station < sightings->stations.count && claimed; station++) {
            ss_sightings_row(sightings, station)[index / 64] &= ~((uint64_t)1 << (index % 64));
        }
    }
}

static bool sees_all_of(const ss_sightings *sightings, size_t station, size_t other) {
    const uint64_t *row = ss_sightings_row(sightings, station),
                   *other_row = ss_sightings_row(sightings, other);
    for (size_t word = 0; word < sightings->words; word++) {
        if ((other_row[word] & ~row[word]) != 0) {
            return false;
        }
    }
    return true;
}

/* A station is not worth offering if one next to it sees as much. The farther from the robot, the
 * less the exact spot matters, since it will be planned again. */
static bool is_outdone(const ss_scene *scene, const ss_sightings *sightings, size_t index) {
    const ss_station *stations = sightings->stations.items;
    const ss_situation *situation = scene->situation;
    ss_point point = stations[index].point;
    double reach = NEXT_TO * ss_distance(point, situation->robots[situation->robot].position);
    for (size_t i = 0; i < sightings->stations.count && !stations[index].is_planned; i++) {
        if (ss_near(stations[i].point, point, reach) && i != index &&
            sees_all_of(sightings, i, index) && (i < index || !sees_all_of(sightings, index, i))) {
            return true;
        }
    }
    return false;
}

/* A scan that is expected to finish few walls may well turn out needless, or badly placed. */
static void rate(const ss_scene *scene, const int *seen, ss_viewpoint *viewpoint) {
    double walls = 0, scan_cost = scene->situation->settings->scan_cost;
    bool is_rough = false;
    for (size_t i = 0; i < viewpoint->seen_count; i++) {
        walls += scene->targets.items[seen[i]].kind == SS_TARGET_WALL;
        is_rough |= scene->targets.items[seen[i]].kind == SS_TARGET_VISIT;
    }
    double doubt = FEW_WALLS / (FEW_WALLS + walls);
    viewpoint->penalty = scan_cost * DOUBT_PENALTY * doubt;
    viewpoint->is_rough = is_rough;
    viewpoint->delay = scan_cost * DOUBT_DELAY * doubt;
}

static ss_code list_work(const ss_scene *scene, const ss_sightings *sightings, ss_work *work) {
    for (size_t i = 0; i < scene->targets.count; i++) {
        SS_TRY(SS_PUSH(&work->targets, scene->targets.items[i].line.a));
    }
    for (size_t i = 0; i < sightings->stations.count; i++) {
        const ss_station *station = &sightings->stations.items[i];
        ss_viewpoint viewpoint = {
            .point = station->point, .first_seen = work->seen.count, .reason = station->reason};
        if (is_outdone(scene, sightings, i)) {
            continue;
        }
        for (size_t word = 0; word < sightings->words; word++) {
            for (uint64_t bits = ss_sightings_row(sightings, i)[word]; bits != 0;
                 bits &= bits - 1) {
                SS_TRY(SS_PUSH(&work->seen, (int)(64 * word) + __builtin_ctzll(bits)));
            }
        }
        viewpoint.seen_count = work->seen.count - viewpoint.first_seen;
        if (viewpoint.seen_count > 0) {
            rate(scene, &work->seen.items[viewpoint.first_seen], &viewpoint);
            SS_TRY(SS_PUSH(&work->viewpoints, viewpoint));
        }
    }
    return SS_OK;
}

/* Adds targets by `add_targets`, unless earlier ones have given viewpoints, or are being seen to.
 */
static ss_code try_targets(ss_scene *scene, ss_code (*add_targets)(ss_scene *),
                           const ss_points *planned, ss_work *work) {
    if (work->viewpoints.count > 0 || scene->has_claims) {
        return SS_OK;
    }
    ss_sightings sightings = {0};
    work->targets.count = 0;
    ss_code code = add_targets(scene);
    if (code == SS_OK) {
        code = ss_find_stations(scene, planned, &sightings.stations);
    }
    if (code == SS_OK) {
        code = ss_find_sightings(scene, &sightings);
    }
    if (code == SS_OK) {
        drop_claimed_targets(scene, &sightings);
        code = list_work(scene, &sightings, work);
    }
    SS_FREE(&sightings.stations);
    SS_FREE(&sightings.rows);
    return code;
}

static ss_code find_work(ss_scene *scene, ss_work_kind kind, const ss_points *planned,
                         ss_work *work) {
    const ss_situation *situation = scene->situation;
    bool needs_whole_walls = situation->settings->coverage == SS_COVERAGE_WHOLE_EDGES;
    ss_point focus[2] = {situation->robots[situation->robot].position};
    if (planned->count > 0) {
        focus[1] = planned->items[0];
    }
    SS_TRY(ss_find_pockets(scene->map, &(ss_points){focus, 1 + (planned->count > 0), 2},
                           &scene->pockets));
    if (is_too_many(situation, situation->scans, SCANS_PER_WALL)) {
        SS_TRY(try_targets(scene, ss_scene_add_unfinished_walls, planned, work));
    } else if (kind == SS_WORK_COVERING) {
        SS_TRY(try_targets(scene, ss_scene_guess, planned, work));
    }
    SS_TRY(try_targets(scene, ss_scene_add_open_edges, planned, work));
    return needs_whole_walls ? try_targets(scene, ss_scene_add_unfinished_walls, planned, work)
                             : SS_OK;
}

ss_code ss_outline_find_work(const ss_situation *situation, ss_work_kind kind,
                             const ss_points *planned, ss_work *work) {
    ss_scene scene = {.situation = situation, .map = ss_map_as_outline(situation->map)};
    ss_code code = find_work(&scene, kind, planned, work);

    if (is_too_many(situation, situation->misses.count, MISSES_PER_WALL)) {
        work->viewpoints.count = 0;
    }
    ss_scene_free(&scene);
    return code;
}
