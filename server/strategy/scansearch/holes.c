#include "server/strategy/scansearch/holes.h"

#include "server/strategy/scansearch/survey.h"

/* A piece of wall, from the map or from the view. */
typedef struct {
    ss_segment line;
    int wall, edge; /* its index in either; the other is -1, and both are at a gap */
} piece;

typedef struct {
    const ss_outline_map *map;
    const ss_view *view;
    double tolerance;
    ss_ints ids;
    /* By the view's edges: the walk that came by, counted from 1, and its turns until then. */
    ss_ints walked_by, turns;
} walker;

/* The walk runs against the walls' direction, in which both strategies find gaps soonest. */
static bool leads_on(const walker *walk, ss_segment line, ss_point end) {
    return ss_segment_distance(line, end) <= walk->tolerance &&
           !ss_near(line.a, end, walk->tolerance);
}

/* The view's pieces come first, so that a walk around a ring meets them again. */
static ss_code find_previous(walker *walk, piece *at) {
    const ss_outline_map *map = walk->map;
    const ss_view *view = walk->view;
    ss_point end = at->line.a;
    int previous = at->wall >= 0 ? map->walls.items[at->wall].previous : -1;
    ss_box spot = ss_box_grown((ss_box){end, end}, walk->tolerance);
    for (size_t i = previous >= 0 ? view->ring.count : ss_next_edge_in(view, spot, 0);
         i < view->ring.count; i = ss_next_edge_in(view, spot, i + 1)) {
        ss_segment line = ss_ring_edge(&view->ring, i);
        if (!view->edges.items[i].open && ss_box_meets(spot, ss_box_of(line.a, line.b)) &&
            leads_on(walk, line, end)) {
            *at = (piece){line, -1, (int)i};
            return SS_OK;
        }
    }
    if (previous < 0) {
        SS_TRY(ss_boundary_near(&map->boundary, (ss_segment){end, end}, walk->tolerance,
                                SS_KIND_WALL, &walk->ids));
    }
    for (size_t i = 0; previous < 0 && i < walk->ids.count; i++) {
        const ss_boundary_segment *near = &map->boundary.segments.items[walk->ids.items[i]];
        previous = leads_on(walk, near->line, end) ? near->tag : -1;
    }
    *at = (piece){previous >= 0 ? map->walls.items[previous].line : at->line, previous, -1};
    return SS_OK;
}

/* Walks until a gap, an earlier walk's trail, or its own. A ring that turns right is a hole. */
static ss_code walk_from(walker *walk, int edge, bool *found) {
    piece at = {ss_ring_edge(&walk->view->ring, (size_t)edge), -1, edge};
    int left_turns = 0;
    for (size_t i = 0; i <= walk->map->walls.count + walk->view->ring.count; i++) {
        if (at.edge >= 0 && walk->walked_by.items[at.edge] != 0) {
            *found = walk->walked_by.items[at.edge] == edge + 1 &&
                     left_turns < walk->turns.items[at.edge];
            return SS_OK;
        }
        if (at.edge >= 0) {
            walk->walked_by.items[at.edge] = edge + 1;
            walk->turns.items[at.edge] = left_turns;
        }
        ss_point heading = ss_heading_of(at.line);
        SS_TRY(find_previous(walk, &at));
        if (at.wall < 0 && at.edge < 0) {
            break;
        }
        left_turns += (int)ss_cross(ss_heading_of(at.line), heading);
    }
    return SS_OK;
}

static ss_code walk_all(walker *walk, const ss_ints *starts, bool *found, ss_point *corner) {
    SS_TRY(SS_ASSIGN(&walk->walked_by, NULL, walk->view->ring.count));
    SS_TRY(SS_ASSIGN(&walk->turns, NULL, walk->view->ring.count));
    for (size_t i = 0; i < starts->count && !*found; i++) {
        *corner = walk->view->ring.items[starts->items[i]];
        SS_TRY(walk_from(walk, starts->items[i], found));
    }
    return SS_OK;
}

ss_code ss_find_hole(const ss_outline_map *map, const ss_view *view, const ss_ints *starts,
                     double tolerance, bool *found, ss_point *corner) {
    walker walk = {.map = map, .view = view, .tolerance = tolerance};
    *found = false;
    ss_code code = walk_all(&walk, starts, found, corner);
    SS_FREE(&walk.ids);
    SS_FREE(&walk.walked_by);
    SS_FREE(&walk.turns);
    return code;
}

ss_code ss_map_has_hole(const ss_outline_map *map, bool *found) {
    const ss_wall *walls = map->walls.items;
    ss_ints visited = {0};
    SS_TRY(SS_ASSIGN(&visited, NULL, map->walls.count));
    *found = false;
    for (int first = 0; (size_t)first < map->walls.count && !*found; first++) {
        int at = first;
        double left_turns = 0;
        while (!visited.items[at] && walls[at].next >= 0) {
            visited.items[at] = true;
            left_turns +=
                ss_cross(ss_heading_of(walls[at].line), ss_heading_of(walls[walls[at].next].line));
            at = walls[at].next;
        }
        *found = at == first && left_turns < 0;
    }
    SS_FREE(&visited);
    return SS_OK;
}
