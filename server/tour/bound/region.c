/* Follows wedges of rays from the witness through the portals. */
#include "server/tour/bound/region.h"

#include <string.h>

typedef struct {
    const ss_trapezoids *cut;
    ss_witness witness;
    ss_segment wall;
    ss_point eye;
    int side; /* rays leave each trapezoid by this side */
    ss_region *region;
} flood;

typedef struct {
    ss_point left, right; /* directions from the eye */
    /* Whoever sees the whole wall is right of this ray from its `a`, and left of that from `b`. */
    ss_point from_a, from_b;
} wedge;

static double taxicab(ss_point vector) {
    return fabs(vector.x) + fabs(vector.y);
}

/* Keeps what is left of the line, and a margin. */
static void clip(ss_piece *piece, ss_point through, ss_point direction, double margin) {
    double heights[SS_MAX_PIECE_CORNERS];
    double offset = margin * taxicab(direction) - ss_cross(direction, through);
    double lowest = 0;
    for (int i = 0; i < piece->corner_count; i++) {
        heights[i] = ss_cross(direction, piece->corners[i]) + offset;
        lowest = ss_min(lowest, heights[i]);
    }
    if (lowest == 0) {
        return;
    }
    ss_point kept[2 * SS_MAX_PIECE_CORNERS];
    int count = 0;
    for (int i = 0, last = piece->corner_count - 1; i < piece->corner_count; last = i++) {
        if ((heights[i] < 0) != (heights[last] < 0)) {
            kept[count++] = ss_between(piece->corners[last], piece->corners[i],
                                       heights[last] / (heights[last] - heights[i]));
        }
        if (heights[i] >= 0) {
            kept[count++] = piece->corners[i];
        }
    }
    if (count <= SS_MAX_PIECE_CORNERS) {
        memcpy(piece->corners, kept, (size_t)count * sizeof *kept);
        piece->corner_count = count;
    }
}

static bool holds(const ss_piece *piece, ss_point point, double margin) {
    if (!ss_box_holds(ss_box_grown(piece->box, margin), point)) {
        return false;
    }
    for (int i = 0, last = piece->corner_count - 1; i < piece->corner_count; last = i++) {
        ss_point edge = ss_sub(piece->corners[i], piece->corners[last]);
        if (taxicab(edge) > margin &&
            ss_cross(edge, ss_sub(point, piece->corners[i])) < -margin * taxicab(edge)) {
            return false;
        }
    }
    return true;
}

static void shape_piece(const flood *run, int trapezoid, const wedge *rays, ss_piece *piece) {
    const ss_trapezoid_side *sides = run->cut->trapezoids.items[trapezoid].sides;
    double margin = run->cut->slack;
    piece->trapezoid = trapezoid;
    piece->corner_count = 4;
    piece->corners[0] = (ss_point){sides[0].x, sides[0].low};
    piece->corners[1] = (ss_point){sides[1].x, sides[1].low};
    piece->corners[2] = (ss_point){sides[1].x, sides[1].high};
    piece->corners[3] = (ss_point){sides[0].x, sides[0].high};
    if (run->witness.whole) {
        clip(piece, run->wall.a, ss_scale(rays->from_a, -1), margin);
        clip(piece, run->wall.b, rays->from_b, margin);
    }
    clip(piece, run->eye, ss_scale(rays->left, -1), margin);
    clip(piece, run->eye, rays->right, margin);
    piece->box = ss_box_empty();
    for (int i = 0; i < piece->corner_count; i++) {
        piece->box = ss_box_with(piece->box, piece->corners[i]);
    }
}

static bool proves_something(const ss_trapezoids *cut, const ss_piece *piece) {
    for (size_t i = 0; i < cut->starts.count; i++) {
        if (holds(piece, cut->starts.items[i], cut->slack)) {
            return false;
        }
    }
    ss_box inside = ss_box_grown(cut->box, -cut->slack);
    return ss_box_holds(inside, piece->box.low) && ss_box_holds(inside, piece->box.high);
}

/* Narrows the wedge to the rays that pass between two points of walls; false if none is left. */
static bool narrow(const flood *run, ss_point left, ss_point right, wedge *rays) {
    /* The direction of a point that all but touches the eye is mostly rounding. */
    double slack = run->cut->slack;
    if (ss_cross(rays->left, ss_sub(left, run->eye)) < 0 && !ss_near(left, run->eye, slack)) {
        rays->left = ss_sub(left, run->eye);
    }
    if (ss_cross(rays->right, ss_sub(right, run->eye)) > 0 && !ss_near(right, run->eye, slack)) {
        rays->right = ss_sub(right, run->eye);
    }
    ss_point along = ss_sub(run->wall.b, run->wall.a);
    ss_point from_a = ss_sub(left, run->wall.a), from_b = ss_sub(right, run->wall.b);
    double in_front = slack * taxicab(along);
    if (ss_cross(along, from_a) > in_front && ss_cross(rays->from_a, from_a) < 0) {
        rays->from_a = from_a;
    }
    if (ss_cross(along, from_b) > in_front && ss_cross(rays->from_b, from_b) > 0) {
        rays->from_b = from_b;
    }
    return ss_cross(rays->right, rays->left) > 0;
}

/* Each level of the recursion adds a piece, which bounds its depth. */
static bool spread(const flood *run, int trapezoid, const wedge *rays) {
    ss_region *region = run->region;
    if (region->piece_count == SS_MAX_REGION_PIECES) {
        return false;
    }
    ss_piece *piece = &region->pieces[region->piece_count];
    shape_piece(run, trapezoid, rays, piece);
    if (piece->corner_count == 0) {
        return true;
    }
    region->piece_count++;
    if (!proves_something(run->cut, piece)) {
        return false;
    }
    const ss_trapezoid_side *way_out = &run->cut->trapezoids.items[trapezoid].sides[run->side];
    for (int i = 0; i < way_out->portal_count; i++) {
        const ss_portal *portal = &run->cut->portals.items[way_out->first_portal + i];
        ss_point ends[] = {{way_out->x, portal->low}, {way_out->x, portal->high}};
        wedge onward = *rays;
        if (narrow(run, ends[run->side], ends[1 - run->side], &onward) &&
            !spread(run, portal->trapezoids[run->side], &onward)) {
            return false;
        }
    }
    return true;
}

bool ss_find_region(const ss_trapezoids *cut, ss_witness witness, ss_region *region) {
    ss_segment wall = cut->walls.items[witness.wall];
    /* A scan that misses no more than the slack of a wall still sees it whole. */
    double spared = 2 * cut->slack / ss_segment_length(wall);
    flood run = {.cut = cut,
                 .witness = witness,
                 .wall = {ss_between(wall.a, wall.b, spared), ss_between(wall.b, wall.a, spared)},
                 .eye = ss_between(wall.a, wall.b, witness.share),
                 .region = region};
    region->piece_count = 0;
    for (int i = cut->first_neighbour.items[witness.wall]; i >= 0;
         i = cut->neighbours.items[i].next) {
        int trapezoid = cut->neighbours.items[i].trapezoid;
        const ss_trapezoid_side *sides = cut->trapezoids.items[trapezoid].sides;
        if (run.eye.x < sides[0].x || run.eye.x > sides[1].x) {
            continue;
        }
        for (run.side = 0; run.side < 2; run.side++) {
            double sign = 2 * run.side - 1;
            wedge half = {{0, sign}, {0, -sign}, ss_sub(wall.a, wall.b), ss_sub(wall.b, wall.a)};
            if (sides[run.side].x != run.eye.x && !spread(&run, trapezoid, &half)) {
                return false;
            }
        }
    }
    return region->piece_count > 0;
}
