#include "server/strategy/scansearch/next_extension.h"

#include "proto/geometry/tolerance.h"

static bool is_settled(const ss_wall *wall) {
    return wall->whole && wall->previous >= 0;
}

/* The wall to begin C with: the nearest whole one, or else the nearest. -1 if there is none. */
static int nearest_wall(const ss_survey *survey, bool unsettled_only) {
    const ss_outline_map *map = survey->map;
    int nearest = -1;
    double least = INFINITY;
    for (size_t i = 0; i < map->walls.count; i++) {
        const ss_wall *wall = &map->walls.items[i];
        if (wall->merged || (unsettled_only && is_settled(wall))) {
            continue;
        }
        double distance = ss_segment_distance(wall->line, survey->robot) +
                          (wall->whole ? 0 : 2 * ss_box_extent(map->box));
        if (distance < least) {
            least = distance;
            nearest = (int)i;
        }
    }
    return nearest;
}

static int end_of_chain(const ss_survey *survey, int from) {
    const ss_wall *walls = survey->map->walls.items;
    int wall = from;
    while (is_settled(&walls[wall])) {
        wall = walls[wall].previous;
        if (wall == from) {
            return nearest_wall(survey, true);
        }
    }
    return wall;
}

/* Of the `sides` that turn their back on the viewer at a corner on `sight`, the last one. */
static bool find_side_behind(const ss_survey *survey, const ss_extension *sides, size_t count,
                             ss_point viewer, ss_segment sight, ss_extension *found) {
    double slack = ss_slack(survey->map->tolerance), least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        if (ss_ahead(viewer, sides[i].west, sides[i].corner) > survey->tolerance &&
            ss_segment_distance(sight, sides[i].corner) <= slack &&
            ss_distance(sides[i].corner, sight.b) < least) {
            least = ss_distance(sides[i].corner, sight.b);
            *found = sides[i];
        }
    }
    return isfinite(least);
}

/* Ext(B(b)): b cast the shadow that begins at `f`, and B(b) is its unseen side in that shadow. */
static bool find_blocking_side(const ss_survey *survey, ss_point f, ss_extension *found) {
    const ss_outline_map *map = survey->map;
    double slack = ss_slack(map->tolerance);
    for (size_t i = 0; i < map->open.count; i++) {
        const ss_boundary_segment *edge = &map->boundary.segments.items[map->open.items[i]];
        ss_point viewer = map->views.items[edge->tag].position;
        if ((ss_near(edge->line.a, f, slack) || ss_near(edge->line.b, f, slack)) &&
            find_side_behind(survey, survey->unseen.items, survey->unseen.count, viewer,
                             (ss_segment){viewer, f}, found)) {
            return true;
        }
    }
    return false;
}

/* The same among all sides, seen or not. */
static bool find_any_side_behind(const ss_survey *survey, ss_point viewer, ss_segment sight,
                                 ss_extension *found) {
    for (size_t i = 0; i < survey->map->walls.count; i++) {
        const ss_wall *wall = &survey->map->walls.items[i];
        ss_extension ends[] = {ss_extension_at(wall->line, true),
                               ss_extension_at(wall->line, false)};
        if (!wall->merged && find_side_behind(survey, ends, 2, viewer, sight, found)) {
            return true;
        }
    }
    return find_side_behind(survey, survey->unseen.items, survey->unseen.count, viewer, sight,
                            found);
}

/* Ext(B(b)) for the corner b that keeps an end of the wall from the robot now. */
static ss_code find_present_blocker(const ss_survey *survey, const ss_wall *wall, ss_next *next) {
    ss_point robot = survey->robot;
    bool sees_b = ss_survey_sees(survey, robot, wall->line.b);
    bool found = false;
    ss_code code = SS_OK;
    if (sees_b && ss_survey_sees(survey, robot, wall->line.a)) {
        ss_segment sight = {robot, wall->a_is_corner ? wall->line.b : wall->line.a};
        found = find_any_side_behind(survey, robot, sight, &next->extension);
    } else {
        ss_points road = {0};
        code = ss_map_route(&survey->map->base, robot, sees_b ? wall->line.a : wall->line.b, &road);
        if (code == SS_OK && road.count >= 3) {
            ss_point bend = road.items[road.count - 2];
            found = find_any_side_behind(survey, road.items[road.count - 3],
                                         (ss_segment){bend, bend}, &next->extension);
        }
        SS_FREE(&road);
    }
    next->has_extension = found;
    return code;
}

/* The extension of the wall itself, at whichever end is reflex, the clockwise first end first. */
static bool find_own_extension(const ss_survey *survey, ss_segment wall, ss_extension *found) {
    *found = ss_extension_at(wall, false);
    if (!ss_survey_is_unseen(survey, *found)) {
        *found = ss_extension_at(wall, true);
    }
    return ss_survey_is_unseen(survey, *found);
}

ss_code ss_find_next(const ss_survey *survey, int from, ss_next *next) {
    const ss_outline_map *map = survey->map;
    if (from < 0 || (size_t)from >= map->walls.count || map->walls.items[from].merged) {
        from = nearest_wall(survey, false);
    }
    *next = (ss_next){.wall = from < 0 ? -1 : end_of_chain(survey, from)};
    if (next->wall < 0) {
        return SS_OK;
    }
    /* Walls run counter-clockwise, so f is at their end `a`. */
    const ss_wall *wall = &map->walls.items[next->wall];
    if (wall->whole && !find_blocking_side(survey, wall->line.a, &next->extension)) {
        /* f is reflex: Ext(F(f)), unless a nearer corner in line with f is what hides F(f). */
        next->extension = ss_other_side(ss_extension_at(wall->line, true));
    }
    next->is_unseen = next->has_extension =
        wall->whole ||
        (!wall->a_is_corner && find_blocking_side(survey, wall->line.a, &next->extension)) ||
        (!wall->b_is_corner && find_blocking_side(survey, wall->line.b, &next->extension)) ||
        find_own_extension(survey, wall->line, &next->extension);
    return next->is_unseen ? SS_OK : find_present_blocker(survey, wall, next);
}

static bool lies_on(const ss_survey *survey, ss_segment extent, ss_point point) {
    return ss_segment_distance(extent, point) <= survey->tolerance;
}

static bool reaches_axis_parallel(const ss_survey *survey, ss_extension extension,
                                  ss_segment extent, ss_point from) {
    ss_point foot = ss_level_with(from, extension.west, extension.corner);
    return lies_on(survey, extent, foot) && ss_survey_sees(survey, from, foot);
}

/* Of the corners between `from`, its foot on the extension and the extension's corner, the one
 * whose shadow leaves least of the extension in view. */
static bool find_blocker(const ss_survey *survey, ss_extension extension, ss_connection *way) {
    ss_point foot = ss_level_with(way->from, extension.west, extension.corner);
    ss_point forward = ss_axis_of(ss_sub(foot, way->from)), aside = ss_opposite(extension.along);
    ss_point sight = ss_direction(way->from, extension.corner);
    double depth = ss_distance(way->from, foot), steepest = 0, tolerance = survey->tolerance;
    for (size_t i = 0; i < 2 * survey->map->walls.count; i++) {
        const ss_wall *wall = &survey->map->walls.items[i / 2];
        ss_point corner = i % 2 == 0 ? wall->line.a : wall->line.b;
        double x = ss_ahead(way->from, forward, corner), y = ss_ahead(way->from, aside, corner);
        if (x > tolerance && x <= depth + tolerance && y > steepest * x + tolerance &&
            x * ss_dot(sight, aside) - y * ss_dot(sight, forward) > tolerance && !wall->merged) {
            steepest = y / x;
            way->blocker = corner;
        }
    }
    way->to = ss_step_from(foot, aside, steepest * depth);
    return steepest > 0;
}

ss_connection ss_connect(const ss_survey *survey, ss_extension extension, ss_point from) {
    ss_segment extent = ss_survey_extent(survey, extension, SS_KIND_ANY);
    ss_connection way = {.from = from};
    if (reaches_axis_parallel(survey, extension, extent, from)) {
        way.axis_parallel = true;
        way.to = way.blocker = ss_level_with(from, extension.west, extension.corner);
    } else if (!find_blocker(survey, extension, &way) || !lies_on(survey, extent, way.to) ||
               !ss_survey_sees(survey, from, way.to)) {
        ss_point nearest = ss_segment_nearest(extent, from);
        way.to = way.blocker = ss_survey_sees(survey, from, nearest) ? nearest : extension.corner;
    }
    return way;
}

ss_code ss_approach(const ss_survey *survey, ss_extension extension, ss_points *road) {
    ss_segment extent = ss_survey_extent(survey, extension, SS_KIND_ANY);
    if (reaches_axis_parallel(survey, extension, extent, survey->robot) ||
        ss_survey_sees(survey, survey->robot, extension.corner)) {
        return SS_ASSIGN(road, &survey->robot, 1);
    }
    SS_TRY(ss_map_route(&survey->map->base, survey->robot, extension.corner, road));
    for (size_t i = 1; i + 1 < road->count; i++) {
        if (reaches_axis_parallel(survey, extension, extent, road->items[i]) ||
            ss_survey_sees(survey, road->items[i], extension.corner)) {
            road->count = i + 1;
        }
    }
    return SS_OK;
}

ss_code ss_finish_road(const ss_survey *survey, ss_point point, ss_points *road) {
    ss_map *map = &survey->map->base;
    bool drivable = road->count > 1;
    SS_TRY(SS_PUSH(road, point));
    for (size_t i = 1; i < road->count && drivable; i++) {
        drivable = map->model->is_drivable(map, road->items[i - 1], road->items[i]);
    }
    if (!drivable) {
        road->count = 0;
        return ss_map_route(map, survey->robot, point, road);
    }
    ss_map_straighten(map, road);
    return SS_OK;
}
