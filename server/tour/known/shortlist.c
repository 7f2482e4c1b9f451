#include "server/tour/known/shortlist.h"

#include "server/tour/covering_tour.h"

enum {
    TOURNAMENT = 4,
    EFFORT_PER_STOP = 200000,
    FLEET_EFFORT_FACTOR = 3,
    MAX_EFFORT = 400000000,
};

typedef struct {
    ss_tour_search *search;
    ss_catalogue *catalogue;
    ss_ints stations;
    ss_ints place_of; /* by station: one more than its index in `stations`, or 0 */
    ss_ints seen_by;  /* by target: how many stops */
    ss_doubles worth; /* by target: its share of the one stop that sees it, or 0 */
    ss_ints alone;    /* what the stop at hand sees alone */
    size_t stop_count;
    ss_points points;
    SS_ARRAY(ss_tour_place) places;
    ss_graph graph;
} shortlist;

static ss_code enlist(shortlist *list, int station) {
    if (list->place_of.items[station] == 0) {
        SS_TRY(SS_PUSH(&list->stations, station));
        list->place_of.items[station] = (int)list->stations.count;
    }
    return SS_OK;
}

static ss_code enlist_stop(shortlist *list, int station) {
    const ss_ints *sees = &list->catalogue->stations.items[station].sees;
    for (size_t i = 0; i < sees->count; i++) {
        list->seen_by.items[sees->items[i]]++;
    }
    list->stop_count++;
    return enlist(list, station);
}

/* For each target that the stops miss, enlists the viewer that sees the most of such targets. */
static ss_code cover_the_rest(shortlist *list) {
    for (size_t t = 0; t < list->catalogue->targets.count; t++) {
        const ss_ints *viewers = &list->catalogue->targets.items[t].viewers;
        int best = -1;
        double most = 0;
        for (size_t v = 0; list->seen_by.items[t] == 0 && v < viewers->count; v++) {
            const ss_ints *sees = &list->catalogue->stations.items[viewers->items[v]].sees;
            double gain = 0;
            for (size_t i = 0; i < sees->count; i++) {
                size_t rivals = list->catalogue->targets.items[sees->items[i]].viewers.count;
                gain += list->seen_by.items[sees->items[i]] == 0 ? 1 / (double)rivals : 0;
            }
            best = gain > most ? viewers->items[v] : best;
            most = ss_max(most, gain);
        }
        if (best >= 0) {
            SS_TRY(enlist_stop(list, best));
        }
    }
    return SS_OK;
}

static ss_code find_seen_alone(shortlist *list, int station) {
    const ss_ints *sees = &list->catalogue->stations.items[station].sees;
    list->alone.count = 0;
    for (size_t i = 0; i < sees->count; i++) {
        if (list->seen_by.items[sees->items[i]] == 1) {
            SS_TRY(SS_PUSH(&list->alone, sees->items[i]));
        }
    }
    return SS_OK;
}

/* How many stops' work the station would do. */
static double worth_of(const shortlist *list, int station) {
    const ss_ints *sees = &list->catalogue->stations.items[station].sees;
    double worth = 0;
    for (size_t i = 0; i < sees->count; i++) {
        worth += list->worth.items[sees->items[i]];
    }
    return worth;
}

/* Draws a few viewers of something that the stop sees alone, and returns the one that sees the
 * most or, by turns, the one that is nearest the stop. */
static int draw_rival(shortlist *list, int stop, bool by_worth) {
    ss_random *random = &list->search->random;
    const ss_station *stations = list->catalogue->stations.items;
    int target = list->alone.items[ss_random_below(random, list->alone.count)];
    const ss_ints *viewers = &list->catalogue->targets.items[target].viewers;
    int best = stop;
    double highest = -INFINITY;
    for (size_t left = 1 + ss_random_below(random, 2 * (size_t)TOURNAMENT); left > 0; left--) {
        int rival = viewers->items[ss_random_below(random, viewers->count)];
        double merit = by_worth ? worth_of(list, rival)
                                : -ss_distance(stations[rival].point, stations[stop].point);
        if (merit > highest && list->place_of.items[rival] == 0) {
            highest = merit;
            best = rival;
        }
    }
    return best;
}

/* Whether no other station sees some of what the stop at hand sees alone. */
static bool is_irreplaceable(const shortlist *list) {
    for (size_t i = 0; i < list->alone.count; i++) {
        if (list->catalogue->targets.items[list->alone.items[i]].viewers.count == 1) {
            return true;
        }
    }
    return false;
}

static ss_code enlist_rivals(shortlist *list, size_t rivals) {
    size_t first = list->catalogue->start_count, end = list->stations.count, contested = 0;
    for (size_t s = first; s < end; s++) {
        SS_TRY(find_seen_alone(list, list->stations.items[s]));
        contested += !is_irreplaceable(list);
        for (size_t i = 0; i < list->alone.count; i++) {
            list->worth.items[list->alone.items[i]] = 1 / (double)list->alone.count;
        }
    }
    for (size_t s = first; s < end; s++) {
        SS_TRY(find_seen_alone(list, list->stations.items[s]));
        size_t wanted = list->alone.count == 0 || is_irreplaceable(list) ? 0 : rivals;
        for (size_t i = 0; i * contested < wanted; i++) {
            SS_TRY(enlist(list, draw_rival(list, list->stations.items[s], i % 2 == 0)));
        }
    }
    return SS_OK;
}

static ss_code draw_up(shortlist *list, size_t rivals, size_t first_fresh) {
    const ss_catalogue *catalogue = list->catalogue;
    SS_TRY(SS_ASSIGN(&list->place_of, NULL, catalogue->stations.count));
    SS_TRY(SS_ASSIGN(&list->seen_by, NULL, catalogue->targets.count));
    SS_TRY(SS_ASSIGN(&list->worth, NULL, catalogue->targets.count));
    for (size_t r = 0; r < catalogue->start_count; r++) {
        SS_TRY(enlist(list, (int)r));
    }
    for (size_t r = 0; r < catalogue->start_count; r++) {
        for (size_t i = 0; i < list->search->routes[r].count; i++) {
            SS_TRY(enlist_stop(list, list->search->routes[r].items[i]));
        }
    }
    SS_TRY(cover_the_rest(list));
    SS_TRY(enlist_rivals(list, rivals));
    for (size_t i = first_fresh; i < catalogue->stations.count; i++) {
        SS_TRY(enlist(list, (int)i));
    }
    return SS_OK;
}

static void measure(void *context, int place, float *distances) {
    shortlist *list = context;
    ss_graph_search(&list->graph, place, -1);
    for (size_t i = 0; i < list->places.count; i++) {
        distances[i] = (float)list->graph.distance.items[i];
    }
}

static void renumber(ss_ints *route, const ss_ints *numbers, int offset) {
    for (size_t i = 0; i < route->count; i++) {
        route->items[i] = numbers->items[route->items[i]] + offset;
    }
}

static ss_code connect_places(shortlist *list) {
    ss_map *map = &list->catalogue->map->base;
    for (size_t i = 0; i < list->stations.count; i++) {
        ss_station *station = &list->catalogue->stations.items[list->stations.items[i]];
        if (!station->is_linked) {
            SS_TRY(ss_meter_add_place(&list->catalogue->meter, station->point));
            station->is_linked = true;
        }
        SS_TRY(SS_PUSH(&list->points, station->point));
        SS_TRY(SS_PUSH(&list->places, (ss_tour_place){map->settings->scan_cost, station->sees.items,
                                                      station->sees.count}));
    }
    SS_TRY(ss_meter_pay_links(&list->catalogue->meter));
    SS_TRY(ss_catalogue_connect(list->catalogue, &list->points, &list->graph));
    list->search->links = list->graph.links.count;
    return SS_OK;
}

static uint64_t price_of_search(const ss_graph *graph) {
    size_t dead_ends = graph->dead_end_count;
    uint64_t price = 32 * (graph->nodes.count - dead_ends) + 2 * dead_ends;
    for (size_t i = 0; i < graph->links.count; i++) {
        price += (size_t)graph->links.items[i].from >= dead_ends;
        price += (size_t)graph->links.items[i].to >= dead_ends;
    }
    return price;
}

static ss_code solve(shortlist *list) {
    ss_tour_search *search = list->search;
    const ss_settings *settings = list->catalogue->map->base.settings;
    SS_TRY(connect_places(list));
    ss_tour_robot robots[SS_MAX_ROBOTS];
    size_t robot_count = list->catalogue->start_count;
    for (int r = 0; (size_t)r < robot_count; r++) {
        robots[r] = (ss_tour_robot){r, settings->return_home ? r : -1, settings->scan_cost};
        renumber(&search->routes[r], &list->place_of, -1);
    }
    uint64_t effort =
        EFFORT_PER_STOP * list->stop_count * (robot_count > 1 ? FLEET_EFFORT_FACTOR : 1);
    ss_tour_problem problem = {
        .places = list->places.items,
        .place_count = list->places.count,
        .target_count = list->catalogue->targets.count,
        .robots = robots,
        .robot_count = robot_count,
        .measure = measure,
        .context = list,
        .measure_effort = price_of_search(&list->graph),
        .seed = ss_random_next(&search->random),
    };
    effort += list->places.count * problem.measure_effort / 2;
    problem.effort = effort < MAX_EFFORT ? effort : MAX_EFFORT;
    /* The first routes take about two searches for each stop, whatever the effort. */
    SS_TRY(ss_meter_pay(&list->catalogue->meter,
                        problem.effort + 2 * list->stop_count * problem.measure_effort));
    SS_TRY(ss_solve_covering_tour(&problem, search->routes, &search->makespan));
    for (size_t r = 0; r < robot_count; r++) {
        renumber(&search->routes[r], &list->stations, 0);
    }
    return SS_OK;
}

ss_code ss_improve_routes(ss_tour_search *search, size_t rivals, size_t first_fresh) {
    shortlist list = {.search = search, .catalogue = &search->catalogue};
    ss_code code = draw_up(&list, rivals, first_fresh);
    if (code == SS_OK) {
        code = solve(&list);
    }
    SS_FREE(&list.stations);
    SS_FREE(&list.place_of);
    SS_FREE(&list.seen_by);
    SS_FREE(&list.worth);
    SS_FREE(&list.alone);
    SS_FREE(&list.points);
    SS_FREE(&list.places);
    ss_graph_free(&list.graph);
    return code;
}
