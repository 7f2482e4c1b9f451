/* What a scan is expected to show. */
#include "server/strategy/grid_work/survey.h"

enum {
    OVERLAP_RAYS = 4 * SS_HEADINGS
};

/* In the survey's unit. */
#define MOST_UNSEEN_TO_OPENING 4
#define HALF_QUALITY_DISTANCE 30

/* Whether the line touches no known wall, and runs through at most `unseen` of unseen space. It
 * advances by the gap to the nearest wall. */
static bool is_in_sight(const ss_survey *survey, ss_point target, ss_point eye, double unseen) {
    double length = ss_distance(target, eye);
    if (length > survey->range) {
        return false;
    }
    ss_point direction = ss_scale(ss_sub(eye, target), 1 / ss_max(length, 1));
    for (double along = 1.5; along < length - 1;) {
        ss_spot spot = ss_spot_at(ss_step_from(target, direction, along));
        const ss_tile *tile = ss_tile_at(survey->grid, spot);
        int gap = ss_wall_gap_at(survey->grid, spot);
        double stride = (double)gap / SS_GAP_UNIT + 0.5;
        if (tile == NULL || tile->evidence[ss_slot(spot)] == SS_UNSEEN) {
            unseen -= stride;
        }
        if (gap == 0 || unseen < 0) {
            return false;
        }
        along += stride;
    }
    return true;
}

uint32_t ss_survey_headings_near(const ss_survey *survey, double angle, double half_width) {
    if (survey->heading_count == 1) {
        return 1;
    }
    double per_radian = SS_HEADINGS / (2 * SS_PI);
    angle = remainder(angle, 2 * SS_PI);
    int first = (int)ceil((angle - half_width) * per_radian);
    int count = (int)floor((angle + half_width) * per_radian) - first + 1;
    uint64_t bits = (((uint64_t)1 << count) - 1) << ((first + 2 * SS_HEADINGS) % SS_HEADINGS);
    return (uint32_t)(bits | (bits >> SS_HEADINGS));
}

static uint32_t headings_towards(const ss_survey *survey, ss_point from, ss_point to) {
    return survey->heading_count == 1
               ? 1
               : ss_survey_headings_near(survey, atan2(to.y - from.y, to.x - from.x),
                                         survey->half_view);
}

bool ss_survey_sight(const ss_survey *survey, ss_point from, int lead, ss_sighting *sighting) {
    const ss_lead *target = &survey->leads.items[lead];
    ss_point offset = ss_sub(target->probes[0], from);
    if (ss_dot(offset, offset) > survey->range * survey->range || target->opening->silent ||
        !is_in_sight(survey, target->probes[0], from, MOST_UNSEEN_TO_OPENING * survey->unit)) {
        return false;
    }
    double blurred = HALF_QUALITY_DISTANCE * survey->unit;
    *sighting = (ss_sighting){lead,
                              {headings_towards(survey, from, target->probes[0])},
                              (float)(1 / (1 + ss_dot(offset, offset) / (blurred * blurred)))};
    for (int i = 1; i < target->probe_count; i++) {
        if (is_in_sight(survey, target->probes[i], from, INFINITY)) {
            sighting->headings[i] =
                sighting->headings[0] & headings_towards(survey, from, target->probes[i]);
        }
    }
    return true;
}

/* The ray's first cell that is not floor, or its last one in range. */
static ss_spot end_of_floor(const ss_grid *grid, ss_point from, ss_point direction) {
    ss_spot spot = ss_spot_at(from);
    for (double along = 0; along < grid->range && ss_evidence_at(grid, spot) == SS_FLOOR;) {
        along += (double)ss_clearance_at(grid, spot) / SS_GAP_UNIT + 0.5;
        spot = ss_spot_at(ss_step_from(from, direction, ss_min(along, grid->range)));
    }
    return spot;
}

void ss_survey_overlap_shortfalls(const ss_survey *survey, ss_point from,
                                  double shortfalls[SS_HEADINGS]) {
    double wanted = survey->situation->settings->min_overlap;
    int known[SS_HEADINGS] = {0}, returns[SS_HEADINGS] = {0};
    for (int ray = 0; ray < OVERLAP_RAYS && wanted > 0; ray++) {
        double angle = 2 * SS_PI * (ray + 0.5) / OVERLAP_RAYS;
        ss_spot end = end_of_floor(survey->grid, from, ss_unit_vector(angle));
        /* A ray into the unseen is taken to find a new wall. */
        uint32_t headings = ss_evidence_at(survey->grid, end) == SS_FLOOR
                                ? 0
                                : ss_survey_headings_near(survey, angle, survey->half_view);
        bool is_known = ss_wall_gap_at(survey->grid, end) == 0;
        for (int heading = 0; heading < survey->heading_count; heading++) {
            bool counts = ss_has_heading(headings, heading);
            returns[heading] += counts;
            known[heading] += counts && is_known;
        }
    }
    for (int heading = 0; heading < survey->heading_count; heading++) {
        shortfalls[heading] = ss_max(wanted - known[heading] / ss_max(returns[heading], 1), 0);
    }
}
