#include "server/strategy/outline_work/guess.h"

#include "proto/geometry/tolerance.h"

/* Two parallel flanks are closed this share of their gap beyond what was seen of them. */
static const double CAP_DEPTH = 0.1;
/* A flank that meets nothing goes on for this share of the mouth. */
static const double STUB_LENGTH = 0.3;
/* In wall thicknesses. */
static const double WIDEST_DOOR = 15;
/* In door widths. */
static const double DEEPEST_DOOR = 1.5;
/* A wall that the simplest guess makes shorter than this many thicknesses is no jamb. */
static const double ROOM_BEHIND_JAMB = 3;

/* The growing end of a flank. */
typedef struct {
    ss_point origin, direction;
    double hand; /* +1 if the floor is on the left of `direction`, -1 if on the right */
    double room; /* how far it can grow before it would stand on seen floor */
} tip;

typedef struct {
    const ss_outline_map *map;
    const ss_habits *habits;
    double mouth; /* the distance between the pocket's two known ends */
} guesser;

static ss_point towards_floor(const tip *end) {
    return ss_scale(ss_left_of(end->direction), end->hand);
}

static ss_point just_inside(const guesser *context, const tip *end) {
    double nudge = ss_slack(context->map->tolerance);
    return ss_step_from(end->origin, ss_sub(ss_scale(end->direction, 4), towards_floor(end)),
                        nudge);
}

static void measure_room(const guesser *context, tip *end) {
    const ss_outline_map *map = context->map;
    ss_hit hit = ss_boundary_cast_side(&map->boundary, just_inside(context, end), end->direction,
                                       ss_box_extent(map->box), 1, SS_KIND_ANY);
    end->room = hit.distance;
    if (hit.id >= 0 && map->boundary.segments.items[hit.id].kind == SS_KIND_OPEN) {
        end->room += 16 * ss_slack(map->tolerance);
    }
}

static void turn_round_corner(const guesser *context, tip *end) {
    ss_point straight = end->direction;
    end->direction = ss_scale(towards_floor(end), -1);
    /* A corner that hides floor beyond a right angle is sharper than one. */
    for (int i = 0; i < 4 && !context->habits->is_square &&
                    ss_outline_map_has_seen(context->map, just_inside(context, end));
         i++) {
        end->direction = ss_direction(straight, end->direction);
    }
    measure_room(context, end);
}

static tip begin_flank(const guesser *context, int wall_index, bool forward, ss_flank *flank) {
    const ss_wall *wall = &context->map->walls.items[wall_index];
    ss_segment line = forward ? wall->line : (ss_segment){wall->line.b, wall->line.a};
    tip end = {line.b, ss_direction(line.a, line.b), forward ? 1 : -1, 0};
    *flank = (ss_flank){.wall = wall_index,
                        .continues = !(forward ? wall->b_is_corner : wall->a_is_corner),
                        .points = {line.b}};
    if (flank->continues) {
        measure_room(context, &end);
    } else {
        turn_round_corner(context, &end);
    }
    return end;
}

/* How the two tips could close the pocket, and how far each would grow. */
static ss_closure find_closure(const guesser *context, const tip ends[2], double lengths[2]) {
    double slack = ss_slack(context->map->tolerance);
    ss_point gap = ss_sub(ends[1].origin, ends[0].origin);
    double sine = ss_cross(ends[0].direction, ends[1].direction);
    double along = ss_dot(gap, ends[0].direction), across = ss_dot(gap, towards_floor(&ends[0]));
    ss_closure closure = SS_CLOSURE_NONE;
    if (fabs(sine) > 0.1) {
        lengths[0] = ss_cross(gap, ends[1].direction) / sine;
        lengths[1] = ss_cross(gap, ends[0].direction) / sine;
        closure = SS_CLOSURE_CORNER;
    } else if (ss_dot(ends[0].direction, ends[1].direction) < 0) {
        lengths[0] = lengths[1] = along / 2;
        double allowed = context->habits->is_square ? slack : slack + 0.01 * along;
        closure = fabs(across) <= allowed && along > 0 ? SS_CLOSURE_STRAIGHT : SS_CLOSURE_NONE;
    } else if (across > slack) {
        double spare = ss_min(ends[0].room - ss_max(along, 0), ends[1].room - ss_max(-along, 0));
        double beyond = ss_min(spare / 2, across * CAP_DEPTH);
        lengths[0] = ss_max(along, 0) + beyond;
        lengths[1] = ss_max(-along, 0) + beyond;
        closure = spare > 0 ? SS_CLOSURE_CAP : SS_CLOSURE_NONE;
    }
    for (int i = 0; i < 2 && closure != SS_CLOSURE_NONE; i++) {
        if (lengths[i] < -slack || lengths[i] > ends[i].room + 8 * slack) {
            closure = SS_CLOSURE_NONE;
        }
    }
    for (int i = 0; i < 2 && closure == SS_CLOSURE_NONE; i++) {
        lengths[i] = ends[i].room;
    }
    return closure;
}

/* The length of the jamb across the opening from the tip's corner; negative if it is only known to
 * be longer than that, 0 if there is none. */
static double opposite_jamb(const guesser *context, ss_point corner, const tip *end,
                            ss_point *door) {
    const ss_outline_map *map = context->map;
    double depth = context->habits->jambs.items[0] * 0.02;
    ss_point from =
        ss_step_from(ss_step_from(corner, end->direction, depth), towards_floor(end), depth);
    ss_hit hit = ss_boundary_cast(&map->boundary, from, towards_floor(end), ss_box_extent(map->box),
                                  SS_KIND_WALL);
    if (hit.id < 0) {
        return 0;
    }
    const ss_wall *wall = &map->walls.items[map->boundary.segments.items[hit.id].tag];
    *door = ss_scale(towards_floor(end), hit.distance + depth);
    bool forward = end->hand > 0;
    double from_depth =
        ss_dot(ss_sub(forward ? wall->line.b : wall->line.a, corner), end->direction);
    double to_depth = ss_dot(ss_sub(forward ? wall->line.a : wall->line.b, corner), end->direction);
    if (fabs(from_depth) > 10 * depth || to_depth <= 0) {
        return 0;
    }
    return ss_ends_reflex(map, wall, !forward) && to_depth < hit.distance * DEEPEST_DOOR
               ? to_depth
               : -to_depth;
}

/* How much farther the flank's first leg goes if it is a jamb; 0 if it hardly is one. */
static double rest_of_jamb(const guesser *context, ss_flank *flank, const tip *end,
                           double natural_length) {
    const ss_outline_map *map = context->map;
    const ss_wall *wall = &map->walls.items[flank->wall];
    bool forward = end->hand > 0;
    double seen = flank->continues ? ss_segment_length(wall->line) : 0;
    int face = flank->continues ? (forward ? wall->previous : wall->next) : flank->wall;
    if (!context->habits->has_doors || (flank->continues && !ss_ends_reflex(map, wall, !forward)) ||
        (face >= 0 && ss_is_jamb(map, &map->walls.items[face]))) {
        return 0;
    }
    double opposite =
        opposite_jamb(context, ss_step_from(end->origin, end->direction, -seen), end, &flank->door);
    double thickness =
        opposite > seen ? opposite : ss_likely_thickness(context->habits, ss_max(seen, -opposite));
    if (thickness == 0 && opposite < 0) {
        thickness = ss_likely_thickness(context->habits, seen);
    }
    double width = ss_norm(flank->door);
    bool fits =
        width > 0 &&
        width < WIDEST_DOOR * context->habits->jambs.items[context->habits->jambs.count / 2] &&
        thickness > seen &&
        seen + natural_length > thickness * (opposite > seen ? 1.01 : ROOM_BEHIND_JAMB);
    return fits ? thickness - seen : 0;
}

static void grow(ss_flank *flank, tip *end, double length) {
    end->origin = ss_step_from(end->origin, end->direction, ss_max(length, 0));
    flank->points[++flank->leg_count] = end->origin;
}

ss_guess ss_guess_pocket(const ss_outline_map *map, const ss_habits *habits,
                         const ss_pocket *pocket) {
    ss_guess guess = {.flanks = {{.wall = -1}, {.wall = -1}}};
    if (pocket->wall_before < 0 || pocket->wall_after < 0) {
        return guess;
    }
    guesser context = {map, habits, 0};
    tip ends[2] = {begin_flank(&context, pocket->wall_before, true, &guess.flanks[0]),
                   begin_flank(&context, pocket->wall_after, false, &guess.flanks[1])};
    context.mouth = ss_distance(ends[0].origin, ends[1].origin);
    double lengths[2];
    guess.closure = find_closure(&context, ends, lengths);
    for (int i = 0; i < 2; i++) {
        double jamb = rest_of_jamb(&context, &guess.flanks[i], &ends[i],
                                   guess.closure == SS_CLOSURE_CAP ? ends[i].room : lengths[i]);
        if (jamb > 0) {
            guess.flanks[i].has_jamb = true;
            grow(&guess.flanks[i], &ends[i], jamb);
            turn_round_corner(&context, &ends[i]);
        }
    }
    guess.closure = find_closure(&context, ends, lengths);
    for (int i = 0; i < 2; i++) {
        bool closed = guess.closure != SS_CLOSURE_NONE;
        grow(&guess.flanks[i], &ends[i],
             closed ? lengths[i] : ss_min(ends[i].room / 2, context.mouth * STUB_LENGTH));
    }
    return guess;
}

size_t ss_guessed_walls(const ss_guess *guess, ss_segment *walls) {
    size_t count = 0;
    for (int side = 0; side < 2; side++) {
        const ss_point *points = guess->flanks[side].points;
        for (size_t leg = 0; leg < guess->flanks[side].leg_count; leg++) {
            walls[count++] = (ss_segment){points[leg + side], points[leg + 1 - side]};
        }
    }
    if (guess->closure == SS_CLOSURE_CAP) {
        walls[count++] =
            (ss_segment){ss_flank_end(&guess->flanks[0]), ss_flank_end(&guess->flanks[1])};
    }
    return count;
}
