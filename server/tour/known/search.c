#include "server/tour/known/search.h"

#include "server/tour/known/audit.h"
#include "server/tour/known/spots.h"

enum {
    /* A station costs a scan, which takes time in proportion to the plan's edges. */
    MAX_SPOTS_TIMES_EDGES = 12000000,
    MAX_SPOTS = 20000,
    MAX_TRIES = 32,
    ROUNDS = 24,
    PATIENCE = 3,
    /* A small plan can afford to wait longer. */
    LONG_PATIENCE = 10,
    LITTLE_WORK = 100000000,
    RIVALS_PER_EDGE = 2,
    MIN_RIVALS = 300,
    FIRST_RIVALS = 600,
    MAX_RIVALS = 3000,
    LINKS_PER_ROUND = 250000,
    EXTRA_SHIFTS = 60, /* shared among the stops */
    SHIFTS_PER_STOP = 3,
    MAX_SHIFTS = 400,
    /* Rounds that only mend the floor: at first free to move stops, then only to add some. */
    FREE_REPAIRS = 4,
    MAX_REPAIRS = 24,
    MAX_FLOOR_TARGETS = 4000,
};

/* The search ends this near its bound, or when some rounds together gain too little. */
#define NEAR_ENOUGH 0.003
#define WORTHWHILE_GAIN 0.001

/* Offers the target's own point and then, for a robot that cannot stand there, points in its sight.
 */
static ss_code find_viewer(ss_tour_search *search, const ss_target *target, size_t tries) {
    const ss_outline_map *map = search->catalogue.map;
    ss_point point = target->point;
    for (; tries > 0 && !target->is_settled && target->viewers.count == 0; tries--) {
        SS_TRY(ss_catalogue_offer(&search->catalogue, point));
        ss_point toward = {ss_random_unit(&search->random), 0};
        toward.y = ss_random_unit(&search->random);
        ss_point direction = ss_direction((ss_point){0.5, 0.5}, toward);
        double room = ss_boundary_cast(&map->boundary, target->point, direction,
                                       ss_box_extent(map->box), SS_KIND_WALL)
                          .distance;
        point = ss_step_from(target->point, direction, room * ss_random_unit(&search->random));
    }
    return SS_OK;
}

static ss_code stock_catalogue(ss_tour_search *search, ss_points *spots) {
    ss_catalogue *catalogue = &search->catalogue;
    size_t most = MAX_SPOTS_TIMES_EDGES / catalogue->map->walls.count;
    SS_TRY(
        ss_find_spots(catalogue->map, most < MAX_SPOTS ? most : MAX_SPOTS, &search->random, spots));
    for (size_t i = 0; i < spots->count; i++) {
        SS_TRY(ss_catalogue_offer(catalogue, spots->items[i]));
    }
    size_t tries = 1 + most / catalogue->targets.count;
    for (size_t i = 0; i < catalogue->targets.count; i++) {
        SS_TRY(find_viewer(search, &catalogue->targets.items[i],
                           tries < MAX_TRIES ? tries : MAX_TRIES));
    }
    return SS_OK;
}

/* Offers a point a random way from the stop, along or across a wall that it sees. */
static ss_code offer_shifted(ss_tour_search *search, int stop) {
    ss_catalogue *catalogue = &search->catalogue;
    const ss_outline_map *map = catalogue->map;
    ss_station station = catalogue->stations.items[stop];
    int target = station.sees.items[ss_random_below(&search->random, station.sees.count)];
    size_t wall = 0;
    while (wall + 1 < map->walls.count && catalogue->first_piece.items[wall + 1] <= target) {
        wall++;
    }
    ss_point direction = ss_direction(map->walls.items[wall].line.a, map->walls.items[wall].line.b);
    for (size_t turns = ss_random_below(&search->random, 4); turns > 0; turns--) {
        direction = ss_left_of(direction);
    }
    double room = ss_boundary_cast(&map->boundary, station.point, direction,
                                   ss_box_extent(map->box), SS_KIND_WALL)
                      .distance;
    double share = 0.05 + 0.95 * ss_random_unit(&search->random);
    ss_point point = ss_step_from(station.point, direction, room * share * share);
    return room > 0 ? ss_catalogue_offer(catalogue, point) : SS_OK;
}

static ss_code offer_shifts(ss_tour_search *search) {
    size_t stops = 0;
    for (size_t r = 0; r < search->catalogue.start_count; r++) {
        stops += search->routes[r].count;
    }
    size_t each = SHIFTS_PER_STOP + EXTRA_SHIFTS / (stops + 1);
    for (size_t r = 0; r < search->catalogue.start_count; r++) {
        for (size_t i = 0; i < each * search->routes[r].count; i++) {
            if (ss_random_below(&search->random, each * stops) < MAX_SHIFTS) {
                SS_TRY(offer_shifted(search, search->routes[r].items[i / each]));
            }
        }
    }
    return SS_OK;
}

/* Makes targets of the floor that the routes miss, and tells whether another round could help. */
static ss_code review(ss_tour_search *search, ss_audit *audit, bool *can_mend) {
    ss_catalogue *catalogue = &search->catalogue;
    SS_TRY(ss_audit_routes(search, audit));
    *can_mend = audit->dropped_a_stop;
    for (size_t i = 0;
         i < audit->missed.count && catalogue->floor_targets.count < MAX_FLOOR_TARGETS; i++) {
        SS_TRY(ss_catalogue_add_floor(catalogue, audit->missed.items[i]));
        *can_mend |= catalogue->targets.items[catalogue->targets.count - 1].viewers.count > 0;
    }
    return SS_OK;
}

static ss_code pin_stops(ss_tour_search *search) {
    for (size_t r = 0; r < search->catalogue.start_count; r++) {
        for (size_t i = 0; i < search->routes[r].count; i++) {
            SS_TRY(ss_catalogue_pin(&search->catalogue, search->routes[r].items[i]));
        }
    }
    return SS_OK;
}

/* A round's links grow as the square of its rivals: open halls afford few, and offices many. */
static size_t adapt_rivals(const ss_tour_search *search, size_t rivals) {
    double factor = search->links == 0 ? 1 : sqrt(LINKS_PER_ROUND / (double)search->links);
    double wanted = ss_clamp((double)rivals * ss_min(factor, 4), MIN_RIVALS, MAX_RIVALS);
    return (size_t)ss_min(wanted, RIVALS_PER_EDGE * (double)search->catalogue.map->walls.count);
}

static ss_code improve(ss_tour_search *search, double bound, ss_audit *audit, bool *can_mend) {
    ss_catalogue *catalogue = &search->catalogue;
    double mark = INFINITY;
    size_t rivals = FIRST_RIVALS;
    for (int round = 0, idle = 0; round < ROUNDS; round++) {
        size_t first_fresh = catalogue->stations.count;
        SS_TRY(offer_shifts(search));
        rivals = adapt_rivals(search, rivals);
        SS_TRY(ss_improve_routes(search, rivals, first_fresh));
        SS_TRY(review(search, audit, can_mend));
        if (!ss_meter_has_spare(&catalogue->meter) ||
            (!*can_mend && search->makespan <= (1 + NEAR_ENOUGH) * bound)) {
            break;
        }
        idle++;
        if (*can_mend || search->makespan < (1 - WORTHWHILE_GAIN) * mark) {
            idle = 0;
            mark = *can_mend ? INFINITY : search->makespan;
        }
        if (idle >= (catalogue->meter.spent < LITTLE_WORK ? LONG_PATIENCE : PATIENCE)) {
            break;
        }
    }
    return SS_OK;
}

static ss_code run_rounds(ss_tour_search *search, double bound, ss_audit *audit) {
    ss_catalogue *catalogue = &search->catalogue;
    bool can_mend = false;
    SS_TRY(improve(search, bound, audit, &can_mend));
    for (int repair = 0; can_mend && repair < MAX_REPAIRS; repair++) {
        if (repair >= FREE_REPAIRS || !ss_meter_has_spare(&catalogue->meter)) {
            SS_TRY(pin_stops(search));
        }
        SS_TRY(ss_improve_routes(search, adapt_rivals(search, 0), catalogue->stations.count));
        SS_TRY(review(search, audit, &can_mend));
    }
    return SS_OK;
}

ss_code ss_search_known_tour(ss_tour_search *search, double bound, bool *is_complete) {
    ss_points spots = {0};
    ss_audit audit = {0};
    ss_code code = stock_catalogue(search, &spots);
    if (code == SS_OK) {
        code = run_rounds(search, bound, &audit);
    }
    *is_complete = audit.missed.count == 0 && !audit.dropped_a_stop;
    SS_FREE(&spots);
    SS_FREE(&audit.missed);
    /* Pieces of walls add up, so there the audit alone decides. */
    bool is_stitched = search->catalogue.map->base.settings->coverage == SS_COVERAGE_STITCHED;
    for (size_t i = 0; !is_stitched && i < search->catalogue.targets.count; i++) {
        const ss_target *target = &search->catalogue.targets.items[i];
        *is_complete &= target->is_settled || target->viewers.count > 0;
    }
    return code;
}
