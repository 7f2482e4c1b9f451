/* The places worth scanning from. */
#include "server/map/grid/regions.h"
#include "server/map/grid/walk.h"
#include "server/strategy/grid_work/survey.h"

enum {
    APPROACH_RAYS = 8,
    MORE_APPROACH_RAYS = 64,
    REPEAT_DISTANCE = 3, /* a scan this near to an earlier one shows the same */
};

static bool is_reachable(const ss_survey *survey, ss_spot spot) {
    int region = ss_region_at(survey->grid, SS_LAYER_STANDING, spot);
    for (int i = 0; i < survey->region_count; i++) {
        if (survey->regions[i] == region) {
            return true;
        }
    }
    return false;
}

uint32_t ss_survey_untried_headings(const ss_survey *survey, ss_point point) {
    const ss_grid *grid = survey->grid;
    uint32_t untried = survey->heading_count == 1 ? 1 : UINT32_MAX;
    int in_vain = 0;
    for (size_t i = 0; i < grid->stations.count && untried != 0; i++) {
        const ss_station *station = &grid->stations.items[i];
        /* Robots stop short of their goals, so each scan in vain rules out more around it. */
        if (!ss_near(station->position, point, 2 * grid->min_gap + REPEAT_DISTANCE)) {
            continue;
        }
        in_vain += station->in_vain;
        double reach = REPEAT_DISTANCE + (station->in_vain ? in_vain * grid->min_gap / 2 : 0);
        if (ss_distance(station->position, point) <= reach) {
            untried &= ~ss_survey_headings_near(survey, station->facing,
                                                survey->half_view / (station->in_vain ? 1 : 2));
        }
    }
    return untried;
}

/* The first place along the ray from the lead's opening that is reachable, and new. */
static ss_code approach_along(const ss_survey *survey, int lead, double angle, ss_points *places) {
    const ss_grid *grid = survey->grid;
    ss_point middle = survey->leads.items[lead].probes[0];
    ss_walk walk =
        ss_walk_begin(middle, ss_step_from(middle, ss_unit_vector(angle), survey->range));
    int unseen = 0;
    while (ss_walk_on(&walk) && ss_wall_gap_at(grid, walk.spot) > 0) {
        unseen += ss_evidence_at(grid, walk.spot) == SS_UNSEEN;
        if (unseen > 2 * REPEAT_DISTANCE) {
            break;
        }
        ss_point place = ss_spot_centre(walk.spot);
        ss_sighting sighting;
        if (is_reachable(survey, walk.spot) && ss_survey_sight(survey, place, lead, &sighting) &&
            (ss_survey_untried_headings(survey, place) & sighting.headings[0]) != 0) {
            return SS_PUSH(places, place);
        }
    }
    return SS_OK;
}

ss_code ss_survey_approach(const ss_survey *survey, int lead, ss_points *places) {
    const ss_opening *opening = survey->leads.items[lead].opening;
    double outward = atan2(-(double)opening->inward_y, -(double)opening->inward_x);
    size_t before = places->count;
    for (int ray = 0; ray < APPROACH_RAYS && !opening->silent; ray++) {
        SS_TRY(approach_along(survey, lead, outward + 2 * SS_PI * ray / APPROACH_RAYS, places));
    }
    bool found = places->count > before;
    for (int ray = 0; ray < MORE_APPROACH_RAYS && !found && !opening->silent; ray++) {
        SS_TRY(approach_along(survey, lead, outward + 2 * SS_PI * (ray + 0.5) / MORE_APPROACH_RAYS,
                              places));
    }
    return SS_OK;
}

static ss_code add_stand(ss_survey *survey, ss_point point, bool planned) {
    ss_stand stand = {
        .point = point, .planned = planned, .first_sighting = survey->sightings.count};
    stand.usable = ss_survey_untried_headings(survey, stand.point);
    for (int lead = 0; lead < (int)survey->leads.count && stand.usable != 0; lead++) {
        ss_sighting sighting;
        if (!survey->leads.items[lead].taken &&
            ss_survey_sight(survey, stand.point, lead, &sighting)) {
            SS_TRY(SS_PUSH(&survey->sightings, sighting));
            stand.sighting_count++;
        }
    }
    return stand.sighting_count > 0 ? SS_PUSH(&survey->stands, stand) : SS_OK;
}

static bool has_stand_near(const ss_survey *survey, ss_point point, double spacing) {
    for (size_t i = survey->stands.count; i-- > 0;) {
        if (ss_near(survey->stands.items[i].point, point, spacing)) {
            return true;
        }
    }
    return false;
}

/* Stands are sparser far from the robot, where plans will change before it arrives. */
static double spacing_at(const ss_survey *survey, ss_point point, double nearby) {
    return nearby * ss_max(1, 1 * ss_distance(point, survey->robot) / survey->range);
}

static bool is_sighted(const ss_survey *survey, int lead) {
    for (size_t i = survey->stands.count; i-- > 0;) {
        const ss_stand *stand = &survey->stands.items[i];
        for (size_t j = 0; j < stand->sighting_count; j++) {
            const ss_sighting *sighting = &survey->sightings.items[stand->first_sighting + j];
            if (sighting->lead == lead && (sighting->headings[0] & stand->usable) != 0) {
                return true;
            }
        }
    }
    return false;
}

static ss_code add_approaches(ss_survey *survey, int lead, ss_points *places) {
    places->count = 0;
    SS_TRY(ss_survey_approach(survey, lead, places));
    for (size_t i = 0; i < places->count; i++) {
        ss_point place = places->items[i];
        if (!has_stand_near(survey, place, spacing_at(survey, place, 8)) ||
            !is_sighted(survey, lead)) {
            SS_TRY(add_stand(survey, place, false));
        }
    }
    return SS_OK;
}

static ss_code add_lattice(ss_survey *survey, const ss_tile *tile) {
    int step = (int)8;
    for (int y = step / 2; y < SS_TILE_SIDE; y += step) {
        for (int x = step / 2; x < SS_TILE_SIDE; x += step) {
            ss_spot spot = ss_spot_moved(tile->corner, x, y);
            ss_point place = ss_spot_centre(spot);
            if (ss_distance(place, survey->robot) < 2 * survey->range &&
                is_reachable(survey, spot) &&
                !has_stand_near(survey, place, spacing_at(survey, place, 15))) {
                SS_TRY(add_stand(survey, place, false));
            }
        }
    }
    return SS_OK;
}

ss_code ss_survey_find_stands(ss_survey *survey, const ss_points *planned) {
    SS_TRY(add_stand(survey, survey->robot, true));
    for (size_t i = 0; i < planned->count; i++) {
        ss_point point = ss_grid_from_world(survey->grid, planned->items[i]);
        if (ss_grid_spans(point) && is_reachable(survey, ss_spot_at(point)) &&
            !has_stand_near(survey, point, 0.5)) {
            SS_TRY(add_stand(survey, ss_spot_centre(ss_spot_at(point)), true));
        }
    }
    ss_points places = {0};
    ss_code code = SS_OK;
    for (int lead = 0; lead < (int)survey->leads.count && code == SS_OK; lead++) {
        code = survey->leads.items[lead].taken ? SS_OK : add_approaches(survey, lead, &places);
    }
    SS_FREE(&places);
    for (size_t i = 0; i < survey->grid->tiles.count && code == SS_OK; i++) {
        code = add_lattice(survey, survey->grid->tiles.items[i]);
    }
    return code;
}
