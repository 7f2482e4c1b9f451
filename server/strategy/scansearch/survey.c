#include "server/strategy/scansearch/survey.h"

#include "server/strategy/scansearch/bound.h"

static ss_code note_corner(ss_survey *survey, const ss_wall *wall, bool at_a) {
    ss_extension own = ss_extension_at(wall->line, at_a);
    int neighbour = at_a ? wall->previous : wall->next;
    if (neighbour < 0) {
        /* A convex corner shows both its sides, so this one is reflex and hides the other. */
        SS_TRY(SS_PUSH(&survey->unseen, ss_other_side(own)));
    } else if (!ss_same(ss_extension_at(survey->map->walls.items[neighbour].line, !at_a).west,
                        own.along)) {
        return SS_OK;
    }
    return wall->whole ? SS_OK : SS_PUSH(&survey->unseen, own);
}

ss_code ss_survey_take(const ss_situation *situation, ss_survey *survey) {
    const ss_settings *settings = situation->settings;
    ss_outline_map *map = ss_map_as_outline(situation->map);
    *survey = (ss_survey){
        .map = map,
        .robot = situation->robots[situation->robot].position,
        .tolerance = 2 * map->tolerance,
        .unit = settings->scan_cost,
        .a = ss_smallest_feature(settings),
        .corridor = settings->min_corridor > 0 ? settings->min_corridor : settings->min_edge,
    };
    for (size_t i = 0; i < map->walls.count; i++) {
        const ss_wall *wall = &map->walls.items[i];
        if (wall->merged || (wall->whole && wall->previous >= 0 && wall->next >= 0)) {
            continue;
        }
        if (wall->a_is_corner) {
            SS_TRY(note_corner(survey, wall, true));
        }
        if (wall->b_is_corner) {
            SS_TRY(note_corner(survey, wall, false));
        }
    }
    return SS_OK;
}

void ss_survey_free(ss_survey *survey) {
    SS_FREE(&survey->unseen);
}

bool ss_survey_sees(const ss_survey *survey, ss_point from, ss_point to) {
    return ss_boundary_is_clear(&survey->map->boundary, from, to, SS_KIND_ANY);
}

/* A point on a wall gets the wall's own coordinate, so that rounding never puts it outside. */
static ss_point end_of_cast(const ss_survey *survey, ss_point from, ss_point way, ss_hit hit) {
    ss_point end = ss_step_from(from, way, hit.distance);
    if (hit.id < 0 || hit.distance == 0) {
        return end;
    }
    const ss_boundary_segment *met = &survey->map->boundary.segments.items[hit.id];
    ss_point on_wall = ss_level_with(end, ss_left_of(ss_heading_of(met->line)), met->line.a);
    return met->kind == SS_KIND_WALL && ss_near(on_wall, end, survey->tolerance) ? on_wall : end;
}

ss_point ss_survey_run(const ss_survey *survey, ss_point from, ss_point way, double length,
                       unsigned kinds) {
    length = ss_min(length, 2 * ss_box_extent(survey->map->box));
    return end_of_cast(survey, from, way,
                       ss_boundary_cast(&survey->map->boundary, from, way, length, kinds));
}

/* The ray keeps to the side's own side of the line: what touches it there hides the side. */
static ss_hit prolong(const ss_survey *survey, ss_extension extension, double reach,
                      unsigned kinds) {
    int side = ss_cross(extension.along, extension.west) > 0 ? 1 : -1;
    return ss_boundary_cast_side(&survey->map->boundary, extension.corner, extension.along, reach,
                                 side, kinds);
}

ss_segment ss_survey_extent(const ss_survey *survey, ss_extension extension, unsigned kinds) {
    ss_hit hit = prolong(survey, extension, ss_box_extent(survey->map->box), kinds);
    return (ss_segment){extension.corner,
                        end_of_cast(survey, extension.corner, extension.along, hit)};
}

bool ss_survey_crossing(const ss_survey *survey, ss_extension extension, ss_segment line,
                        ss_point *crossing) {
    double tolerance = survey->tolerance;
    double from = ss_ahead(extension.corner, extension.west, line.a);
    double to = ss_ahead(extension.corner, extension.west, line.b);
    if (ss_min(from, to) > tolerance || ss_max(from, to) < -tolerance ||
        fabs(to - from) <= tolerance) {
        return false;
    }
    *crossing = ss_level_with(ss_between(line.a, line.b, ss_clamp(from / (from - to), 0, 1)),
                              extension.west, extension.corner);
    if (ss_near(*crossing, extension.corner, tolerance)) {
        *crossing = extension.corner;
        return true;
    }
    double reach = ss_ahead(extension.corner, extension.along, *crossing);
    return reach > 0 && prolong(survey, extension, reach, SS_KIND_ANY).id < 0;
}

bool ss_survey_is_unseen(const ss_survey *survey, ss_extension extension) {
    for (size_t i = 0; i < survey->unseen.count; i++) {
        if (ss_same_extension(survey->unseen.items[i], extension, survey->tolerance)) {
            return true;
        }
    }
    return false;
}

bool ss_survey_has_scanned(const ss_survey *survey, ss_point point) {
    for (size_t i = survey->map->views.count; i-- > 0;) {
        if (ss_near(survey->map->views.items[i].position, point, survey->tolerance)) {
            return true;
        }
    }
    return false;
}
