#include "server/strategy/outline_work/stations.h"

#include "proto/geometry/tolerance.h"
#include "server/map/outline/waypoints.h"
#include "server/strategy/outline_work/reach.h"

/* As a share of the building's extent. */
static const double NEAR_MISS = 1.0 / 64;
static const size_t RECENT_MISSES = 16;

typedef struct {
    const ss_scene *scene;
    ss_stations *stations;
    ss_segments extensions;
    ss_ints ids;
    ss_doubles cuts;
} finder;

/* A robot that came this near cannot do better; one that scanned farther off had its reasons. */
static bool is_near_miss(const ss_scene *scene, ss_segment miss) {
    return ss_segment_length(miss) < NEAR_MISS * ss_box_extent(scene->map->box);
}

static bool was_missed(const ss_scene *scene, ss_point point) {
    const ss_segments *misses = &scene->situation->misses;
    for (size_t i = 0; i < misses->count; i++) {
        ss_segment miss = misses->items[i];
        if (ss_distance(miss.b, point) < 1.5 * ss_segment_length(miss) &&
            is_near_miss(scene, miss)) {
            return true;
        }
    }
    return false;
}

static ss_code offer(finder *find, ss_point point, const char *reason) {
    const ss_outline_map *map = find->scene->map;
    if (!ss_outline_map_has_seen(map, point) || !ss_settle(map, &point) ||
        ss_was_scanned(map, point) || was_missed(find->scene, point)) {
        return SS_OK;
    }
    for (size_t i = find->stations->count; i-- > 0;) {
        if (ss_near(find->stations->items[i].point, point, map->tolerance)) {
            return SS_OK;
        }
    }
    return SS_PUSH(find->stations, (ss_station){point, reason, false});
}

/* The line beyond one end of a wall: the first place from which the wall shows. */
static ss_code add_extension(finder *find, const ss_target *target, int end) {
    const ss_outline_map *map = find->scene->map;
    ss_point from = end == 1 ? target->line.b : target->line.a;
    ss_point way = ss_direction(end == 1 ? target->line.a : target->line.b, from);
    if (target->skew > 0) {
        way =
            ss_direction((ss_point){0, 0}, ss_step_from(way, ss_left_of(way),
                                                        (end == 1 ? 1.01 : -1.01) * target->skew));
    }
    ss_hit hit = ss_boundary_cast_side(&map->boundary, from, way, ss_box_extent(map->box),
                                       end == 1 ? 1 : -1, SS_KIND_WALL);
    ss_segment line = {from, ss_step_from(from, way, hit.distance)};
    if (hit.id >= 0) {
        line.b = ss_segment_nearest(map->boundary.segments.items[hit.id].line, line.b);
    }
    for (size_t i = 0; i < find->extensions.count; i++) {
        ss_segment known = find->extensions.items[i];
        if (ss_near(known.a, line.b, map->tolerance) && ss_near(known.b, line.a, map->tolerance)) {
            return SS_OK;
        }
    }
    return hit.distance > map->tolerance ? SS_PUSH(&find->extensions, line) : SS_OK;
}

static ss_code offer_along(finder *find, size_t index) {
    const ss_scene *scene = find->scene;
    const ss_outline_map *map = scene->map;
    ss_segment line = find->extensions.items[index];
    double share;
    SS_TRY(ss_boundary_near(&map->boundary, line, 0, SS_KIND_OPEN, &find->ids));
    SS_TRY(SS_ASSIGN(&find->cuts, ((double[]){0, 1}), 2));
    for (size_t i = 0; i < find->ids.count; i++) {
        if (ss_segments_cross(line, map->boundary.segments.items[find->ids.items[i]].line,
                              &share)) {
            SS_TRY(SS_PUSH(&find->cuts, share));
        }
    }
    SS_SORT(&find->cuts, ss_compare_doubles);
    for (size_t i = 0; i < find->cuts.count; i++) {
        SS_TRY(offer(find, ss_between(line.a, line.b, find->cuts.items[i]), "extension"));
    }
    SS_TRY(offer(
        find, ss_segment_nearest(line, scene->situation->robots[scene->situation->robot].position),
        "extension"));
    for (size_t i = 0; i < index; i++) {
        if (ss_segments_cross(line, find->extensions.items[i], &share)) {
            SS_TRY(offer(find, ss_between(line.a, line.b, share), "extension"));
        }
    }
    return SS_OK;
}

/* The same miss from a goal beyond the missed one still crosses the line that mattered. */
static ss_code offer_beyond_misses(finder *find) {
    const ss_segments *misses = &find->scene->situation->misses;
    size_t first = misses->count > RECENT_MISSES ? misses->count - RECENT_MISSES : 0;
    for (size_t i = first; i < misses->count; i++) {
        ss_segment miss = misses->items[i];
        ss_point past = ss_scale(ss_sub(miss.b, miss.a), 2);
        /* Ahead and to both sides, since the goal may lie on a wall. */
        ss_point ways[] = {past, ss_left_of(past), ss_scale(ss_left_of(past), -1)};
        for (size_t way = 0; way < SS_COUNT_OF(ways) && is_near_miss(find->scene, miss); way++) {
            SS_TRY(offer(find, ss_add(miss.b, ways[way]), "extension"));
        }
    }
    return SS_OK;
}

static ss_code find_all(finder *find, const ss_points *planned) {
    const ss_scene *scene = find->scene;
    for (size_t i = 0; i < scene->targets.count; i++) {
        const ss_target *target = &scene->targets.items[i];
        for (int end = 0; end < 2; end++) {
            if (target->extends[end]) {
                SS_TRY(add_extension(find, target, end));
            }
        }
    }
    for (size_t i = 0; i < planned->count; i++) {
        SS_TRY(offer(find, planned->items[i], "extension"));
    }
    for (size_t i = 0; i < find->stations->count; i++) {
        find->stations->items[i].is_planned = true;
    }
    for (size_t i = 0; i < find->extensions.count; i++) {
        SS_TRY(offer_along(find, i));
    }
    for (size_t i = 0; i < scene->targets.count; i++) {
        const ss_target *target = &scene->targets.items[i];
        if (target->is_certain) {
            SS_TRY(offer(find, target->sure_point, target->reason));
        }
    }
    return offer_beyond_misses(find);
}

/* The bends of the robot's paths include the nearest points to what lies beyond its reach. */
static ss_code offer_waypoints(finder *find) {
    const ss_scene *scene = find->scene;
    ss_waypoints waypoints = {0};
    ss_code code = ss_find_waypoints(scene->map, &waypoints);
    for (size_t target = 0; target < scene->targets.count && waypoints.count > 0 && code == SS_OK;
         target++) {
        ss_point spot = scene->targets.items[target].sure_point, nearest = spot;
        double least = INFINITY;
        for (size_t i = 0; i < waypoints.count && scene->targets.items[target].is_certain; i++) {
            ss_point point = waypoints.items[i].point;
            if (ss_distance(point, spot) < least &&
                ss_boundary_is_clear(&scene->map->boundary, point, spot, SS_KIND_ANY)) {
                least = ss_distance(point, spot);
                nearest = point;
            }
        }
        code = isfinite(least) ? offer(find, nearest, "nearest_reachable") : SS_OK;
    }
    SS_FREE(&waypoints);
    return code;
}

static ss_code drop_unreachable(const ss_situation *situation, ss_stations *stations) {
    ss_points places = {0};
    ss_graph graph = {0};
    SS_TRY(SS_ASSIGN(&places, NULL, stations->count + 1));
    for (size_t i = 0; i < stations->count; i++) {
        places.items[i] = stations->items[i].point;
    }
    places.items[stations->count] = situation->robots[situation->robot].position;
    ss_code code = ss_map_connect(situation->map, &places, &graph);
    if (code == SS_OK) {
        ss_graph_search(&graph, (int)stations->count, -1);
        size_t kept = 0;
        for (size_t i = 0; i < stations->count; i++) {
            if (isfinite(graph.distance.items[i])) {
                stations->items[kept++] = stations->items[i];
            }
        }
        stations->count = kept;
    }
    ss_graph_free(&graph);
    SS_FREE(&places);
    return code;
}

ss_code ss_find_stations(const ss_scene *scene, const ss_points *planned, ss_stations *stations) {
    finder find = {.scene = scene, .stations = stations};
    ss_code code = find_all(&find, planned);
    if (code == SS_OK && ss_is_confined(scene->map)) {
        code = offer_waypoints(&find);
        code = code == SS_OK ? drop_unreachable(scene->situation, stations) : code;
    }
    SS_FREE(&find.extensions);
    SS_FREE(&find.ids);
    SS_FREE(&find.cuts);
    return code;
}
