#include "server/strategy/outline_work/habits.h"

/* A neighbour of less than this share of its length makes a wall no jamb. */
static const double SHORTER = 0.99;
/* As a share of the building's extent. */
static const double THICKEST_WALL = 0.05;
/* In wall thicknesses. */
static const double NARROWEST_DOOR = 1.2;
/* A building has doors if this share of the walls between reflex corners are jambs. */
static const double JAMB_SHARE = 0.2;
/* A wall thicker than all but this share of the jambs is none. */
static const double RARE_THICKNESS = 0.1;

static double turn_between(const ss_wall *first, const ss_wall *second) {
    return ss_cross(ss_sub(first->line.b, first->line.a), ss_sub(second->line.b, second->line.a));
}

bool ss_ends_reflex(const ss_outline_map *map, const ss_wall *wall, bool at_b) {
    int neighbour = at_b ? wall->next : wall->previous;
    if (neighbour < 0) {
        return at_b ? wall->b_is_corner : wall->a_is_corner;
    }
    return (turn_between(wall, &map->walls.items[neighbour]) < 0) == at_b;
}

static bool is_shorter_whole(const ss_outline_map *map, int index, double length) {
    return index >= 0 && map->walls.items[index].a_is_corner &&
           map->walls.items[index].b_is_corner &&
           ss_segment_length(map->walls.items[index].line) < length;
}

bool ss_is_jamb(const ss_outline_map *map, const ss_wall *wall) {
    if (!ss_ends_reflex(map, wall, false) || !ss_ends_reflex(map, wall, true)) {
        return false;
    }
    double length = ss_segment_length(wall->line);
    if (is_shorter_whole(map, wall->previous, length * SHORTER) ||
        is_shorter_whole(map, wall->next, length * SHORTER)) {
        return false;
    }
    /* A door is wider than its wall is thick, and a wall is thin beside its building. */
    ss_point middle = ss_between(wall->line.a, wall->line.b, 0.5);
    ss_point outward = ss_left_of(ss_direction(wall->line.a, wall->line.b));
    return length < ss_box_extent(map->box) * THICKEST_WALL &&
           ss_boundary_cast(&map->boundary, middle, outward, length * NARROWEST_DOOR, SS_KIND_WALL)
                   .id < 0;
}

ss_code ss_learn_habits(const ss_outline_map *map, ss_habits *habits) {
    size_t reflex_corners = 0;
    habits->is_square = true;
    for (size_t i = 0; i < map->walls.count; i++) {
        const ss_wall *wall = &map->walls.items[i];
        if (wall->merged) {
            continue;
        }
        if (wall->next >= 0) {
            ss_segment next = map->walls.items[wall->next].line;
            double skew = ss_dot(ss_sub(wall->line.b, wall->line.a), ss_sub(next.b, next.a));
            habits->is_square =
                habits->is_square && fabs(skew) <= map->tolerance * (ss_segment_length(next) +
                                                                     ss_segment_length(wall->line));
        }
        if (ss_ends_reflex(map, wall, false) && ss_ends_reflex(map, wall, true)) {
            reflex_corners++;
        }
        if (ss_is_jamb(map, wall)) {
            SS_TRY(SS_PUSH(&habits->jambs, ss_segment_length(wall->line)));
        }
    }
    SS_SORT(&habits->jambs, ss_compare_doubles);
    habits->has_doors = (double)habits->jambs.count > JAMB_SHARE * (double)reflex_corners;
    return SS_OK;
}

double ss_likely_thickness(const ss_habits *habits, double seen) {
    size_t first = 0, count = habits->jambs.count;
    while (first < count && habits->jambs.items[first] <= seen * (1 + 1e-6)) {
        first++;
    }
    if (!habits->has_doors || (double)(count - first) <= RARE_THICKNESS * (double)count) {
        return 0;
    }
    return habits->jambs.items[first + (count - first) / 2];
}
