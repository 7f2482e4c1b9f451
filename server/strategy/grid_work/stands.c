/* The places worth scanning from: where the robot is, the stops of the last tour, the approaches to
 * each lead, and a lattice around the robot. */
#include "server/strategy/grid_work/survey.h"

enum {
    FINEST_LATTICE = 4,  /* cells */
    SHORTEST_LINE = 240, /* a shorter one costs little less */
    FEWEST_LEADS = 30,   /* a stand costs as much as this many, whatever it sees */
};

/* Effort is counted in cells along sight lines; 2,000,000 take about a millisecond. Past the first
 * sum a lead gets a stand only if none sees it yet. Past the second, the leads that are left wait
 * for a later step. */
#define THRIFTY_EFFORT 3e7
#define MOST_EFFORT 1e8

#define LATTICE_EFFORT 7e6   /* if each point had one line to each lead */
#define LATTICE_REACH 1.5    /* ranges */
#define APPROACH_SPACING 0.6 /* in the survey's unit */

typedef struct {
    int lead;
    double distance; /* from the robot */
} waiting_lead;

typedef struct {
    ss_survey *survey;
    double effort;
    SS_ARRAY(bool) sighted;       /* by lead: from a stand, with a heading that is usable there */
    SS_ARRAY(waiting_lead) queue; /* the leads that are not taken, nearest first */
    ss_points places;
} finder;

static ss_code add_stand(finder *find, ss_point point, bool planned) {
    ss_survey *survey = find->survey;
    ss_stand stand = {.point = point,
                      .planned = planned,
                      .usable = ss_survey_untried_headings(survey, point),
                      .first_sighting = survey->sightings.count};
    for (int lead = 0; lead < (int)survey->leads.count && stand.usable != 0; lead++) {
        const ss_lead *target = &survey->leads.items[lead];
        find->effort += 8;
        if (target->taken || !ss_near(target->probes[0], point, survey->range)) {
            continue;
        }
        double length = ss_distance(target->probes[0], point);
        ss_sighting sighting;
        find->effort += length / 2;
        if (ss_survey_sight(survey, point, lead, &sighting)) {
            SS_TRY(SS_PUSH(&survey->sightings, sighting));
            stand.sighting_count++;
            find->sighted.items[lead] |= (sighting.headings[0] & stand.usable) != 0;
            find->effort += target->probe_count * (length + 4 * survey->heading_count);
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

static ss_code add_planned(finder *find, const ss_points *planned) {
    const ss_survey *survey = find->survey;
    SS_TRY(add_stand(find, survey->robot, true));
    for (size_t i = 0; i < planned->count && find->effort < THRIFTY_EFFORT; i++) {
        ss_point point = ss_grid_from_world(survey->grid, planned->items[i]);
        if (ss_grid_spans(point) && ss_survey_can_reach(survey, ss_spot_at(point)) &&
            !has_stand_near(survey, point, 0.5)) {
            SS_TRY(add_stand(find, ss_spot_centre(ss_spot_at(point)), true));
        }
    }
    return SS_OK;
}

/* Stands are sparser far from the robot, where plans will change before it arrives. */
static ss_code add_approaches(finder *find, waiting_lead next) {
    const ss_survey *survey = find->survey;
    const bool *sighted = &find->sighted.items[next.lead];
    bool is_thrifty = find->effort >= THRIFTY_EFFORT;
    double spacing = APPROACH_SPACING * ss_max(survey->unit, survey->range / 20) *
                     ss_max(1, next.distance / survey->range);
    find->places.count = 0;
    if (!is_thrifty || !*sighted) {
        SS_TRY(ss_survey_approach(survey, next.lead, &find->places));
    }
    for (size_t i = 0; i < find->places.count; i++) {
        ss_point place = find->places.items[i];
        if (!*sighted || (!is_thrifty && !has_stand_near(survey, place, spacing))) {
            SS_TRY(add_stand(find, place, false));
        }
    }
    return SS_OK;
}

static int compare_waiting(const void *first, const void *second) {
    const waiting_lead *a = first, *b = second;
    return a->distance != b->distance ? (a->distance < b->distance ? -1 : 1) : a->lead - b->lead;
}

static ss_code approach_leads(finder *find) {
    const ss_survey *survey = find->survey;
    for (int lead = 0; lead < (int)survey->leads.count; lead++) {
        const ss_lead *target = &survey->leads.items[lead];
        if (!target->taken) {
            SS_TRY(SS_PUSH(&find->queue,
                           (waiting_lead){lead, ss_distance(target->probes[0], survey->robot)}));
        }
    }
    SS_SORT(&find->queue, compare_waiting);
    for (size_t i = 0; i < find->queue.count; i++) {
        /* Other robots may stand in the way of a few. */
        if (find->effort < MOST_EFFORT || survey->stands.count <= survey->situation->robot_count) {
            SS_TRY(add_approaches(find, find->queue.items[i]));
        }
    }
    return SS_OK;
}

/* The finest spacing that the effort pays for. */
static int lattice_spacing(const finder *find, double reach) {
    double leads = 0;
    for (size_t i = 0; i < find->queue.count; i++) {
        leads += find->queue.items[i].distance < reach;
    }
    double area = ss_min((double)find->survey->grid->floor_cells, SS_PI * reach * reach);
    double effort = area * ss_max(leads, FEWEST_LEADS) * ss_max(find->survey->range, SHORTEST_LINE);
    return (int)ss_max(sqrt(effort / LATTICE_EFFORT), FINEST_LATTICE);
}

static ss_code add_lattice(finder *find) {
    const ss_survey *survey = find->survey;
    double reach = LATTICE_REACH * survey->range;
    int spacing = lattice_spacing(find, reach), steps = (int)reach / spacing;
    for (int row = -steps; row <= steps && find->queue.count > 0; row++) {
        for (int column = -steps; column <= steps && find->effort < MOST_EFFORT; column++) {
            ss_spot spot =
                ss_spot_moved(ss_spot_at(survey->robot), column * spacing, row * spacing);
            if (row * row + column * column <= steps * steps && ss_survey_can_reach(survey, spot)) {
                SS_TRY(add_stand(find, ss_spot_centre(spot), false));
            }
        }
    }
    return SS_OK;
}

static ss_code find_stands(finder *find, const ss_points *planned) {
    SS_TRY(SS_ASSIGN(&find->sighted, NULL, find->survey->leads.count));
    SS_TRY(add_planned(find, planned));
    if (find->survey->region_count == 0) {
        return SS_OK;
    }
    SS_TRY(approach_leads(find));
    return add_lattice(find);
}

ss_code ss_survey_find_stands(ss_survey *survey, const ss_points *planned) {
    finder find = {.survey = survey};
    ss_code code = find_stands(&find, planned);
    SS_FREE(&find.sighted);
    SS_FREE(&find.queue);
    SS_FREE(&find.places);
    return code;
}
