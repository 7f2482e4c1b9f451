/* The viewpoints for `auto`. There are too many views to tour, so it is offered a few greedy covers
 * that share none, each with a taste of its own, and the stops of its last tour. */
#include "server/strategy/grid_work/views.h"

enum {
    COVERS = 6
};

/* A view's penalty, in scans: for showing nothing of what a rival for its leads shows in all, and
 * for showing nothing of what could be shown of those leads. */
#define RIVAL_PENALTY 0.8
#define MISS_PENALTY 0.6

#define DELAY_SHARE 0.4 /* of the penalty: a doubtful view may yet be bettered */

typedef struct {
    bool offered;
    double appeal; /* in the cover under way: times the worth of its leads, it is the score */
    double bound;  /* its score is no higher */
} standing;

typedef struct {
    const ss_survey *survey;
    ss_work *work;
    ss_views views;
    SS_ARRAY(standing) standings; /* by view */
    ss_doubles worth;             /* by lead; 0 once the cover under way has it */
} choice;

static const int *leads_of(const choice *pick, const ss_view *view) {
    return &pick->views.covered.items[view->first_covered];
}

static double penalty_of(const choice *pick, const ss_view *view) {
    double rival = 0, could = 0;
    for (size_t i = 0; i < view->covered_count; i++) {
        const ss_best_view *best = &pick->views.best.items[leads_of(pick, view)[i]];
        rival = ss_max(rival, best->gain);
        could += best->shown;
    }
    return pick->survey->situation->settings->scan_cost *
           (RIVAL_PENALTY * (1 - view->gain / rival) +
            MISS_PENALTY * ss_max(1 - view->shown / could, 0));
}

static ss_code offer(choice *pick, size_t index) {
    const ss_view *view = &pick->views.all.items[index];
    if (pick->standings.items[index].offered || view->covered_count == 0) {
        return SS_OK;
    }
    pick->standings.items[index].offered = true;
    ss_viewpoint viewpoint = ss_survey_viewpoint(
        pick->survey, pick->survey->stands.items[view->stand].point, view->heading);
    viewpoint.penalty = penalty_of(pick, view);
    viewpoint.delay = DELAY_SHARE * viewpoint.penalty;
    return ss_survey_offer(pick->work, viewpoint, leads_of(pick, view), view->covered_count);
}

/* False if no view adds to the cover. */
static bool find_next(choice *pick, size_t *best) {
    double most = 0;
    for (size_t i = 0; i < pick->views.all.count; i++) {
        const ss_view *view = &pick->views.all.items[i];
        standing *entry = &pick->standings.items[i];
        if (entry->bound <= most) {
            continue;
        }
        entry->bound = 0;
        for (size_t j = 0; j < view->covered_count; j++) {
            entry->bound += entry->appeal * pick->worth.items[leads_of(pick, view)[j]];
        }
        if (entry->bound > most) {
            most = entry->bound;
            *best = i;
        }
    }
    return most > 0;
}

static ss_code offer_cover(choice *pick, bool by_area, bool nearby) {
    const ss_survey *survey = pick->survey;
    const ss_settings *settings = survey->situation->settings;
    for (size_t i = 0; i < pick->worth.count; i++) {
        pick->worth.items[i] = by_area ? pick->views.best.items[i].shown : 1;
    }
    for (size_t i = 0; i < pick->views.all.count; i++) {
        const ss_view *view = &pick->views.all.items[i];
        standing *entry = &pick->standings.items[i];
        double away = ss_distance(survey->stands.items[view->stand].point, survey->robot);
        /* The gain only breaks near ties. */
        entry->appeal = sqrt(sqrt(view->gain)) /
                        (settings->scan_cost + (nearby ? away * settings->resolution : 0));
        entry->bound = entry->offered ? 0 : INFINITY;
    }
    for (size_t next = 0; find_next(pick, &next);) {
        const ss_view *view = &pick->views.all.items[next];
        SS_TRY(offer(pick, next));
        for (size_t i = 0; i < view->covered_count; i++) {
            pick->worth.items[leads_of(pick, view)[i]] = 0;
        }
    }
    return SS_OK;
}

static ss_code choose(choice *pick) {
    const ss_survey *survey = pick->survey;
    SS_TRY(ss_views_find(survey, &pick->views));
    SS_TRY(SS_ASSIGN(&pick->standings, NULL, pick->views.all.count));
    SS_TRY(SS_ASSIGN(&pick->worth, NULL, survey->leads.count));
    for (int cover = 0; cover < COVERS; cover++) {
        SS_TRY(offer_cover(pick, cover % 2 == 0, cover / 2 % 2 == 1));
    }
    for (size_t i = 0; i < pick->views.all.count; i++) {
        const ss_view *view = &pick->views.all.items[i];
        if (survey->heading_count == 1 && survey->stands.items[view->stand].planned) {
            SS_TRY(offer(pick, i));
        }
    }
    return SS_OK;
}

ss_code ss_survey_offer_covering(const ss_survey *survey, ss_work *work) {
    choice pick = {.survey = survey, .work = work};
    ss_code code = choose(&pick);
    ss_views_free(&pick.views);
    SS_FREE(&pick.standings);
    SS_FREE(&pick.worth);
    return code;
}
