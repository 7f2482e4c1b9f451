#include "server/strategy/grid_work/views.h"

#define COVERING_SHARE 0.7

static double area_shown(const ss_survey *survey, const ss_sighting *sighting, int heading) {
    const ss_lead *lead = &survey->leads.items[sighting->lead];
    double area = 0;
    for (int i = 0; i < lead->probe_count && ss_has_heading(sighting->headings[0], heading); i++) {
        area += ss_has_heading(sighting->headings[i], heading) ? lead->areas[i] : 0;
    }
    return area * sighting->quality;
}

static ss_code add_view(const ss_survey *survey, ss_view view, ss_views *views) {
    const ss_stand *stand = &survey->stands.items[view.stand];
    for (size_t i = 0; i < stand->sighting_count; i++) {
        const ss_sighting *sighting = &survey->sightings.items[stand->first_sighting + i];
        ss_best_view *best = &views->best.items[sighting->lead];
        double area = area_shown(survey, sighting, view.heading);
        if (area > 0 && (best->shown == 0 || view.shortfall < best->shortfall ||
                         (view.shortfall == best->shortfall && area > best->shown))) {
            *best = (ss_best_view){.shortfall = view.shortfall, .shown = area};
        }
        view.gain += area;
    }
    return view.gain > 0 ? SS_PUSH(&views->all, view) : SS_OK;
}

static ss_code list_covered(const ss_survey *survey, ss_view *view, ss_views *views) {
    const ss_stand *stand = &survey->stands.items[view->stand];
    view->first_covered = views->covered.count;
    for (size_t i = 0; i < stand->sighting_count; i++) {
        const ss_sighting *sighting = &survey->sightings.items[stand->first_sighting + i];
        ss_best_view *best = &views->best.items[sighting->lead];
        double area = area_shown(survey, sighting, view->heading);
        if (area > 0 && area >= COVERING_SHARE * best->shown &&
            view->shortfall <= best->shortfall) {
            SS_TRY(SS_PUSH(&views->covered, sighting->lead));
            view->covered_count++;
            view->shown += area;
            best->gain = ss_max(best->gain, view->gain);
        }
    }
    return SS_OK;
}

ss_code ss_views_find(const ss_survey *survey, ss_views *views) {
    SS_TRY(SS_ASSIGN(&views->best, NULL, survey->leads.count));
    for (int stand = 0; stand < (int)survey->stands.count; stand++) {
        double shortfalls[SS_HEADINGS];
        ss_survey_overlap_shortfalls(survey, survey->stands.items[stand].point, shortfalls);
        for (int heading = 0; heading < survey->heading_count; heading++) {
            ss_view view = {.stand = stand, .heading = heading, .shortfall = shortfalls[heading]};
            if (ss_has_heading(survey->stands.items[stand].usable, heading)) {
                SS_TRY(add_view(survey, view, views));
            }
        }
    }
    for (size_t i = 0; i < views->all.count; i++) {
        SS_TRY(list_covered(survey, &views->all.items[i], views));
    }
    return SS_OK;
}

void ss_views_free(ss_views *views) {
    SS_FREE(&views->all);
    SS_FREE(&views->covered);
    SS_FREE(&views->best);
}
