/* The places worth scanning from: where the robot is, the stops of the last tour, the approaches to
 * each lead, and a lattice around the robot. */
#include "server/strategy/grid_work/survey.h"

enum {
    FINEST_LATTICE = 4, /* cells */
    FEWEST_LEADS = 30,  /* a stand costs about this many pairs, whatever it sees */
};

/* Pairs of a lattice point and a lead that one step may test. */
#define LATTICE_EFFORT 30000
#define LATTICE_REACH 1.5    /* ranges */
#define APPROACH_SPACING 0.6 /* in the survey's unit */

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
static double sparseness(const ss_survey *survey, ss_point point) {
    return ss_max(1, ss_distance(point, survey->robot) / survey->range);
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
        if (!has_stand_near(survey, place,
                            APPROACH_SPACING * survey->unit * sparseness(survey, place)) ||
            !is_sighted(survey, lead)) {
            SS_TRY(add_stand(survey, place, false));
        }
    }
    return SS_OK;
}

/* The finest spacing that the effort pays for. */
static int lattice_spacing(const ss_survey *survey, double reach) {
    double leads = 0;
    for (size_t i = 0; i < survey->leads.count; i++) {
        leads += ss_distance(survey->leads.items[i].probes[0], survey->robot) < reach;
    }
    double floor = ss_min((double)survey->grid->floor_cells, SS_PI * reach * reach);
    return (int)ss_max(sqrt(floor * ss_max(leads, FEWEST_LEADS) / LATTICE_EFFORT), FINEST_LATTICE);
}

static ss_code add_lattice(ss_survey *survey) {
    double reach = LATTICE_REACH * survey->range;
    int spacing = lattice_spacing(survey, reach), steps = (int)reach / spacing;
    for (int row = -steps; row <= steps; row++) {
        for (int column = -steps; column <= steps; column++) {
            ss_spot spot =
                ss_spot_moved(ss_spot_at(survey->robot), column * spacing, row * spacing);
            if (row * row + column * column <= steps * steps && ss_survey_can_reach(survey, spot)) {
                SS_TRY(add_stand(survey, ss_spot_centre(spot), false));
            }
        }
    }
    return SS_OK;
}

ss_code ss_survey_find_stands(ss_survey *survey, const ss_points *planned) {
    SS_TRY(add_stand(survey, survey->robot, true));
    for (size_t i = 0; i < planned->count; i++) {
        ss_point point = ss_grid_from_world(survey->grid, planned->items[i]);
        if (ss_grid_spans(point) && ss_survey_can_reach(survey, ss_spot_at(point)) &&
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
    return code == SS_OK && survey->region_count > 0 ? add_lattice(survey) : code;
}
