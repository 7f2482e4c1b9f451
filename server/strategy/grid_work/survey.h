/* One step's view of the work on a grid. Points and lengths are in cells.
 *
 * Each opening of the map is a lead, with probes: points in the unseen behind it that stand for the
 * floor that may be there. A stand is a place that the robot can reach, and a sighting says which
 * probes of a lead are in sight from a stand. */
#ifndef SS_GRID_SURVEY_H
#define SS_GRID_SURVEY_H

#include "server/map/grid/driving.h"
#include "server/map/grid/walk.h"
#include "server/strategy/work.h"

enum {
    SS_MAX_PROBES = 10,
    SS_HEADINGS = 32,
};

typedef struct {
    const ss_opening *opening;
    int region;                     /* of the wide layer */
    ss_point probes[SS_MAX_PROBES]; /* the first is the opening's middle */
    double areas[SS_MAX_PROBES];    /* what each stands for */
    int probe_count;
    bool taken; /* a scan that is under way is expected to see it */
} ss_lead;

typedef struct {
    int lead;
    /* By probe, a bit for each heading that shows it. An all-round laser has only heading 0. */
    uint32_t headings[SS_MAX_PROBES];
    float quality; /* falls with distance: from afar, small things cast long shadows */
} ss_sighting;

typedef struct {
    ss_point point;
    bool planned;    /* it is a stop of the last tour, or where the robot is */
    uint32_t usable; /* the headings that have not been tried here */
    size_t first_sighting, sighting_count;
} ss_stand;

typedef struct {
    const ss_situation *situation;
    const ss_grid *grid;
    ss_point robot;
    int regions[SS_MAX_EXITS]; /* of the standing layer, that the robot can reach */
    int region_count;
    double unit;       /* the scale of doors and furniture: `min_gap`, unless that is tiny */
    double range;      /* that a scan can be relied on for */
    double half_view;  /* likewise, in radians; pi for an all-round laser */
    int heading_count; /* 1 for an all-round laser */
    SS_ARRAY(ss_lead) leads;
    ss_ints first_lead; /* by tile, and the end */
    SS_ARRAY(ss_stand) stands;
    SS_ARRAY(ss_sighting) sightings;
} ss_survey;

/* survey.c */

bool ss_survey_can_reach(const ss_survey *survey, ss_spot spot);

/* A viewpoint that lists no targets yet. */
ss_viewpoint ss_survey_viewpoint(const ss_survey *survey, ss_point point, int heading);

ss_code ss_survey_offer(ss_work *work, ss_viewpoint viewpoint, const int *targets, size_t count);

/* leads.c */
ss_code ss_survey_find_leads(ss_survey *survey);

/* sight.c */

static inline bool ss_has_heading(uint32_t headings, int heading) {
    return ((headings >> heading) & 1) != 0;
}

/* The direction of the laser's middle beam, for one of the SS_HEADINGS. */
static inline double ss_heading_angle(int heading) {
    return 2 * SS_PI * (heading > SS_HEADINGS / 2 ? heading - SS_HEADINGS : heading) / SS_HEADINGS;
}

static inline int ss_survey_nearest_heading(const ss_survey *survey, double angle) {
    long heading = lround(remainder(angle, 2 * SS_PI) / ss_heading_angle(1));
    return (int)(heading + SS_HEADINGS) % survey->heading_count;
}

/* The headings within `half_width` of the angle. */
uint32_t ss_survey_headings_near(const ss_survey *survey, double angle, double half_width);

/* False if the lead's opening is out of sight. */
bool ss_survey_sight(const ss_survey *survey, ss_point from, int lead, ss_sighting *sighting);

/* By heading, how far a scan from there is expected to fall short of `min_overlap`. */
void ss_survey_overlap_shortfalls(const ss_survey *survey, ss_point from,
                                  double shortfalls[SS_HEADINGS]);

/* approach.c */

/* The headings with which a scan from there would not repeat an earlier one. */
uint32_t ss_survey_untried_headings(const ss_survey *survey, ss_point point);

/* Appends the nearest places from which the lead is in sight, in several directions. */
ss_code ss_survey_approach(const ss_survey *survey, int lead, ss_points *places);

/* stands.c: fills `stands` and `sightings`. */
ss_code ss_survey_find_stands(ss_survey *survey, const ss_points *planned);

/* covering.c and frontiers.c */
ss_code ss_survey_offer_covering(const ss_survey *survey, ss_work *work);
ss_code ss_survey_offer_frontiers(const ss_survey *survey, ss_work *work);

/* second_look.c: for a robot that has been offered nothing. */
ss_code ss_survey_offer_second_looks(const ss_survey *survey, ss_work *work);

#endif
