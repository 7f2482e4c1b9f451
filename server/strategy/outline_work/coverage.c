#include "server/strategy/outline_work/coverage.h"

#include "server/strategy/outline_work/reach.h"
#include "server/strategy/outline_work/sight.h"

/* A second try at what is out of reach must come within this share of the first distance. */
static const double NEARER = 0.9;

static void set_sees(ss_sightings *sightings, size_t station, size_t target) {
    ss_sightings_row(sightings, station)[target / 64] |= (uint64_t)1 << (target % 64);
}

/* Marks the stations that see the target, and tells whether any does. */
static bool mark_watchers(const ss_scene *scene, size_t index, ss_sightings *sightings) {
    const ss_target *target = &scene->targets.items[index];
    ss_sight sight;
    ss_sight_begin(&sight, scene, target);
    bool seen = false;
    for (size_t i = 0; i < sightings->stations.count; i++) {
        if (ss_is_seen_from(&sight, sightings->stations.items[i].point)) {
            set_sees(sightings, i, index);
            seen = true;
        }
    }
    return seen;
}

/* A confined robot sees what it cannot reach from the nearest station with a view of it, unless an
 * earlier scan stood nearer. */
static void mark_best_effort(const ss_scene *scene, size_t index, ss_sightings *sightings) {
    const ss_outline_map *map = scene->map;
    ss_point spot = scene->targets.items[index].sure_point;
    double least = INFINITY;
    for (size_t i = 0; i < map->views.count; i++) {
        ss_point earlier = map->views.items[i].position;
        if (ss_distance(earlier, spot) < least &&
            ss_boundary_is_clear(&map->boundary, earlier, spot, SS_KIND_ANY)) {
            least = ss_distance(earlier, spot);
        }
    }
    least = least * NEARER;
    size_t nearest = SIZE_MAX;
    for (size_t i = 0; i < sightings->stations.count; i++) {
        ss_point point = sightings->stations.items[i].point;
        if (ss_distance(point, spot) < least &&
            ss_boundary_is_clear(&map->boundary, point, spot, SS_KIND_ANY)) {
            least = ss_distance(point, spot);
            nearest = i;
        }
    }
    if (nearest != SIZE_MAX) {
        set_sees(sightings, nearest, index);
    }
}

ss_code ss_find_sightings(const ss_scene *scene, ss_sightings *sightings) {
    sightings->words = scene->targets.count / 64 + 1;
    SS_TRY(SS_ASSIGN(&sightings->rows, NULL, sightings->stations.count * sightings->words));
    for (size_t i = 0; i < scene->targets.count; i++) {
        if (!mark_watchers(scene, i, sightings) && ss_is_confined(scene->map) &&
            scene->targets.items[i].is_certain) {
            mark_best_effort(scene, i, sightings);
        }
    }
    return SS_OK;
}
