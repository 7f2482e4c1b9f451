#include "server/strategy/scansearch/regions.h"

#include "server/strategy/scansearch/whole_side.h"

typedef struct {
    ss_extension side;
    ss_point foot; /* where the side's extension crosses the leg */
} region;

/* A search ends at width a, or sooner for a robot that cannot stop as exactly as that. */
static double finest_width(const ss_survey *survey) {
    return ss_max(ss_max(survey->a, survey->tolerance), 4 * survey->missed);
}

/* From the side's corner across to the boundary that it faces. */
static ss_segment mouth_of(const ss_survey *survey, ss_extension side) {
    /* A wall that only touches the line from within the region ends the mouth too. */
    const ss_outline_map *map = survey->map;
    ss_hit wall =
        ss_boundary_cast_side(&map->boundary, side.corner, side.west, ss_box_extent(map->box),
                              ss_cross(side.along, side.west) > 0 ? 1 : -1, SS_KIND_WALL);
    return (ss_segment){side.corner,
                        ss_survey_run(survey, side.corner, side.west, wall.distance, SS_KIND_ANY)};
}

/* The region that is nearest to the start of the leg, and no farther along it than `limit`. */
static bool find_easternmost(const ss_survey *survey, ss_segment leg, double limit, region *found) {
    bool any = false;
    for (size_t i = 0; i < survey->unseen.count; i++) {
        region candidate = {.side = survey->unseen.items[i]};
        if (ss_survey_crossing(survey, candidate.side, leg, &candidate.foot) &&
            ss_distance(leg.a, candidate.foot) < limit &&
            !ss_survey_has_scanned(survey, candidate.foot)) {
            limit = ss_distance(leg.a, candidate.foot);
            *found = candidate;
            any = true;
        }
    }
    return any;
}

/* The points of a leg that see a side whole form an interval that begins on its extension. This is
 * how wide that interval can still be. */
static double width_left(const ss_survey *survey, ss_segment leg, region hidden) {
    ss_point foot = hidden.foot, way = hidden.side.west;
    double width = ss_min(ss_max(ss_ahead(foot, way, leg.a), ss_ahead(foot, way, leg.b)),
                          ss_segment_length(mouth_of(survey, hidden.side)));
    for (size_t i = 0; i < survey->map->views.count; i++) {
        ss_point tried = survey->map->views.items[i].position;
        if (fabs(ss_ahead(foot, hidden.side.along, tried)) <= finest_width(survey) &&
            ss_ahead(foot, way, tried) > 0) {
            width = ss_min(width, ss_ahead(foot, way, tried));
        }
    }
    /* Halvings whose outcome the map foretells need no scan. */
    while (width > finest_width(survey) &&
           !ss_survey_sees(survey, ss_step_from(foot, way, width / 2), hidden.side.corner)) {
        width /= 2;
    }
    return width;
}

/* Lines 12, 22 and 26. */
static bool goes_back(const ss_round *round) {
    return round->outcome == SS_OUTCOME_BLOCKED || round->outcome == SS_OUTCOME_POSITIVE;
}

/* The first of the steps of length 1 from the extension that lands strictly inside the interval. */
static bool find_unit_step(const ss_survey *survey, const ss_round *round, ss_segment interval,
                           ss_point *stop) {
    ss_extension extension = round->extension;
    double from = ss_ahead(extension.corner, extension.west, interval.a);
    double to = ss_ahead(extension.corner, extension.west, interval.b);
    double steps = ss_max(1, floor((ss_min(from, to) + survey->tolerance) / survey->unit) + 1);
    *stop = ss_step_from(interval.a, extension.west, steps * survey->unit - from);
    return steps * survey->unit < ss_max(from, to) - survey->tolerance &&
           ss_dot(ss_heading_of(interval), extension.along) == 0;
}

static ss_move probe(const ss_survey *survey, const ss_round *round, ss_segment leg,
                     region hidden) {
    if (goes_back(round) && ss_same_extension(hidden.side, round->extension, survey->tolerance)) {
        return (ss_move){.point = hidden.foot, .kind = SS_MOVE_BACK};
    }
    double width = width_left(survey, leg, hidden);
    ss_segment interval = {hidden.foot, ss_step_from(hidden.foot, hidden.side.west, width)};
    ss_point stop;
    if (goes_back(round) && find_unit_step(survey, round, interval, &stop)) {
        return (ss_move){.point = stop, .kind = SS_MOVE_UNIT_STEP};
    }
    /* The last scan is on the extension, where success is certain. */
    stop = width > finest_width(survey) ? ss_between(interval.a, interval.b, 0.5) : hidden.foot;
    return (ss_move){.point = stop, .kind = SS_MOVE_SEARCH};
}

/* How far along the leg the robot leaves it for a southern corridor; infinite without one. */
static double corridor_at(const ss_survey *survey, ss_segment leg, const ss_next *next) {
    ss_point heading = ss_heading_of(leg), crossing;
    if (!next->has_extension ||
        ss_ahead(leg.a, ss_left_of(heading), next->extension.corner) < -survey->tolerance ||
        ss_survey_crossing(survey, next->extension, leg, &crossing)) {
        return INFINITY;
    }
    return ss_ahead(leg.a, heading, next->extension.corner);
}

bool ss_search_leg(const ss_survey *survey, const ss_round *round, ss_segment leg,
                   const ss_next *next, ss_move *move) {
    region hidden = {0};
    if (find_easternmost(survey, leg, corridor_at(survey, leg, next), &hidden)) {
        *move = probe(survey, round, leg, hidden);
        return true;
    }
    *move = (ss_move){.kind = SS_MOVE_SEARCH};
    return !next->is_unseen && ss_find_side_from_leg(survey, next->wall, leg, &move->point);
}

bool ss_stride_along(const ss_survey *survey, ss_segment leg, ss_point *stop) {
    ss_point heading = ss_heading_of(leg);
    double nearest = INFINITY;
    for (size_t i = 0; i < survey->unseen.count; i++) {
        ss_extension side = survey->unseen.items[i];
        ss_point crossing;
        if (ss_same(side.west, heading) && ss_survey_crossing(survey, side, leg, &crossing) &&
            !ss_survey_has_scanned(survey, crossing)) {
            nearest = ss_min(nearest, ss_distance(leg.a, crossing));
        }
    }
    if (!isfinite(nearest)) {
        return false;
    }
    double distance = survey->a * ceil((nearest - survey->tolerance) / survey->a);
    *stop = distance < ss_segment_length(leg) - survey->tolerance
                ? ss_step_from(leg.a, heading, distance)
                : leg.b;
    return true;
}

ss_code ss_list_regions(const ss_survey *survey, ss_segment leg, ss_segments *mouths) {
    for (size_t i = 0; i < survey->unseen.count; i++) {
        ss_point foot;
        if (ss_survey_crossing(survey, survey->unseen.items[i], leg, &foot)) {
            ss_segment mouth = mouth_of(survey, survey->unseen.items[i]);
            SS_TRY(SS_PUSH(mouths, mouth));
        }
    }
    return SS_OK;
}
