#include "server/map/outline/walls.h"

#include "proto/geometry/tolerance.h"

/* The length that the two share if they are pieces of one edge, 0 if they only touch; else -1. */
static double shared_length(ss_segment first, ss_segment second, double tolerance) {
    bool first_longer = ss_segment_length(first) >= ss_segment_length(second);
    ss_segment longer = first_longer ? first : second, shorter = first_longer ? second : first;
    ss_point along = ss_direction(longer.a, longer.b);
    ss_point a = ss_sub(shorter.a, longer.a), b = ss_sub(shorter.b, longer.a);
    double from = ss_dot(along, a), to = ss_dot(along, b);
    double shared = ss_min(to, ss_segment_length(longer)) - ss_max(from, 0);
    /* Pieces that merely touch may be two edges with a very flat corner. */
    double allowed = shared > ss_slack(tolerance) ? ss_slack(tolerance) : tolerance;
    double apart = ss_max(fabs(ss_cross(along, a)), fabs(ss_cross(along, b)));
    return apart <= allowed && apart < to - from && shared >= -2 * tolerance ? ss_max(shared, 0)
                                                                             : -1;
}

static ss_wall *wall_of(const ss_outline_map *map, int id) {
    return &map->walls.items[map->boundary.segments.items[id].tag];
}

ss_code ss_walls_known_length(const ss_outline_map *map, ss_segment piece, ss_ints *ids,
                              double *length) {
    SS_TRY(ss_boundary_near(&map->boundary, piece, ss_slack(map->tolerance), SS_KIND_WALL, ids));
    *length = 0;
    for (size_t i = 0; i < ids->count; i++) {
        *length +=
            ss_max(0, shared_length(piece, wall_of(map, ids->items[i])->line, map->tolerance));
    }
    return SS_OK;
}

/* `gain` is how far the offered end lies beyond the present one. Corners are exact, so they win. */
static bool takes_end(double gain, bool is_corner, bool offered_corner, double tolerance) {
    if (is_corner != offered_corner) {
        return offered_corner ? gain >= -ss_slack(tolerance) : gain > ss_slack(tolerance);
    }
    return gain > (is_corner ? tolerance : 0);
}

static void absorb(ss_wall *wall, const ss_wall *other, double tolerance) {
    ss_segment longer =
        ss_segment_length(wall->line) >= ss_segment_length(other->line) ? wall->line : other->line;
    ss_point along = ss_direction(longer.a, longer.b);
    if (takes_end(ss_dot(along, ss_sub(wall->line.a, other->line.a)), wall->a_is_corner,
                  other->a_is_corner, tolerance)) {
        wall->line.a = other->line.a;
        wall->a_is_corner = other->a_is_corner;
    }
    if (takes_end(ss_dot(along, ss_sub(other->line.b, wall->line.b)), wall->b_is_corner,
                  other->b_is_corner, tolerance)) {
        wall->line.b = other->line.b;
        wall->b_is_corner = other->b_is_corner;
    }
    wall->longest_seen = ss_max(wall->longest_seen, other->longest_seen);
    wall->whole = wall->whole || other->whole;
}

static void judge_whole(ss_wall *wall, double tolerance) {
    wall->whole = wall->a_is_corner && wall->b_is_corner &&
                  (wall->whole || wall->longest_seen >= ss_segment_length(wall->line) - tolerance);
}

static void unlink_wall(ss_outline_map *map, ss_wall *wall) {
    if (wall->previous >= 0) {
        map->walls.items[wall->previous].next = -1;
    }
    if (wall->next >= 0) {
        map->walls.items[wall->next].previous = -1;
    }
    wall->previous = wall->next = -1;
}

/* Their ends become one point, the exact one if there is one: a ray would slip through any gap. */
static void link_if_meeting(ss_outline_map *map, int first_index, int second_index) {
    ss_wall *first = &map->walls.items[first_index], *second = &map->walls.items[second_index];
    if (first->next < 0 && second->previous < 0 &&
        ss_near(first->line.b, second->line.a, 2 * map->tolerance)) {
        first->next = second_index;
        second->previous = first_index;
        first->line.b = second->line.a = first->b_is_corner ? first->line.b : second->line.a;
        first->b_is_corner = second->a_is_corner = true;
        judge_whole(first, map->tolerance);
        judge_whole(second, map->tolerance);
    }
}

static ss_code add_to_boundary(ss_outline_map *map, int index) {
    map->walls.items[index].segment = (int)map->boundary.segments.count;
    return ss_boundary_add(&map->boundary, map->walls.items[index].line, SS_KIND_WALL, index);
}

static ss_code file_wall(ss_outline_map *map, int index, ss_ints *ids) {
    SS_TRY(ss_boundary_near(&map->boundary, map->walls.items[index].line, 3 * map->tolerance,
                            SS_KIND_WALL, ids));
    for (size_t i = 0; i < ids->count; i++) {
        ss_boundary_segment filed = map->boundary.segments.items[ids->items[i]];
        link_if_meeting(map, index, filed.tag);
        link_if_meeting(map, filed.tag, index);
        ss_segment line = map->walls.items[filed.tag].line;
        if (!ss_same(line.a, filed.line.a) || !ss_same(line.b, filed.line.b)) {
            ss_boundary_remove(&map->boundary, ids->items[i]);
            SS_TRY(add_to_boundary(map, filed.tag));
        }
    }
    return add_to_boundary(map, index);
}

ss_code ss_walls_add(ss_outline_map *map, ss_segment piece, ss_view_edge ends, ss_ints *ids) {
    ss_wall joint = {.line = piece,
                     .a_is_corner = ends.a_is_corner,
                     .b_is_corner = ends.b_is_corner,
                     .previous = -1,
                     .next = -1,
                     .longest_seen = ss_segment_length(piece)};
    judge_whole(&joint, map->tolerance);
    SS_TRY(ss_boundary_near(&map->boundary, piece, ss_slack(map->tolerance), SS_KIND_WALL, ids));
    int index = (int)map->walls.count;
    for (size_t i = 0; i < ids->count; i++) {
        ss_wall *old = wall_of(map, ids->items[i]);
        double shared = shared_length(piece, old->line, map->tolerance);
        bool at_corner = (old->b_is_corner && ss_near(old->line.b, piece.a, map->tolerance)) ||
                         (old->a_is_corner && ss_near(old->line.a, piece.b, map->tolerance));
        if (shared < 0 || (shared <= map->tolerance && at_corner)) {
            continue;
        }
        if (old->whole && shared >= joint.longest_seen - ss_slack(map->tolerance) &&
            index == (int)map->walls.count) {
            return SS_OK;
        }
        ss_wall grown = *old;
        absorb(&grown, &joint, map->tolerance);
        joint = grown;
        unlink_wall(map, old);
        ss_boundary_remove(&map->boundary, old->segment);
        old->merged = true;
        int old_index = (int)(old - map->walls.items);
        index = old_index < index ? old_index : index;
    }
    joint.previous = joint.next = -1;
    judge_whole(&joint, map->tolerance);
    if (index == (int)map->walls.count) {
        SS_TRY(SS_PUSH(&map->walls, joint));
    }
    map->walls.items[index] = joint;
    return file_wall(map, index, ids);
}
