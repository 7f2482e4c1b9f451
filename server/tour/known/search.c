#include "server/tour/known/search.h"

#include "server/tour/known/audit.h"
#include "server/tour/known/spots.h"

enum {
    /* A station costs a scan, which takes time in proportion to the plan's edges. */
    MAX_SPOTS_TIMES_EDGES = 12000000,
    MAX_SPOTS = 20000,
    ROUNDS = 12,
    RIVALS_PER_EDGE = 2,
    MAX_RIVALS = 900,
    SHIFTS_PER_STOP = 3,
    MAX_SHIFTS = 400,
    /* Rounds that only mend the floor: at first free to move stops, then only to add some. */
    FREE_REPAIRS = 4,
    MAX_REPAIRS = 24,
    MAX_FLOOR_TARGETS = 4000,
};

/* No further round of improvement begins after this many steps of effort. */
#define MAX_WORK 1500000000

static ss_code stock_catalogue(ss_tour_search *search, ss_points *spots) {
    ss_catalogue *catalogue = &search->catalogue;
    size_t most = MAX_SPOTS_TIMES_EDGES / catalogue->map->walls.count;
    SS_TRY(
        ss_find_spots(catalogue->map, most < MAX_SPOTS ? most : MAX_SPOTS, &search->random, spots));
    for (size_t i = 0; i < spots->count; i++) {
        SS_TRY(ss_catalogue_offer(catalogue, spots->items[i]));
    }
    for (size_t i = 0; i < catalogue->targets.count; i++) {
        const ss_target *target = &catalogue->targets.items[i];
        if (!target->is_settled && target->viewers.count == 0) {
            SS_TRY(ss_catalogue_offer(catalogue, target->point));
        }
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
    for (size_t r = 0; r < search->catalogue.start_count; r++) {
        for (size_t i = 0; i < SHIFTS_PER_STOP * search->routes[r].count; i++) {
            if (ss_random_below(&search->random, SHIFTS_PER_STOP * stops) < MAX_SHIFTS) {
                SS_TRY(offer_shifted(search, search->routes[r].items[i / SHIFTS_PER_STOP]));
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

static ss_code run_rounds(ss_tour_search *search, ss_audit *audit) {
    ss_catalogue *catalogue = &search->catalogue;
    size_t rivals = RIVALS_PER_EDGE * catalogue->map->walls.count;
    rivals = rivals < MAX_RIVALS ? rivals : MAX_RIVALS;
    bool can_mend = false;
    for (int round = 0; round < ROUNDS && search->work < MAX_WORK; round++) {
        size_t first_fresh = catalogue->stations.count;
        SS_TRY(offer_shifts(search));
        SS_TRY(ss_improve_routes(search, rivals, first_fresh));
        SS_TRY(review(search, audit, &can_mend));
    }
    for (int repair = 0; can_mend && repair < MAX_REPAIRS; repair++) {
        bool is_free = repair < FREE_REPAIRS && search->work < MAX_WORK;
        if (!is_free) {
            SS_TRY(pin_stops(search));
        }
        SS_TRY(ss_improve_routes(search, is_free ? rivals / 2 : 0, catalogue->stations.count));
        SS_TRY(review(search, audit, &can_mend));
    }
    return SS_OK;
}

ss_code ss_search_known_tour(ss_tour_search *search, bool *is_complete) {
    ss_points spots = {0};
    ss_audit audit = {0};
    ss_code code = stock_catalogue(search, &spots);
    if (code == SS_OK) {
        code = run_rounds(search, &audit);
    }
    *is_complete = audit.missed.count == 0 && !audit.dropped_a_stop;
    SS_FREE(&spots);
    SS_FREE(&audit.missed);
    for (size_t i = 0; i < search->catalogue.targets.count; i++) {
        const ss_target *target = &search->catalogue.targets.items[i];
        *is_complete &= target->is_settled || target->viewers.count > 0;
    }
    return code;
}
