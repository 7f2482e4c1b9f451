#include "server/strategy/scansearch/whole_side.h"

enum {
    LEG_PARTS = 16,
    ROAD_HALVINGS = 6,
};

typedef struct {
    ss_segment known;
    ss_segment hoped; /* prolonged at each end that is no corner, so that a scan gains ground */
} side;

static ss_point prolonged(const ss_survey *survey, ss_segment line, bool ends_in_corner) {
    return ends_in_corner ? line.b
                          : ss_survey_run(survey, line.b, ss_heading_of(line),
                                          ss_segment_length(line), SS_KIND_WALL);
}

static side side_of(const ss_survey *survey, int index) {
    const ss_wall *wall = &survey->map->walls.items[index];
    ss_segment reversed = {wall->line.b, wall->line.a};
    return (side){wall->line,
                  {prolonged(survey, reversed, wall->a_is_corner),
                   prolonged(survey, wall->line, wall->b_is_corner)}};
}

/* Without holes, whoever sees both ends of a side sees all of it. */
static bool has_in_view(const ss_survey *survey, side wanted, ss_point point) {
    const ss_boundary *boundary = &survey->map->boundary;
    return ss_segment_side(wanted.known, point) > survey->tolerance &&
           ss_survey_sees(survey, point, wanted.known.a) &&
           ss_survey_sees(survey, point, wanted.known.b) &&
           ss_boundary_is_clear(boundary, point, wanted.hoped.a, SS_KIND_WALL) &&
           ss_boundary_is_clear(boundary, point, wanted.hoped.b, SS_KIND_WALL) &&
           !ss_survey_has_scanned(survey, point);
}

bool ss_find_side_from_leg(const ss_survey *survey, int wall, ss_segment leg, ss_point *point) {
    side wanted = side_of(survey, wall);
    for (int parts = 2; parts <= LEG_PARTS; parts *= 2) {
        for (int part = 1; part < parts; part += 2) {
            *point = ss_between(leg.a, leg.b, (double)part / parts);
            if (has_in_view(survey, wanted, *point)) {
                return true;
            }
        }
    }
    *point = ss_segment_nearest(leg, ss_between(wanted.known.a, wanted.known.b, 0.5));
    return has_in_view(survey, wanted, *point);
}

ss_code ss_find_side_from_robot(const ss_survey *survey, int wall, ss_point *point) {
    side wanted = side_of(survey, wall);
    /* A scan on the side itself sees it whole, edge-on. */
    *point = ss_between(wanted.known.a, wanted.known.b, 0.5);
    if (survey->missed > 0) {
        return SS_OK; /* the first point with a view leaves no room for a miss */
    }
    ss_points road = {0};
    ss_code code = ss_map_route(&survey->map->base, survey->robot, *point, &road);
    size_t last = 1;
    while (last + 1 < road.count && !has_in_view(survey, wanted, road.items[last])) {
        last++;
    }
    if (code == SS_OK && last < road.count) {
        ss_point blind = road.items[last - 1];
        *point = road.items[last];
        for (int i = 0; i < ROAD_HALVINGS; i++) {
            ss_point middle = ss_between(blind, *point, 0.5);
            *(has_in_view(survey, wanted, middle) ? point : &blind) = middle;
        }
    }
    SS_FREE(&road);
    return code;
}
