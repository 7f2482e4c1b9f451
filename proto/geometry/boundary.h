/* The boundary of a region as a changing set of segments, indexed by a grid for local queries.
 * Each segment has the floor on its left. Answers do not depend on the grid. */
#ifndef SS_BOUNDARY_H
#define SS_BOUNDARY_H

#include "proto/geometry/point.h"

/* Segment kinds are bits, so that a query can choose what stops it. */
enum {
    SS_KIND_WALL = 1,
    SS_KIND_OPEN = 2,  /* seen floor ends here */
    SS_KIND_FENCE = 4, /* stops the robot, but not its laser */
    SS_KIND_ANY = 7,
};

typedef struct {
    ss_segment line;
    unsigned kind; /* 0 once removed */
    int tag;       /* the caller's own */
} ss_boundary_segment;

/* Zeroed, it is empty. Set `tolerance` before the first query. */
typedef struct {
    double tolerance;
    SS_ARRAY(ss_boundary_segment) segments; /* by id; ids are never reused */
    size_t live_count;
    /* The grid. */
    ss_box box;
    double cell;
    int columns, rows;
    size_t built_for;
    SS_ARRAY(ss_ints) cells;
} ss_boundary;

typedef struct {
    double distance; /* the cast's full reach if nothing was hit */
    int id;          /* -1 if nothing was hit */
} ss_hit;

/* The new segment's id is the former `segments.count`. After a failure, only free the boundary. */
ss_code ss_boundary_add(ss_boundary *boundary, ss_segment line, unsigned kind, int tag);
void ss_boundary_remove(ss_boundary *boundary, int id);
void ss_boundary_free(ss_boundary *boundary);

/* Follows the ray from `from`, a point of the closed region, along the unit vector `direction`, to
 * the first segment of `kinds` nearer than `reach`. The ray runs just left (`side` +1) or just
 * right (-1) of its line, which settles what it does at corners and along walls. */
ss_hit ss_boundary_cast_side(const ss_boundary *boundary, ss_point from, ss_point direction,
                             double reach, int side, unsigned kinds);

/* The farther hit of the two sides: the ray may graze corners and run along walls, but it does not
 * thread a needle of zero width. */
ss_hit ss_boundary_cast(const ss_boundary *boundary, ss_point from, ss_point direction,
                        double reach, unsigned kinds);

/* Whether a cast from `from` arrives at `to`. */
bool ss_boundary_is_clear(const ss_boundary *boundary, ss_point from, ss_point to, unsigned kinds);

/* The ids, ascending, of the segments of `kinds` that come within `margin` of `line`. */
ss_code ss_boundary_near(const ss_boundary *boundary, ss_segment line, double margin,
                         unsigned kinds, ss_ints *ids);

/* Some segment of `kinds` that comes nearer than `margin` to `line`, or -1. */
int ss_boundary_any_near(const ss_boundary *boundary, ss_segment line, double margin,
                         unsigned kinds);

/* Some segment that `line` comes nearer to than `margin`, and nearer than both its ends are; or -1.
 */
int ss_boundary_approached(const ss_boundary *boundary, ss_segment line, double margin);

#endif
