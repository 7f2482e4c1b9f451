/* How near the robot can get to an opening without repeating a scan. */
#include "server/strategy/grid_work/survey.h"

enum {
    APPROACH_RAYS = 8,
    MORE_APPROACH_RAYS = 64,
    FEW_UNSEEN = 6,      /* cells that an approach may cross */
    REPEAT_DISTANCE = 3, /* a scan this near to an earlier one shows the same */
};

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

static bool has_overlap(const ss_survey *survey, ss_point place, uint32_t headings) {
    double shortfalls[SS_HEADINGS];
    ss_survey_overlap_shortfalls(survey, place, shortfalls);
    for (int heading = 0; heading < survey->heading_count; heading++) {
        if (ss_has_heading(headings, heading) && shortfalls[heading] == 0) {
            return true;
        }
    }
    return false;
}

/* The first place along the ray from the lead's opening that is reachable and new; and further
 * ones, ever more sparsely, until one promises enough overlap. */
static ss_code approach_along(const ss_survey *survey, int lead, double angle, double most_unseen,
                              ss_points *places) {
    const ss_grid *grid = survey->grid;
    ss_point middle = survey->leads.items[lead].probes[0];
    ss_walk walk =
        ss_walk_begin(middle, ss_step_from(middle, ss_unit_vector(angle), survey->range));
    int unseen = 0;
    double next = 0;
    while (ss_walk_on(&walk) && ss_wall_gap_at(grid, walk.spot) > 0) {
        unseen += ss_evidence_at(grid, walk.spot) == SS_UNSEEN;
        if (unseen > most_unseen) {
            break;
        }
        ss_point place = ss_spot_centre(walk.spot);
        ss_sighting sighting;
        if (!ss_survey_can_reach(survey, walk.spot) || ss_distance(middle, place) < next) {
            continue;
        }
        next = 1.1 * ss_distance(middle, place);
        if (!ss_survey_sight(survey, place, lead, &sighting)) {
            continue;
        }
        uint32_t headings = ss_survey_untried_headings(survey, place) & sighting.headings[0];
        if (headings != 0) {
            SS_TRY(SS_PUSH(places, place));
            if (has_overlap(survey, place, headings)) {
                break;
            }
            next = 2 * ss_distance(middle, place);
        }
    }
    return SS_OK;
}

ss_code ss_survey_approach(const ss_survey *survey, int lead, ss_points *places) {
    const ss_opening *opening = survey->leads.items[lead].opening;
    double outward = atan2(-(double)opening->inward_y, -(double)opening->inward_x);
    size_t before = places->count;
    for (int ray = 0; ray < APPROACH_RAYS && !opening->silent; ray++) {
        double angle = outward + 2 * SS_PI * ray / APPROACH_RAYS;
        SS_TRY(approach_along(survey, lead, angle, FEW_UNSEEN, places));
    }
    /* Out of reach, it may still be seen through a gap. */
    bool found = places->count > before;
    for (int ray = 0; ray < MORE_APPROACH_RAYS && !found && !opening->silent; ray++) {
        double angle = outward + 2 * SS_PI * (ray + 0.5) / MORE_APPROACH_RAYS;
        SS_TRY(approach_along(survey, lead, angle, survey->range, places));
    }
    return SS_OK;
}
