/* The viewpoints for `frontier`: touching openings form an open edge, and the robot goes as near to
 * its middle as it can, and faces it. */
#include "server/strategy/grid_work/survey.h"

enum {
    TOUCHING = 3
};

typedef struct {
    const ss_survey *survey;
    ss_work *work;
    ss_ints edge;        /* the leads of the edge in hand */
    SS_ARRAY(bool) used; /* by lead */
    ss_points places;
} edge_finder;

static bool touch(const ss_opening *a, const ss_opening *b) {
    for (int i = 0; i < 4; i++) {
        if (ss_near(ss_spot_centre(a->ends[i / 2]), ss_spot_centre(b->ends[i % 2]), TOUCHING)) {
            return true;
        }
    }
    return false;
}

/* Adds the tile's leads that touch `lead`. No edge is longer than one scan could see. */
static ss_code gather_from(edge_finder *finder, const ss_lead *lead, const ss_tile *tile) {
    const ss_survey *survey = finder->survey;
    const ss_lead *leads = survey->leads.items, *first = &leads[finder->edge.items[0]];
    const int *bounds = &survey->first_lead.items[tile->index];
    for (int other = bounds[0]; other < bounds[1]; other++) {
        if (!finder->used.items[other] && touch(lead->opening, leads[other].opening) &&
            ss_distance(first->probes[0], leads[other].probes[0]) <= survey->range) {
            finder->used.items[other] = true;
            SS_TRY(SS_PUSH(&finder->edge, other));
        }
    }
    return SS_OK;
}

static ss_code gather_edge(edge_finder *finder, int first) {
    finder->edge.count = 0;
    finder->used.items[first] = true;
    SS_TRY(SS_PUSH(&finder->edge, first));
    for (size_t i = 0; i < finder->edge.count; i++) {
        const ss_lead *lead = &finder->survey->leads.items[finder->edge.items[i]];
        for (int around = 0; around < 9; around++) {
            const ss_tile *tile =
                ss_tile_at(finder->survey->grid,
                           ss_spot_moved(lead->opening->middle, (around % 3 - 1) * SS_TILE_SIDE,
                                         (around / 3 - 1) * SS_TILE_SIDE));
            SS_TRY(tile != NULL ? gather_from(finder, lead, tile) : SS_OK);
        }
    }
    return SS_OK;
}

/* Removes the lead nearest to the point from the edge. */
static int take_nearest(edge_finder *finder, ss_point point) {
    const ss_lead *leads = finder->survey->leads.items;
    int *edge = finder->edge.items, *nearest = edge;
    for (size_t i = 1; i < finder->edge.count; i++) {
        if (ss_distance(leads[edge[i]].probes[0], point) <
            ss_distance(leads[*nearest].probes[0], point)) {
            nearest = &edge[i];
        }
    }
    int lead = *nearest;
    *nearest = edge[--finder->edge.count];
    return lead;
}

/* Of the places, the nearest to the lead among those that come nearest to `min_overlap`. */
static bool choose_viewpoint(const edge_finder *finder, int lead, ss_viewpoint *viewpoint) {
    const ss_survey *survey = finder->survey;
    const ss_lead *target = &survey->leads.items[lead];
    double least = INFINITY;
    for (size_t i = 0; i < finder->places.count; i++) {
        ss_point place = finder->places.items[i];
        ss_sighting sighting;
        if (!ss_survey_sight(survey, place, lead, &sighting)) {
            continue;
        }
        uint32_t headings = sighting.headings[0] & ss_survey_untried_headings(survey, place);
        double shortfalls[SS_HEADINGS];
        ss_survey_overlap_shortfalls(survey, place, shortfalls);
        ss_point towards = ss_direction(place, target->probes[0]);
        for (int heading = 0; heading < survey->heading_count; heading++) {
            double cost = (shortfalls[heading] * SS_GRID_MAX_RANGE * SS_HEADINGS) +
                          ss_distance(place, target->probes[0]) -
                          ss_dot(towards, ss_unit_vector(ss_heading_angle(heading)));
            if (ss_has_heading(headings, heading) && cost < least) {
                least = cost;
                *viewpoint = ss_survey_viewpoint(survey, place, heading);
            }
        }
    }
    return isfinite(least);
}

static ss_code offer_edge(edge_finder *finder) {
    const ss_survey *survey = finder->survey;
    ss_point middle = {0, 0};
    for (size_t i = 0; i < finder->edge.count; i++) {
        middle = ss_step_from(middle, survey->leads.items[finder->edge.items[i]].probes[0],
                              1 / (double)finder->edge.count);
    }
    while (finder->edge.count > 0) {
        int lead = take_nearest(finder, middle);
        SS_TRY(SS_ASSIGN(&finder->places, &survey->robot, 1));
        SS_TRY(ss_survey_approach(survey, lead, &finder->places));
        ss_viewpoint viewpoint = {0};
        if (choose_viewpoint(finder, lead, &viewpoint)) {
            return ss_survey_offer(finder->work, viewpoint, &lead, 1);
        }
    }
    return SS_OK;
}

static ss_code offer_edges(edge_finder *finder) {
    const ss_survey *survey = finder->survey;
    SS_TRY(SS_ASSIGN(&finder->used, NULL, survey->leads.count));
    for (size_t i = 0; i < survey->leads.count; i++) {
        finder->used.items[i] = survey->leads.items[i].taken;
    }
    for (int lead = 0; lead < (int)survey->leads.count; lead++) {
        if (!finder->used.items[lead]) {
            SS_TRY(gather_edge(finder, lead));
            SS_TRY(offer_edge(finder));
        }
    }
    return SS_OK;
}

ss_code ss_survey_offer_frontiers(const ss_survey *survey, ss_work *work) {
    edge_finder finder = {.survey = survey, .work = work};
    ss_code code = offer_edges(&finder);
    SS_FREE(&finder.edge);
    SS_FREE(&finder.used);
    SS_FREE(&finder.places);
    return code;
}
