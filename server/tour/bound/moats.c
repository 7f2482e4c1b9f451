/* Dual ascent: moats that cut few edges are dug first, as they use up the least for their width. */
#include "server/tour/bound/moats.h"

/* Digging stops here; what was dug until then is still a bound. */
#define MAX_WORK 2000000

typedef struct {
    int edge;
    double at;
} mark;

typedef struct {
    int first_arc;
    int first_group; /* of those whose first member it is */
    int visit;       /* the last moat that held it */
} junction;

/* A link between two marks. Arcs 2i and 2i + 1 leave its two ends. */
typedef struct {
    int ends[2], next_arc[2];
    int edge;
    double room;
} strand;

typedef struct {
    size_t first_member, end_member;
    int next_group;
    bool is_done;
    size_t cut_size; /* when last looked at */
} group;

typedef struct {
    const ss_graph *graph;
    const ss_demands *demands;
    SS_ARRAY(mark) marks; /* sorted; mark i is junction i after the graph's nodes */
    ss_ints first_mark;   /* by link */
    SS_ARRAY(junction) junctions;
    SS_ARRAY(strand) strands;
    SS_ARRAY(group) groups;
    ss_ints members;
    /* The moat that is being dug. */
    int visit;
    ss_ints inside, cut;
    size_t work;
} site;

static int compare_marks(const void *first, const void *second) {
    const mark *a = first, *b = second;
    return a->edge != b->edge ? a->edge - b->edge : (a->at > b->at) - (a->at < b->at);
}

static ss_stretch *group_stretches(const ss_demands *demands, size_t index, size_t *count) {
    int first = index == 0 ? 0 : demands->group_ends.items[index - 1];
    *count = (size_t)(demands->group_ends.items[index] - first);
    return demands->stretches.items + first;
}

/* Routes that do all else touch this group anyway. */
static bool is_implied(const site *dig, const ss_stretch *stretches, size_t count) {
    const int *roles = dig->demands->roles.items;
    for (size_t i = 0; i < count; i++) {
        ss_link link = dig->graph->links.items[stretches[i].edge];
        if ((stretches[i].from == 0 && roles[link.from] != SS_NODE_PLAIN) ||
            (stretches[i].to == link.length && roles[link.to] != SS_NODE_PLAIN)) {
            return true;
        }
    }
    return false;
}

static ss_code add_mark(site *dig, int edge, double at) {
    bool is_inner = at > 0 && at < dig->graph->links.items[edge].length;
    return is_inner ? SS_PUSH(&dig->marks, (mark){edge, at}) : SS_OK;
}

static ss_code place_marks(site *dig) {
    for (size_t g = 0; g < dig->demands->group_ends.count; g++) {
        size_t count;
        const ss_stretch *stretches = group_stretches(dig->demands, g, &count);
        count = is_implied(dig, stretches, count) ? 0 : count;
        for (size_t i = 0; i < count; i++) {
            SS_TRY(add_mark(dig, stretches[i].edge, stretches[i].from));
            SS_TRY(add_mark(dig, stretches[i].edge, stretches[i].to));
        }
    }
    SS_SORT(&dig->marks, compare_marks);
    size_t at = 0;
    for (int edge = 0; (size_t)edge <= dig->graph->links.count; edge++) {
        while (at < dig->marks.count && dig->marks.items[at].edge < edge) {
            at++;
        }
        SS_TRY(SS_PUSH(&dig->first_mark, (int)at));
    }
    return SS_OK;
}

static ss_code add_strand(site *dig, int from, int to, int edge, double length) {
    strand added = {.ends = {from, to}, .edge = edge, .room = length};
    for (int end = 0; end < 2; end++) {
        int *first = &dig->junctions.items[added.ends[end]].first_arc;
        added.next_arc[end] = *first;
        *first = 2 * (int)dig->strands.count + end;
    }
    return SS_PUSH(&dig->strands, added);
}

static ss_code split_links(site *dig) {
    size_t node_count = dig->graph->nodes.count;
    for (size_t i = 0; i < node_count + dig->marks.count; i++) {
        SS_TRY(SS_PUSH(&dig->junctions, (junction){-1, -1, 0}));
    }
    for (size_t i = 0; i < dig->demands->edges.count; i++) {
        int edge = dig->demands->edges.items[i];
        ss_link link = dig->graph->links.items[edge];
        double at = 0;
        for (int m = dig->first_mark.items[edge]; m < dig->first_mark.items[edge + 1]; m++) {
            SS_TRY(
                add_strand(dig, link.from, (int)node_count + m, edge, dig->marks.items[m].at - at));
            link.from = (int)node_count + m;
            at = dig->marks.items[m].at;
        }
        SS_TRY(add_strand(dig, link.from, link.to, edge, link.length - at));
    }
    return SS_OK;
}

static ss_code add_members(site *dig, ss_stretch stretch) {
    ss_link link = dig->graph->links.items[stretch.edge];
    if (stretch.from == 0) {
        SS_TRY(SS_PUSH(&dig->members, link.from));
    }
    const int *first_mark = dig->first_mark.items + stretch.edge;
    for (int m = first_mark[0]; m < first_mark[1]; m++) {
        if (dig->marks.items[m].at >= stretch.from && dig->marks.items[m].at <= stretch.to) {
            SS_TRY(SS_PUSH(&dig->members, (int)dig->graph->nodes.count + m));
        }
    }
    return stretch.to == link.length ? SS_PUSH(&dig->members, link.to) : SS_OK;
}

/* Makes a group of the members from `first` on. */
static ss_code close_group(site *dig, size_t first) {
    int *listed = &dig->junctions.items[dig->members.items[first]].first_group;
    SS_TRY(SS_PUSH(&dig->groups, (group){first, dig->members.count, *listed, false, 0}));
    *listed = (int)dig->groups.count - 1;
    return SS_OK;
}

static ss_code form_groups(site *dig) {
    for (size_t node = 0; node < dig->graph->nodes.count; node++) {
        if (dig->demands->roles.items[node] == SS_NODE_REQUIRED) {
            SS_TRY(SS_PUSH(&dig->members, (int)node));
            SS_TRY(close_group(dig, dig->members.count - 1));
        }
    }
    for (size_t g = 0; g < dig->demands->group_ends.count; g++) {
        size_t count, first = dig->members.count;
        const ss_stretch *stretches = group_stretches(dig->demands, g, &count);
        if (!is_implied(dig, stretches, count)) {
            for (size_t i = 0; i < count; i++) {
                SS_TRY(add_members(dig, stretches[i]));
            }
            SS_TRY(close_group(dig, first));
        }
    }
    SS_TRY(SS_RESERVE(&dig->inside, dig->junctions.count));
    return SS_RESERVE(&dig->cut, 2 * dig->strands.count);
}

static bool is_inside(const site *dig, int node) {
    return dig->junctions.items[node].visit == dig->visit;
}

static void take_in(site *dig, int node) {
    if (!is_inside(dig, node)) {
        dig->junctions.items[node].visit = dig->visit;
        dig->inside.items[dig->inside.count++] = node;
    }
}

/* Whether the moat has come to hold an entry, or another group, which will dig on in its place. */
static bool is_needless(site *dig, int node, const group *own) {
    if ((size_t)node < dig->graph->nodes.count &&
        dig->demands->roles.items[node] == SS_NODE_ENTRY) {
        return true;
    }
    for (int g = dig->junctions.items[node].first_group; g >= 0;
         g = dig->groups.items[g].next_group) {
        const group *other = &dig->groups.items[g];
        size_t member = other->first_member;
        if (other == own || other->is_done) {
            continue;
        }
        while (member < other->end_member && is_inside(dig, dig->members.items[member])) {
            member++;
            dig->work++;
        }
        if (member == other->end_member) {
            return true;
        }
    }
    return false;
}

/* Spreads from the junctions `first` and on over strands without room, and updates the cut. */
static bool flood(site *dig, size_t first, const group *own) {
    for (size_t i = first; i < dig->inside.count; i++) {
        int node = dig->inside.items[i];
        if (is_needless(dig, node, own)) {
            return false;
        }
        for (int arc = dig->junctions.items[node].first_arc; arc >= 0; dig->work++) {
            const strand *way = &dig->strands.items[arc / 2];
            if (way->room <= 0) {
                take_in(dig, way->ends[1 - arc % 2]);
            } else {
                dig->cut.items[dig->cut.count++] = arc;
            }
            arc = way->next_arc[arc % 2];
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < dig->cut.count; i++) {
        int arc = dig->cut.items[i];
        if (!is_inside(dig, dig->strands.items[arc / 2].ends[1 - arc % 2])) {
            dig->cut.items[kept++] = arc;
        }
    }
    dig->work += dig->cut.count;
    dig->cut.count = kept;
    return kept > 0;
}

/* Widens the group's moat for as long as it cuts at most `most_cut` strands. */
static void widen(site *dig, group *own, size_t most_cut, double *taken, double *width) {
    dig->visit++;
    dig->inside.count = dig->cut.count = 0;
    for (size_t i = own->first_member; i < own->end_member; i++) {
        take_in(dig, dig->members.items[i]);
    }
    for (size_t flooded = 0; flood(dig, flooded, own);) {
        own->cut_size = dig->cut.count;
        if (dig->cut.count > most_cut) {
            return;
        }
        double step = INFINITY;
        for (size_t i = 0; i < dig->cut.count; i++) {
            step = ss_min(step, dig->strands.items[dig->cut.items[i] / 2].room);
        }
        *width += step;
        flooded = dig->inside.count;
        for (size_t i = 0; i < dig->cut.count; i++) {
            strand *way = &dig->strands.items[dig->cut.items[i] / 2];
            taken[way->edge] += step;
            way->room -= step;
            if (way->room <= 0) {
                take_in(dig, way->ends[1 - dig->cut.items[i] % 2]);
            }
        }
    }
    own->is_done = true;
}

static ss_code dig_all(site *dig, double *taken, double *width) {
    SS_TRY(place_marks(dig));
    SS_TRY(split_links(dig));
    SS_TRY(form_groups(dig));
    bool any_left = true;
    for (size_t most_cut = 2; any_left; most_cut += 1 + most_cut / 6) {
        any_left = false;
        for (size_t g = 0; g < dig->groups.count && dig->work < MAX_WORK; g++) {
            group *own = &dig->groups.items[g];
            if (!own->is_done && own->cut_size <= 2 * most_cut) {
                widen(dig, own, most_cut, taken, width);
            }
            any_left |= !own->is_done;
        }
    }
    return SS_OK;
}

ss_code ss_dig_moats(const ss_graph *graph, const ss_demands *demands, double *taken,
                     double *width) {
    if (demands->edges.count == 0) {
        return SS_OK;
    }
    site dig = {.graph = graph, .demands = demands};
    ss_code code = dig_all(&dig, taken, width);
    SS_FREE(&dig.marks);
    SS_FREE(&dig.first_mark);
    SS_FREE(&dig.junctions);
    SS_FREE(&dig.strands);
    SS_FREE(&dig.groups);
    SS_FREE(&dig.members);
    SS_FREE(&dig.inside);
    SS_FREE(&dig.cut);
    return code;
}
