#include "server/strategy/scansearch/premises.h"

#include "proto/geometry/tolerance.h"
#include "server/strategy/scansearch/holes.h"
#include "server/strategy/scansearch/survey.h"

#define USE_AUTO "Use the strategy \"auto\""

ss_code ss_check_point_robot(const ss_settings *settings, const char *strategy, ss_error *error) {
    const struct {
        bool refused;
        const char *pointer, *premise;
    } rules[] = {
        {settings->sensor.kind != SS_SENSOR_OUTLINE, "/sensor",
         "needs exact corners and unlimited range, which range scans do not give"},
        {settings->coverage != SS_COVERAGE_WHOLE_EDGES, "/coverage",
         "sees each edge whole from one scan, and cannot stitch"},
        {settings->robot_radius > 0, "/robot_radius",
         "scans on walls and corners, where a robot with a radius cannot stand"},
        {settings->area.count > 0, "/area",
         "follows the building's whole boundary, and cannot keep to an area"},
        {settings->keep_out.count > 0, "/keep_out",
         "must be free to drive on all floor, and cannot keep out of a part"},
        {settings->min_overlap > 0, "/min_overlap",
         "places its scans by the extensions alone, and cannot promise an overlap"},
    };
    for (size_t i = 0; i < SS_COUNT_OF(rules); i++) {
        if (rules[i].refused) {
            return ss_fail(error, SS_INVALID_SETTING, rules[i].pointer,
                           "The strategy \"%s\" %s. " USE_AUTO ".", strategy, rules[i].premise);
        }
    }
    return SS_OK;
}

typedef struct {
    const ss_outline_map *map;
    ss_view view;
    double slack;
    ss_ints ids;
    ss_ints fresh; /* the view's walls that are no part of a whole wall of the map */
} inspection;

static const ss_wall *wall_near(const inspection *check, size_t index) {
    return &check->map->walls
                .items[check->map->boundary.segments.items[check->ids.items[index]].tag];
}

static bool is_slanted(ss_segment wall, double slack) {
    return ss_min(fabs(wall.a.x - wall.b.x), fabs(wall.a.y - wall.b.y)) > slack;
}

static bool is_too_short(const ss_outline_map *map, ss_segment wall, double slack) {
    double length = ss_segment_length(wall);
    return length > slack && length < map->base.settings->min_edge - slack;
}

static ss_code check_direction(const inspection *check, ss_segment wall, ss_error *error) {
    if (!is_slanted(wall, check->slack)) {
        return SS_OK;
    }
    return ss_fail(error, SS_PREMISE_BROKEN, "/outline",
                   "The wall from (%.10g, %.10g) to (%.10g, %.10g) is slanted, and this strategy "
                   "needs walls along the axes. " USE_AUTO ".",
                   wall.a.x, wall.a.y, wall.b.x, wall.b.y);
}

/* Whether the scan or the map has a corner at the point. */
static ss_code find_corner(inspection *check, ss_point point, bool *found) {
    const ss_view *view = &check->view;
    double tolerance = ss_max(check->map->tolerance, ss_tolerance(view->box));
    SS_TRY(ss_boundary_near(&check->map->boundary, (ss_segment){point, point}, tolerance,
                            SS_KIND_WALL, &check->ids));
    for (size_t i = 0; i < check->ids.count && !*found; i++) {
        const ss_wall *wall = wall_near(check, i);
        *found = (wall->a_is_corner && ss_near(wall->line.a, point, tolerance)) ||
                 (wall->b_is_corner && ss_near(wall->line.b, point, tolerance));
    }
    ss_box spot = ss_box_grown((ss_box){point, point}, tolerance);
    for (size_t i = ss_next_edge_in(view, spot, 0); i < view->ring.count && !*found;
         i = ss_next_edge_in(view, spot, i + 1)) {
        ss_segment edge = ss_ring_edge(&view->ring, i);
        *found = (view->edges.items[i].a_is_corner && ss_box_holds(spot, edge.a)) ||
                 (view->edges.items[i].b_is_corner && ss_box_holds(spot, edge.b));
    }
    return SS_OK;
}

static ss_code check_length(inspection *check, ss_segment wall, bool a_is_corner, bool b_is_corner,
                            ss_error *error) {
    if (!is_too_short(check->map, wall, check->slack)) {
        return SS_OK;
    }
    SS_TRY(find_corner(check, wall.a, &a_is_corner));
    SS_TRY(find_corner(check, wall.b, &b_is_corner));
    if (!a_is_corner || !b_is_corner) {
        return SS_OK;
    }
    return ss_fail(error, SS_PREMISE_BROKEN, "/outline",
                   "The edge from (%.10g, %.10g) to (%.10g, %.10g) is %.10g long, less than "
                   "\"min_edge\", %.10g. " USE_AUTO ", or start again with a smaller value.",
                   wall.a.x, wall.a.y, wall.b.x, wall.b.y, ss_segment_length(wall),
                   check->map->base.settings->min_edge);
}

/* Checks each wall's direction, and lists those that may hold news. */
static ss_code list_fresh_walls(inspection *check, ss_error *error) {
    for (size_t i = 0; i < check->view.ring.count; i++) {
        if (check->view.edges.items[i].open) {
            continue;
        }
        ss_segment wall = ss_ring_edge(&check->view.ring, i);
        ss_point middle = ss_between(wall.a, wall.b, 0.5);
        SS_TRY(check_direction(check, wall, error));
        const ss_boundary *boundary = &check->map->boundary;
        int id = ss_boundary_any_near(boundary, (ss_segment){middle, middle}, check->map->tolerance,
                                      SS_KIND_WALL);
        if (id < 0 || !check->map->walls.items[boundary->segments.items[id].tag].whole) {
            SS_TRY(SS_PUSH(&check->fresh, (int)i));
        }
    }
    return SS_OK;
}

static ss_code check_sizes(inspection *check, ss_error *error) {
    for (size_t i = 0; i < check->fresh.count; i++) {
        size_t index = (size_t)check->fresh.items[i];
        ss_view_edge ends = check->view.edges.items[index];
        SS_TRY(check_length(check, ss_ring_edge(&check->view.ring, index), ends.a_is_corner,
                            ends.b_is_corner, error));
    }
    /* The scan may show the corner at which a known piece of wall ends. */
    for (size_t i = 0; i < check->map->walls.count; i++) {
        const ss_wall *wall = &check->map->walls.items[i];
        if (!wall->whole && !wall->merged) {
            SS_TRY(check_length(check, wall->line, wall->a_is_corner, wall->b_is_corner, error));
        }
    }
    return SS_OK;
}

static ss_code inspect(inspection *check, const ss_scan *scan, ss_error *error) {
    SS_TRY(ss_view_from_scan(scan, check->map->box, &check->view, error));
    ss_box box =
        ss_box_with(ss_box_with(check->map->box, check->view.box.low), check->view.box.high);
    check->slack = ss_slack(ss_tolerance(box));
    SS_TRY(list_fresh_walls(check, error));
    SS_TRY(check_sizes(check, error));
    bool found = false;
    ss_point corner;
    SS_TRY(ss_find_hole(check->map, &check->view, &check->fresh, 2 * ss_tolerance(box), &found,
                        &corner));
    if (found) {
        return ss_fail(error, SS_PREMISE_BROKEN, "/outline",
                       "The walls at (%.10g, %.10g) close around a hole, such as a pillar, and "
                       "this strategy needs a building without holes. " USE_AUTO ".",
                       corner.x, corner.y);
    }
    return SS_OK;
}

ss_code ss_check_premises(ss_map *map, const ss_scan *scan, ss_error *error) {
    inspection check = {.map = ss_map_as_outline(map)};
    ss_code code = inspect(&check, scan, error);
    ss_view_free(&check.view);
    SS_FREE(&check.ids);
    SS_FREE(&check.fresh);
    return code;
}

ss_code ss_map_keeps_premises(const ss_outline_map *map, bool *kept) {
    double slack = ss_slack(map->tolerance);
    *kept = false;
    for (size_t i = 0; i < map->walls.count; i++) {
        const ss_wall *wall = &map->walls.items[i];
        if (!wall->merged &&
            (is_slanted(wall->line, slack) ||
             (wall->a_is_corner && wall->b_is_corner && is_too_short(map, wall->line, slack)))) {
            return SS_OK;
        }
    }
    bool has_hole;
    SS_TRY(ss_map_has_hole(map, &has_hole));
    *kept = !has_hole;
    return SS_OK;
}
