#include "server/strategy/outline_work/sight.h"

#include "proto/geometry/tolerance.h"

void ss_sight_begin(ss_sight *sight, const ss_scene *scene, const ss_target *target) {
    sight->scene = scene;
    sight->target = target;
    sight->along = ss_direction(target->line.a, target->line.b);
    for (int end = 0; end < 2; end++) {
        ss_shadows_begin(&sight->ends[end], end == 0 ? target->line.a : target->line.b,
                         4 * scene->map->tolerance);
    }
}

/* Whether a guessed wall of the pocket cuts the ray, or has its back to a ray that begins on it. */
static bool meets_guess(const ss_scene *scene, int pocket, ss_shadows *from, ss_point to) {
    if (pocket < 0 || (size_t)pocket >= scene->guesses.count) {
        return false;
    }
    const ss_guess *guessed = &scene->guesses.items[pocket];
    double margin = from->margin;
    ss_point way = ss_direction(from->eye, to);
    for (size_t i = 0; i < guessed->wall_count; i++) {
        ss_segment wall = guessed->walls[i];
        double a = ss_cross(way, ss_sub(wall.a, from->eye)),
               b = ss_cross(way, ss_sub(wall.b, from->eye));
        if (ss_min(a, b) < -margin && ss_max(a, b) > margin) {
            double near = ss_segment_side(wall, from->eye), far = ss_segment_side(wall, to);
            if (ss_min(near, far) < -margin && ss_max(near, far) > -margin) {
                ss_shadows_note(from, wall);
                return true;
            }
        }
    }
    return false;
}

/* A ray may cross only the pocket that it begins in, and islands: any other has walls of its
 * own in the way. */
static bool stops_ray(const ss_scene *scene, int id, int pocket) {
    if (scene->map->boundary.segments.items[id].kind == SS_KIND_WALL) {
        return true;
    }
    int crossed = scene->pockets.pocket_of.items[id];
    return crossed != pocket && scene->pockets.pockets.items[crossed].wall_before >= 0;
}

static ss_hit cast(const ss_boundary *boundary, ss_point from, ss_point way, double reach, int side,
                   unsigned kinds) {
    return side != 0 ? ss_boundary_cast_side(boundary, from, way, reach, side, kinds)
                     : ss_boundary_cast(boundary, from, way, reach, kinds);
}

/* `side` is the hand on which the rest of the target lies, or 0. */
static bool reaches(ss_sight *sight, int end, ss_point eye, int side) {
    const ss_scene *scene = sight->scene;
    const ss_boundary *boundary = &scene->map->boundary;
    ss_shadows *shadows = &sight->ends[end];
    int pocket = sight->target->pockets[end];
    ss_point from = shadows->eye, way = ss_direction(from, eye);
    double left = ss_distance(from, eye);
    if (left <= boundary->tolerance) {
        return true;
    }
    if (meets_guess(scene, pocket, shadows, eye)) {
        return false;
    }
    ss_hit hit;
    unsigned kinds = SS_KIND_ANY;
    while (left > boundary->tolerance) {
        hit = cast(boundary, from, way, left, side, kinds);
        if (hit.id >= 0 && stops_ray(scene, hit.id, pocket)) {
            ss_shadows_note(shadows, boundary->segments.items[hit.id].line);
            return false;
        }
        kinds = hit.distance > 0 ? kinds : SS_KIND_WALL;
        from = ss_step_from(from, way, hit.distance);
        left -= hit.distance;
    }
    /* An eye on a wall must not be reached from behind it. */
    hit = cast(boundary, eye, ss_scale(way, -1), 2 * boundary->tolerance, -side, SS_KIND_ANY);
    return hit.id < 0 || !stops_ray(scene, hit.id, pocket);
}

static bool holds_obstacle(const ss_scene *scene, ss_point eye, ss_segment line) {
    ss_point a = ss_sub(line.a, eye), b = ss_sub(line.b, eye), along = ss_sub(b, a);
    double margin = ss_slack(scene->map->tolerance) * (ss_norm(a) + ss_norm(b));
    for (size_t i = 0; i < scene->obstacles.count; i++) {
        ss_point point = ss_sub(scene->obstacles.items[i], eye);
        if (ss_min(ss_cross(a, point), ss_cross(point, b)) > margin &&
            ss_cross(along, ss_sub(point, a)) > margin) {
            return true;
        }
    }
    return false;
}

static bool sees_wall(ss_sight *sight, ss_point eye) {
    const ss_scene *scene = sight->scene;
    ss_segment line = sight->target->line;
    double tolerance = scene->map->tolerance;
    double before = ss_cross(sight->along, ss_sub(eye, line.a));
    if (before < -tolerance / 256 || ss_shadows_hide(&sight->ends[0], eye) ||
        ss_shadows_hide(&sight->ends[1], eye)) {
        return false;
    }
    if (before < sight->target->skew * ss_min(ss_distance(eye, line.a), ss_distance(eye, line.b)) -
                     tolerance) {
        return false;
    }
    bool edge_on = before <= tolerance;
    int a_side = !edge_on || ss_dot(ss_sub(line.a, eye), sight->along) > 0 ? -1 : 1;
    int b_side = edge_on && ss_dot(ss_sub(line.b, eye), sight->along) > 0 ? -1 : 1;
    return reaches(sight, 0, eye, a_side) && reaches(sight, 1, eye, b_side) &&
           (edge_on || !holds_obstacle(scene, eye, line));
}

bool ss_is_seen_from(ss_sight *sight, ss_point eye) {
    const ss_target *target = sight->target;
    if (target->is_certain && ss_near(target->sure_point, eye, sight->scene->map->tolerance)) {
        return true;
    }
    if (target->kind == SS_TARGET_WALL) {
        return sees_wall(sight, eye);
    }
    return target->kind == SS_TARGET_FLOOR && !ss_shadows_hide(&sight->ends[0], eye) &&
           reaches(sight, 0, eye, 0);
}
