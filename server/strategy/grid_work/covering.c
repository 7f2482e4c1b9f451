/* The viewpoints for `auto`. */
#include "server/strategy/grid_work/survey.h"

/* A stand with a heading. */
typedef struct {
    int stand, heading;
    double gain;      /* the area behind all leads that it is expected to show */
    double shortfall; /* of overlap */
    size_t first_covered, covered_count;
    bool offered;
} view;

typedef struct {
    ss_survey *survey;
    SS_ARRAY(view) views;
    ss_ints covered;
    ss_doubles best; /* by lead: the most of it that any view shows */
    ss_doubles least_shortfall;
    ss_doubles worth; /* by lead */
    ss_doubles best_gain;
} choice;

static double shown(const ss_survey *survey, const ss_sighting *sighting, int heading) {
    const ss_lead *lead = &survey->leads.items[sighting->lead];
    double area = 0;
    for (int i = 0; i < lead->probe_count && ((sighting->headings[0] >> heading) & 1) != 0; i++) {
        area += ((sighting->headings[i] >> heading) & 1) != 0 ? lead->areas[i] : 0;
    }
    return area;
}

static const ss_sighting *sightings_of(const ss_survey *survey, int stand, size_t *count) {
    *count = survey->stands.items[stand].sighting_count;
    return &survey->sightings.items[survey->stands.items[stand].first_sighting];
}

static ss_code list_views(choice *pick, int stand) {
    const ss_survey *survey = pick->survey;
    const ss_stand *place = &survey->stands.items[stand];
    size_t count;
    const ss_sighting *sightings = sightings_of(survey, stand, &count);
    double shortfalls[SS_HEADINGS];
    ss_survey_overlap_shortfalls(survey, place->point, shortfalls);
    for (int heading = 0; heading < survey->heading_count; heading++) {
        view next = {.stand = stand, .heading = heading, .shortfall = shortfalls[heading]};
        for (size_t i = 0; i < count && ((place->usable >> heading) & 1) != 0; i++) {
            double area = shown(survey, &sightings[i], heading);
            double *best = &pick->best.items[sightings[i].lead];
            double *least = &pick->least_shortfall.items[sightings[i].lead];
            if (area > 0 && (*best == 0 || next.shortfall < *least ||
                             (next.shortfall == *least && area > *best))) {
                *best = area;
                *least = next.shortfall;
            }
            next.gain += area;
        }
        if (next.gain > 0) {
            SS_TRY(SS_PUSH(&pick->views, next));
        }
    }
    return SS_OK;
}

static ss_code list_covered(choice *pick, view *next) {
    size_t count;
    const ss_sighting *sightings = sightings_of(pick->survey, next->stand, &count);
    next->first_covered = pick->covered.count;
    for (size_t i = 0; i < count; i++) {
        int lead = sightings[i].lead;
        double area = shown(pick->survey, &sightings[i], next->heading);
        if (area > 0 && area >= 0.6 * pick->best.items[lead] &&
            next->shortfall <= pick->least_shortfall.items[lead]) {
            SS_TRY(SS_PUSH(&pick->covered, lead));
            next->covered_count++;
            pick->best_gain.items[lead] = ss_max(pick->best_gain.items[lead], next->gain);
        }
    }
    return SS_OK;
}

static double penalty_of(const choice *pick, const view *next) {
    const ss_survey *survey = pick->survey;
    size_t count;
    const ss_sighting *sightings = sightings_of(survey, next->stand, &count);
    double most = 0;
    for (size_t i = 0; i < next->covered_count; i++) {
        most = ss_max(most, pick->best_gain.items[pick->covered.items[next->first_covered + i]]);
    }
    double got = 0, could = 0;
    for (size_t i = 0, j = 0; i < count && j < next->covered_count; i++) {
        if (sightings[i].lead == pick->covered.items[next->first_covered + j]) {
            j++;
            got += shown(survey, &sightings[i], next->heading);
            could += pick->best.items[sightings[i].lead];
        }
    }
    return (survey->situation->settings->scan_cost + 0) *
           (0.5 * (1 - next->gain / most) + 0.5 * ss_max(1 - got / could, 0));
}

static ss_code offer(choice *pick, view *next, ss_work *work) {
    const ss_survey *survey = pick->survey;
    if (next->offered || next->covered_count == 0) {
        return SS_OK;
    }
    next->offered = true;
    ss_viewpoint viewpoint =
        ss_survey_viewpoint(survey, survey->stands.items[next->stand].point, next->heading);
    viewpoint.penalty = penalty_of(pick, next);
    viewpoint.first_seen = work->seen.count;
    viewpoint.seen_count = next->covered_count;
    for (size_t i = 0; i < next->covered_count; i++) {
        SS_TRY(SS_PUSH(&work->seen, pick->covered.items[next->first_covered + i]));
    }
    return SS_PUSH(&work->viewpoints, viewpoint);
}

static double worth_of(const choice *pick, const view *next) {
    double worth = 0;
    for (size_t i = 0; i < next->covered_count; i++) {
        worth += pick->worth.items[pick->covered.items[next->first_covered + i]];
    }
    return worth;
}

/* One greedy cover from the views that are not on offer yet. */
static ss_code offer_cover(choice *pick, int round, ss_work *work) {
    const ss_survey *survey = pick->survey;
    const ss_settings *settings = survey->situation->settings;
    for (size_t i = 0; i < pick->worth.count; i++) {
        pick->worth.items[i] = round % 2 == 0 ? pick->best.items[i] : 1;
    }
    ss_doubles bound = {0};
    SS_TRY(SS_ASSIGN(&bound, NULL, pick->views.count));
    for (size_t i = 0; i < bound.count; i++)
        bound.items[i] = pick->views.items[i].offered ? 0 : INFINITY;
    for (;;) {
        view *best = NULL;
        double most = 0;
        for (size_t i = 0; i < pick->views.count; i++) {
            view *next = &pick->views.items[i];
            if (bound.items[i] <= most)
                continue;
            double away = ss_distance(survey->stands.items[next->stand].point, survey->robot) *
                          settings->resolution;
            double score = bound.items[i] = worth_of(pick, next) * pow(next->gain, 0.2) /
                                            (settings->scan_cost + (round / 2 % 2) * away);
            if (score > most) {
                most = score;
                best = next;
            }
        }
        if (best == NULL) {
            SS_FREE(&bound);
            return SS_OK;
        }
        SS_TRY(offer(pick, best, work));
        for (size_t i = 0; i < best->covered_count; i++) {
            pick->worth.items[pick->covered.items[best->first_covered + i]] = 0;
        }
    }
}

static ss_code choose(choice *pick, ss_work *work) {
    const ss_survey *survey = pick->survey;
    SS_TRY(SS_ASSIGN(&pick->best, NULL, survey->leads.count));
    SS_TRY(SS_ASSIGN(&pick->best_gain, NULL, survey->leads.count));
    SS_TRY(SS_ASSIGN(&pick->least_shortfall, NULL, survey->leads.count));
    SS_TRY(SS_ASSIGN(&pick->worth, NULL, survey->leads.count));
    for (int stand = 0; stand < (int)survey->stands.count; stand++) {
        SS_TRY(list_views(pick, stand));
    }
    for (size_t i = 0; i < pick->views.count; i++) {
        SS_TRY(list_covered(pick, &pick->views.items[i]));
    }
    for (int round = 0; round < 6; round++) {
        SS_TRY(offer_cover(pick, round, work));
    }
    for (size_t i = 0; i < pick->views.count; i++) {
        if (survey->heading_count == 1 &&
            survey->stands.items[pick->views.items[i].stand].planned) {
            SS_TRY(offer(pick, &pick->views.items[i], work));
        }
    }
    return SS_OK;
}

ss_code ss_survey_offer_covering(ss_survey *survey, ss_work *work) {
    choice pick = {.survey = survey};
    ss_code code = choose(&pick, work);
    SS_FREE(&pick.views);
    SS_FREE(&pick.covered);
    SS_FREE(&pick.best);
    SS_FREE(&pick.best_gain);
    SS_FREE(&pick.least_shortfall);
    SS_FREE(&pick.worth);
    return code;
}
