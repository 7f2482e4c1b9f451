#include "server/strategy/outline_work/guess.h"

#include "proto/geometry/tolerance.h"

/* Two parallel flanks are closed this share of their gap beyond what was seen of them. */
static const double CAP_DEPTH = 0.1;
/* A flank that meets nothing goes on for this share of the mouth. */
static const double STUB_LENGTH = 0.3;

/* The growing end of a flank. */
typedef struct {
    ss_point origin, direction;
    double hand; /* +1 if the floor is on the left of `direction`, -1 if on the right */
    double room; /* how far it can grow before it would stand on seen floor */
} tip;

typedef struct {
    const ss_outline_map *map;
    bool is_square;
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
    for (int i = 0; i < 4 && !context->is_square &&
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
                        .from = line.b};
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
        double allowed = context->is_square ? slack : slack + 0.01 * along;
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
    return closure;
}

bool ss_is_square(const ss_outline_map *map) {
    for (size_t i = 0; i < map->walls.count; i++) {
        const ss_wall *wall = &map->walls.items[i];
        if (wall->merged || wall->next < 0) {
            continue;
        }
        ss_segment next = map->walls.items[wall->next].line;
        double skew = ss_dot(ss_sub(wall->line.b, wall->line.a), ss_sub(next.b, next.a));
        if (fabs(skew) >
            map->tolerance * (ss_segment_length(next) + ss_segment_length(wall->line))) {
            return false;
        }
    }
    return true;
}

ss_guess ss_guess_pocket(const ss_outline_map *map, bool is_square, const ss_pocket *pocket) {
    ss_guess guess = {.flanks = {{.wall = -1}, {.wall = -1}}};
    if (pocket->wall_before < 0 || pocket->wall_after < 0) {
        return guess;
    }
    guesser context = {map, is_square};
    ss_flank *flanks = guess.flanks;
    tip ends[2] = {begin_flank(&context, pocket->wall_before, true, &flanks[0]),
                   begin_flank(&context, pocket->wall_after, false, &flanks[1])};
    double lengths[2], mouth = ss_distance(ends[0].origin, ends[1].origin);
    guess.closure = find_closure(&context, ends, lengths);
    for (int i = 0; i < 2; i++) {
        double length = guess.closure != SS_CLOSURE_NONE
                            ? ss_max(lengths[i], 0)
                            : ss_min(ends[i].room / 2, mouth * STUB_LENGTH);
        flanks[i].to = ss_step_from(ends[i].origin, ends[i].direction, length);
    }
    guess.walls[0] = (ss_segment){flanks[0].from, flanks[0].to};
    guess.walls[1] = (ss_segment){flanks[1].to, flanks[1].from};
    guess.walls[2] = (ss_segment){flanks[0].to, flanks[1].to};
    guess.wall_count = guess.closure == SS_CLOSURE_CAP ? 3 : 2;
    return guess;
}
