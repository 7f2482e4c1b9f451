/* The map as GREEDY-ONLINE and SCANSEARCH read it. Compass directions are relative to an extension:
 * the robot heads west to cross it, with the clockwise boundary to the south. */
#ifndef SS_SURVEY_H
#define SS_SURVEY_H

#include "server/map/outline/outline_map.h"
#include "server/strategy/strategy.h"

/* The line of a side, prolonged from its reflex corner into the floor. A scan on it sees the side
 * whole; a scan east of it sees none of the side. Both directions are exact axis vectors. */
typedef struct {
    ss_point corner;
    ss_point along; /* from the corner into the floor */
    ss_point west;  /* the way that the side faces */
} ss_extension;

typedef struct {
    ss_outline_map *map;
    ss_point robot;
    double tolerance;
    double unit;     /* the paper's 1: the cost of a scan */
    double a;        /* the shortest edge or gap, as a length */
    double corridor; /* a_k, as a length */
    double missed;   /* how far from its goal the last scan was taken */
    /* The extensions of all sides that no scan has seen whole, and whose reflex corner is known. */
    SS_ARRAY(ss_extension) unseen;
} ss_survey;

/* The survey is to be freed even after a failure. */
ss_code ss_survey_take(const ss_situation *situation, ss_survey *survey);
void ss_survey_free(ss_survey *survey);

/* The axis vector that is nearest to `way`. */
static inline ss_point ss_axis_of(ss_point way) {
    return fabs(way.x) >= fabs(way.y) ? (ss_point){way.x < 0 ? -1 : 1, 0}
                                      : (ss_point){0, way.y < 0 ? -1 : 1};
}

static inline ss_point ss_heading_of(ss_segment line) {
    return ss_axis_of(ss_sub(line.b, line.a));
}

static inline ss_point ss_opposite(ss_point way) {
    return ss_sub((ss_point){0, 0}, way);
}

/* How far `to` lies ahead of `from` in the direction `way`. */
static inline double ss_ahead(ss_point from, ss_point way, ss_point to) {
    return ss_dot(way, ss_sub(to, from));
}

/* Moves `from` along `axis` until it is level with `mark`, without rounding. */
static inline ss_point ss_level_with(ss_point from, ss_point axis, ss_point mark) {
    return axis.x != 0 ? (ss_point){mark.x, from.y} : (ss_point){from.x, mark.y};
}

/* The wall's extension at its end `a` or `b`, if that is reflex. */
static inline ss_extension ss_extension_at(ss_segment wall, bool at_a) {
    ss_point heading = ss_heading_of(wall);
    return at_a ? (ss_extension){wall.a, ss_opposite(heading), ss_left_of(heading)}
                : (ss_extension){wall.b, heading, ss_left_of(heading)};
}

/* The extension of the other side at the same corner. */
static inline ss_extension ss_other_side(ss_extension extension) {
    return (ss_extension){extension.corner, extension.west, extension.along};
}

static inline bool ss_same_extension(ss_extension first, ss_extension second, double tolerance) {
    return ss_same(first.west, second.west) && ss_near(first.corner, second.corner, tolerance);
}

/* Whether the straight way leads over seen floor. */
bool ss_survey_sees(const ss_survey *survey, ss_point from, ss_point to);

/* Where a straight run of `length` ends: there, or on the first boundary of `kinds`. */
ss_point ss_survey_run(const ss_survey *survey, ss_point from, ss_point way, double length,
                       unsigned kinds);

/* The extension up to the first boundary of `kinds`. */
ss_segment ss_survey_extent(const ss_survey *survey, ss_extension extension, unsigned kinds);

/* Whether the extension crosses `line` on seen floor, and where. */
bool ss_survey_crossing(const ss_survey *survey, ss_extension extension, ss_segment line,
                        ss_point *crossing);

bool ss_survey_is_unseen(const ss_survey *survey, ss_extension extension);

bool ss_survey_has_scanned(const ss_survey *survey, ss_point point);

#endif
