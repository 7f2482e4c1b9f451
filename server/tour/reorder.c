/* Chained Lin-Kernighan: a double bridge, then chains of reversals until none gains. A route is
 * taken as a cycle whose link from the last node to node 0 is never broken. */
#include "server/tour/reorder.h"

#include <string.h>

#include "proto/geometry/point.h"

enum {
    FEWEST_NODES = 24,
    NEIGHBOURS = 10,
    MAX_DEPTH = 12,
    KICKS_PER_NODE = 20,
    LEAST_EFFORT_PER_PAIR = 100,
};

typedef struct {
    ss_tour_state *state;
    int count;
    SS_ARRAY(float) distances;
    ss_ints neighbours; /* NEIGHBOURS for each node, the nearest first */
    ss_ints order, best, position;
    ss_ints pending, is_pending; /* nodes at which a chain may gain */
    ss_ints in_chain;
    double rounding;
} cycle;

static double distance(const cycle *route, int a, int b) {
    return route->distances.items[a * route->count + b];
}

static int beside(const cycle *route, int node, bool forward) {
    int at = route->position.items[node] + (forward ? 1 : -1);
    return route->order.items[at < 0 ? route->count - 1 : at == route->count ? 0 : at];
}

static bool is_fixed(const cycle *route, int a, int b) {
    return a + b == route->count - 1 && (a == 0 || b == 0);
}

/* Replaces the links from `a` to `b` and from `c` onward by one from `a` to `c`, and one from `b`.
 */
static void exchange(cycle *route, int a, int b, int c) {
    int *order = route->order.items, *position = route->position.items, count = route->count;
    bool forward = beside(route, a, true) == b;
    int first = position[forward ? b : c], last = position[forward ? c : b];
    int length = (last - first + count) % count + 1;
    if (2 * length > count) {
        int after = (last + 1) % count;
        last = (first + count - 1) % count;
        first = after;
        length = count - length;
    }
    route->state->work += 8 + (uint64_t)length / 2;
    for (; length > 1; length -= 2) {
        int kept = order[first];
        position[order[first] = order[last]] = first;
        position[order[last] = kept] = last;
        first = first + 1 == count ? 0 : first + 1;
        last = last == 0 ? count - 1 : last - 1;
    }
}

static void wake(cycle *route, int node) {
    if (!route->is_pending.items[node]) {
        route->is_pending.items[node] = true;
        route->pending.items[route->pending.count++] = node;
    }
}

/* The neighbour to link `loose` to that frees the most, of those that free less than `ceiling`. */
static int next_link(cycle *route, int anchor, int loose, double gain, double *ceiling) {
    bool backward = beside(route, anchor, false) == loose;
    int best = -1;
    double most = -INFINITY;
    for (int i = 0; i < NEIGHBOURS; i++) {
        int node = route->neighbours.items[loose * NEIGHBOURS + i];
        if (distance(route, loose, node) >= gain) {
            break;
        }
        int freed = beside(route, node, backward);
        double worth = distance(route, node, freed) - distance(route, loose, node);
        if (worth > most && worth < *ceiling && node != anchor && freed != loose &&
            !route->in_chain.items[node] && !is_fixed(route, node, freed)) {
            most = worth;
            best = node;
        }
        route->state->work += 3;
    }
    *ceiling = most;
    return best;
}

/* The link from `anchor` to `loose` is given up, for `gain` so far. Returns the gain of a chain
 * that shortens the cycle, or else leaves the cycle as it was and returns 0. */
static double extend_chain(cycle *route, int anchor, int loose, double gain, int depth) {
    double ceiling = INFINITY, closed = 0;
    for (int tries = depth < 2 ? 4 - 2 * depth : 1; tries > 0 && closed == 0; tries--) {
        int node = next_link(route, anchor, loose, gain, &ceiling);
        if (node < 0) {
            break;
        }
        int freed = beside(route, node, beside(route, anchor, false) == loose);
        exchange(route, anchor, loose, freed);
        if (gain + ceiling - distance(route, anchor, freed) > route->rounding) {
            closed = gain + ceiling - distance(route, anchor, freed);
        } else if (depth < MAX_DEPTH) {
            route->in_chain.items[node] = true;
            closed = extend_chain(route, anchor, freed, gain + ceiling, depth + 1);
            route->in_chain.items[node] = false;
        }
        if (closed == 0) {
            exchange(route, anchor, freed, loose);
        } else {
            wake(route, loose);
            wake(route, node);
            wake(route, freed);
        }
    }
    return closed;
}

static double descend(cycle *route) {
    double gained = 0;
    while (route->pending.count > 0) {
        int anchor = route->pending.items[--route->pending.count];
        route->is_pending.items[anchor] = false;
        for (int side = 0; side < 2; side++) {
            int loose = beside(route, anchor, side == 0);
            double gain =
                is_fixed(route, anchor, loose)
                    ? 0
                    : extend_chain(route, anchor, loose, distance(route, anchor, loose), 0);
            if (gain > 0) {
                gained += gain;
                wake(route, anchor);
            }
        }
    }
    return gained;
}

/* An exchange that tells what it costs. */
static double forced_exchange(cycle *route, int a, int b, int c, int d) {
    exchange(route, a, b, c);
    wake(route, b);
    wake(route, c);
    wake(route, a);
    wake(route, d);
    return distance(route, a, c) + distance(route, b, d) - distance(route, a, b) -
           distance(route, c, d);
}

/* Swaps two runs that follow each other, and returns what that costs. */
static double kick(cycle *route) {
    ss_random *random = &route->state->random;
    size_t count = (size_t)route->count, at = ss_random_below(random, count);
    size_t longest = 1 + ss_random_below(random, count / 2 - 2);
    int before[3], after[3];
    for (int i = 0; i < 3; i++) {
        before[i] = route->order.items[at % count];
        after[i] = route->order.items[(at + 1) % count];
        if (is_fixed(route, before[i], after[i])) {
            return 0;
        }
        at += 2 + ss_random_below(random, longest);
    }
    double cost = forced_exchange(route, before[0], after[0], before[2], after[2]);
    cost += forced_exchange(route, before[0], before[2], after[1], before[1]);
    return cost + forced_exchange(route, before[2], before[1], after[0], after[2]);
}

static void restore_best(cycle *route) {
    for (int i = 0; i < route->count; i++) {
        route->position.items[route->order.items[i] = route->best.items[i]] = i;
    }
}

static void shorten(cycle *route, uint64_t effort) {
    uint64_t end = route->state->work + effort;
    for (int kicks = 0; kicks < KICKS_PER_NODE * route->count && route->state->work < end;
         kicks++) {
        double cost = kicks == 0 ? 0 : kick(route);
        /* Buildings allow many orders of equal length, and drifting among them opens new ways. */
        if (cost - descend(route) <= route->rounding / route->count) {
            memcpy(route->best.items, route->order.items, route->order.count * sizeof(int));
        } else {
            restore_best(route);
        }
        route->state->work += (uint64_t)route->count;
    }
}

static void find_neighbours(cycle *route, int node) {
    int *nearest = route->neighbours.items + (size_t)node * NEIGHBOURS;
    for (int other = 0, found = 0; other < route->count; other++) {
        double away = distance(route, node, other);
        if (other == node ||
            (found == NEIGHBOURS && away >= distance(route, node, nearest[found - 1]))) {
            continue;
        }
        int slot = found < NEIGHBOURS ? found++ : found - 1;
        for (; slot > 0 && away < distance(route, node, nearest[slot - 1]); slot--) {
            nearest[slot] = nearest[slot - 1];
        }
        nearest[slot] = other;
    }
}

static ss_code load(cycle *route, size_t first, size_t count) {
    ss_ints *lists[] = {&route->order,   &route->best,       &route->position,
                        &route->pending, &route->is_pending, &route->in_chain};
    for (size_t i = 0; i < SS_COUNT_OF(lists); i++) {
        SS_TRY(SS_ASSIGN(lists[i], NULL, count));
    }
    SS_TRY(SS_ASSIGN(&route->neighbours, NULL, count * NEIGHBOURS));
    SS_TRY(SS_ASSIGN(&route->distances, NULL, count * count));
    route->count = (int)count;
    route->pending.count = 0;
    float *distances = route->distances.items;
    for (size_t a = 0; a < count; a++) {
        for (size_t b = 0; b < a; b++) {
            distances[a * count + b] = distances[b * count + a] =
                (float)ss_tour_leg(route->state, first + a, first + b);
            route->rounding = ss_max(route->rounding, 1e-6 * distances[a * count + b]);
        }
    }
    for (int node = 0; node < route->count; node++) {
        route->best.items[node] = node;
        find_neighbours(route, node);
        wake(route, node);
    }
    restore_best(route);
    return SS_OK;
}

static void store(cycle *route, ss_visit *visits) {
    int *places = route->best.items;
    bool forward = beside(route, 0, true) != route->count - 1;
    for (int i = 0, node = 0; i < route->count; i++, node = beside(route, node, forward)) {
        places[i] = visits[node].place;
    }
    for (int i = 0; i < route->count; i++) {
        visits[i].place = places[i];
    }
}

static ss_code reorder_routes(cycle *route, uint64_t effort) {
    ss_tour_state *state = route->state;
    for (size_t first = 0, count; first < state->visits.count; first += count) {
        count = 2;
        while (ss_tour_is_gap(state, first + count - 1)) {
            count++;
        }
        uint64_t share = effort * count / state->visits.count;
        if (count >= FEWEST_NODES && share >= LEAST_EFFORT_PER_PAIR * count * count) {
            SS_TRY(load(route, first, count));
            shorten(route, share);
            store(route, state->visits.items + first);
        }
    }
    ss_tour_recount(state);
    return SS_OK;
}

ss_code ss_tour_reorder(ss_tour_state *state, uint64_t effort) {
    cycle route = {.state = state};
    ss_code code = reorder_routes(&route, effort);
    SS_FREE(&route.distances);
    SS_FREE(&route.neighbours);
    SS_FREE(&route.order);
    SS_FREE(&route.best);
    SS_FREE(&route.position);
    SS_FREE(&route.pending);
    SS_FREE(&route.is_pending);
    SS_FREE(&route.in_chain);
    return code;
}
