#include "server/strategy/outline_work/scene.h"

#include "proto/geometry/tolerance.h"
#include "server/map/outline/area.h"
#include "server/strategy/outline_work/reach.h"

/* Pockets beyond the nearest few change little in the first step. */
static const size_t GUESSED_POCKETS = 15;
/* Far work is lumped within this share of its distance from the robot. */
static const double FAR_GRAIN = 0.25;
/* In radians: how far a guessed wall may be off where corners are not all square. */
static const double SKEW = 0.02;

/* Where a known wall's two ends lead: the guessed pocket at each, or -1. */
typedef struct {
    int pockets[2];
    bool listed;
} wall_ends;

typedef SS_ARRAY(wall_ends) wall_table;

static bool is_whole_needed(const ss_scene *scene) {
    return scene->situation->settings->coverage == SS_COVERAGE_WHOLE_EDGES;
}

static ss_code add_wall_target(ss_scene *scene, ss_target target) {
    bool counts = ss_segment_length(target.line) > scene->map->tolerance &&
                  ss_lies_in_area(scene->map, target.line);
    return counts ? SS_PUSH(&scene->targets, target) : SS_OK;
}

static ss_code add_visit(ss_scene *scene, ss_point point, const char *reason) {
    return SS_PUSH(
        &scene->targets,
        (ss_target){SS_TARGET_VISIT, {point, point}, {-1, -1}, true, point, .reason = reason});
}

/* Far work needs only its rough place in the tour: one visit stands for all that lies around it. */
static ss_code add_far_visit(ss_scene *scene, ss_point point, const char *reason) {
    double reach =
        FAR_GRAIN * ss_distance(point, scene->situation->robots[scene->situation->robot].position);
    for (size_t i = scene->targets.count; i-- > 0;) {
        if (scene->targets.items[i].kind == SS_TARGET_VISIT &&
            ss_near(scene->targets.items[i].sure_point, point, reach)) {
            return SS_OK;
        }
    }
    return add_visit(scene, point, reason);
}

/* Whether the wall is known to end in a reflex corner at `b`, or else at `a`. */
static bool ends_reflex(const ss_outline_map *map, const ss_wall *wall, bool at_b) {
    int neighbour = at_b ? wall->next : wall->previous;
    if (neighbour < 0) {
        return at_b ? wall->b_is_corner : wall->a_is_corner;
    }
    ss_segment other = map->walls.items[neighbour].line;
    return (ss_cross(ss_sub(wall->line.b, wall->line.a), ss_sub(other.b, other.a)) < 0) == at_b;
}

/* Moves one end of the target from a known wall's end to where the guess ends that wall, across
 * further known pieces of it. */
static void extend_wall(const ss_scene *scene, wall_table *table, int wall, int end,
                        ss_target *target) {
    ss_point *point = end == 1 ? &target->line.b : &target->line.a;
    for (;;) {
        const ss_wall *known = &scene->map->walls.items[wall];
        int pocket = table->items[wall].pockets[end];
        table->items[wall].listed = true;
        *point = end == 1 ? known->line.b : known->line.a;
        target->extends[end] = ends_reflex(scene->map, known, end == 1);
        const ss_guess *guess = pocket >= 0 ? &scene->guesses.items[pocket] : NULL;
        if (guess == NULL || !guess->flanks[1 - end].continues) {
            return;
        }
        const ss_flank *flank = &guess->flanks[1 - end], *other = &guess->flanks[end];
        bool is_one_wall = guess->closure == SS_CLOSURE_STRAIGHT;
        if (is_one_wall && other->continues && !table->items[other->wall].listed) {
            wall = other->wall;
            continue;
        }
        *point = is_one_wall ? other->from : flank->to;
        target->pockets[end] = pocket;
        target->extends[end] = is_one_wall;
        return;
    }
}

static ss_code add_known_walls(ss_scene *scene, wall_table *table) {
    const ss_outline_map *map = scene->map;
    ss_point robot = scene->situation->robots[scene->situation->robot].position;
    double horizon = scene->guesses.count < scene->pockets.pockets.count
                         ? scene->pockets.pockets.items[scene->guesses.count].distance
                         : INFINITY;
    SS_TRY(SS_ASSIGN(table, NULL, map->walls.count));
    for (size_t i = 0; i < table->count; i++) {
        table->items[i] = (wall_ends){{-1, -1}, false};
    }
    for (size_t i = 0; i < scene->guesses.count; i++) {
        const ss_flank *flanks = scene->guesses.items[i].flanks;
        if (flanks[0].wall >= 0) {
            table->items[flanks[0].wall].pockets[1] = table->items[flanks[1].wall].pockets[0] =
                (int)i;
        }
    }
    for (size_t i = 0; i < map->walls.count; i++) {
        const ss_wall *wall = &map->walls.items[i];
        if (wall->merged || wall->whole || table->items[i].listed) {
            continue;
        }
        ss_target target = {SS_TARGET_WALL, .pockets = {-1, -1}, .is_certain = true,
                            .sure_point = ss_between(wall->line.a, wall->line.b, 0.5),
                            .reason = "partial_wall"};
        bool is_guessed = table->items[i].pockets[0] >= 0 || table->items[i].pockets[1] >= 0;
        if (!is_guessed && ss_segment_distance(wall->line, robot) > horizon) {
            SS_TRY(ss_lies_in_area(map, wall->line)
                       ? add_far_visit(scene, target.sure_point, target.reason)
                       : SS_OK);
            continue;
        }
        extend_wall(scene, table, (int)i, 0, &target);
        extend_wall(scene, table, (int)i, 1, &target);
        SS_TRY(add_wall_target(scene, target));
    }
    return SS_OK;
}

static ss_code add_hidden_walls(ss_scene *scene, int pocket) {
    const ss_guess *guess = &scene->guesses.items[pocket];
    for (size_t side = 0; side < 2 && guess->wall_count > 0; side++) {
        const ss_flank *flank = &guess->flanks[side];
        if (flank->continues && is_whole_needed(scene)) {
            continue; /* it is part of a known wall's target */
        }
        ss_target target = {SS_TARGET_WALL, guess->walls[side], {pocket, pocket},
                            true,           flank->from,        .reason = "corner"};
        target.skew = scene->is_square ? 0 : SKEW;
        target.extends[side] = !flank->continues;
        SS_TRY(add_wall_target(scene, target));
    }
    ss_target cap = {SS_TARGET_WALL, guess->walls[2], .pockets = {pocket, pocket}};
    return guess->closure == SS_CLOSURE_CAP ? add_wall_target(scene, cap) : SS_OK;
}

static ss_code add_floor(ss_scene *scene, int pocket, ss_segment edge, double share) {
    ss_point on_edge = ss_between(edge.a, edge.b, share);
    double depth = ss_min(ss_slack(scene->map->tolerance), ss_segment_length(edge) / 1024);
    ss_point behind = ss_step_from(on_edge, ss_left_of(ss_direction(edge.a, edge.b)), -depth);
    /* From afar a confined robot would nibble at an open edge for long. */
    ss_target_kind kind = ss_is_confined(scene->map) ? SS_TARGET_VISIT : SS_TARGET_FLOOR;
    return SS_PUSH(
        &scene->targets,
        (ss_target){
            kind, {behind, behind}, {pocket, pocket}, true, on_edge, .reason = "open_edge"});
}

static ss_code add_pocket(ss_scene *scene, int index) {
    const ss_pocket *pocket = &scene->pockets.pockets.items[index];
    bool is_island = scene->guesses.items[index].wall_count == 0;
    SS_TRY(add_hidden_walls(scene, index));
    for (size_t i = 0; i < pocket->edge_count; i++) {
        ss_segment edge = scene->pockets.edges.items[pocket->first_edge + i];
        if (!ss_trim_to_area(scene->map, &edge)) {
            continue;
        }
        if (is_island) {
            SS_TRY(add_floor(scene, index, edge, 0.05));
            SS_TRY(add_floor(scene, index, edge, 0.95));
        } else {
            SS_TRY(add_floor(scene, index, edge, 0.5));
        }
    }
    return SS_OK;
}

/* One point of each run of walls: first of those that begin somewhere, then of the closed rings. */
static ss_code find_obstacles(ss_scene *scene) {
    const ss_outline_map *map = scene->map;
    ss_ints visited = {0};
    SS_TRY(SS_ASSIGN(&visited, NULL, map->walls.count));
    ss_code code = SS_OK;
    for (int rings = 0; rings < 2; rings++) {
        for (size_t i = 0; i < map->walls.count && code == SS_OK; i++) {
            const ss_wall *wall = &map->walls.items[i];
            if (wall->merged || visited.items[i] || (!rings && wall->previous >= 0)) {
                continue;
            }
            for (int next = (int)i; next >= 0 && !visited.items[next];
                 next = map->walls.items[next].next) {
                visited.items[next] = true;
            }
            code = SS_PUSH(&scene->obstacles, ss_between(wall->line.a, wall->line.b, 0.5));
        }
    }
    SS_FREE(&visited);
    return code;
}

ss_code ss_scene_add_open_edges(ss_scene *scene) {
    for (size_t i = 0; i < scene->pockets.edges.count; i++) {
        ss_segment edge = scene->pockets.edges.items[i];
        if (ss_trim_to_area(scene->map, &edge)) {
            SS_TRY(add_visit(scene, ss_between(edge.a, edge.b, 0.5), "open_edge"));
        }
    }
    return SS_OK;
}

ss_code ss_scene_add_unfinished_walls(ss_scene *scene) {
    const ss_outline_map *map = scene->map;
    for (size_t i = 0; i < map->walls.count; i++) {
        const ss_wall *wall = &map->walls.items[i];
        bool is_loose = wall->previous < 0 || wall->next < 0;
        if (wall->merged || !ss_lies_in_area(map, wall->line)) {
            continue;
        }
        if (!wall->whole &&
            (is_loose ? map->base.settings->area.count == 0 : is_whole_needed(scene))) {
            SS_TRY(add_visit(scene, ss_between(wall->line.a, wall->line.b, 0.5), "partial_wall"));
        } else if (wall->whole && is_loose && map->base.settings->area.count == 0) {
            SS_TRY(add_visit(scene, wall->next < 0 ? wall->line.b : wall->line.a, "corner"));
        }
    }
    return SS_OK;
}

static ss_code add_far_pockets(ss_scene *scene) {
    for (size_t i = scene->guesses.count; i < scene->pockets.pockets.count; i++) {
        ss_segment edge = scene->pockets.edges.items[scene->pockets.pockets.items[i].first_edge];
        if (ss_trim_to_area(scene->map, &edge)) {
            SS_TRY(add_far_visit(scene, ss_between(edge.a, edge.b, 0.5), "open_edge"));
        }
    }
    return SS_OK;
}

ss_code ss_scene_guess(ss_scene *scene) {
    size_t near_count = scene->pockets.pockets.count < GUESSED_POCKETS
                            ? scene->pockets.pockets.count
                            : GUESSED_POCKETS;
    scene->is_square = ss_is_square(scene->map);
    SS_TRY(find_obstacles(scene));
    SS_TRY(SS_ASSIGN(&scene->guesses, NULL, near_count));
    for (size_t i = 0; i < scene->guesses.count; i++) {
        scene->guesses.items[i] =
            ss_guess_pocket(scene->map, scene->is_square, &scene->pockets.pockets.items[i]);
        SS_TRY(add_pocket(scene, (int)i));
    }
    SS_TRY(add_far_pockets(scene));
    wall_table table = {0};
    ss_code code = is_whole_needed(scene) ? add_known_walls(scene, &table) : SS_OK;
    SS_FREE(&table);
    return code;
}

void ss_scene_free(ss_scene *scene) {

    ss_pockets_free(&scene->pockets);
    SS_FREE(&scene->guesses);
    SS_FREE(&scene->obstacles);
    SS_FREE(&scene->targets);
}
