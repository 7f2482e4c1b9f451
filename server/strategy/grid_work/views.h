/* A view is a stand with a heading. It covers the leads that it shows nearly as well as any view
 * does. */
#ifndef SS_GRID_VIEWS_H
#define SS_GRID_VIEWS_H

#include "server/strategy/grid_work/survey.h"

typedef struct {
    int stand, heading;
    double gain;      /* the area behind all leads that it is expected to show */
    double shortfall; /* of overlap */
    double shown;     /* the part of `gain` that is behind the leads that it covers */
    size_t first_covered, covered_count;
} ss_view;

/* The best that any view does for one lead. Overlap comes first. */
typedef struct {
    double shortfall;
    double shown;
    double gain; /* of a view that covers it */
} ss_best_view;

typedef struct {
    SS_ARRAY(ss_view) all;
    ss_ints covered;             /* leads */
    SS_ARRAY(ss_best_view) best; /* by lead */
} ss_views;

/* From the survey's stands. `views` starts zeroed, and is to be freed even after a failure. */
ss_code ss_views_find(const ss_survey *survey, ss_views *views);

void ss_views_free(ss_views *views);

#endif
