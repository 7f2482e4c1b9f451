#include "server/tour/known/meter.h"

#include "server/map/outline/driving.h"

enum {
    SAMPLES = 512,
    MAX_LINKS = 4000000, /* of about 60 bytes */
    /* Prices. */
    PAIR = 4,
    CAST = 80,
    CELL = 6,
    SEGMENT = 2,
    LINK = 200,
    /* The roadmap rules out most barred pairs without a cast. */
    BARRED_PAIRS_PER_CAST = 4,
};

static const uint64_t SPARE_STEPS = 3000000000;
static const uint64_t MAX_STEPS = 10000000000;

static ss_code add_cast_price(ss_meter *meter, const ss_boundary *boundary, ss_segment line,
                              double *price) {
    if (boundary->live_count == 0 || ss_same(line.a, line.b)) {
        return SS_OK;
    }
    ss_point direction = ss_direction(line.a, line.b);
    double reach =
        ss_boundary_cast(boundary, line.a, direction, ss_segment_length(line), SS_KIND_ANY)
            .distance;
    double radius = meter->map->base.settings->robot_radius;
    SS_TRY(ss_boundary_near(boundary, (ss_segment){line.a, ss_step_from(line.a, direction, reach)},
                            boundary->cell / 2 + radius, SS_KIND_ANY, &meter->nearby));
    double cells = (1 + reach / boundary->cell) * (1 + 2 * radius / boundary->cell);
    *price += (radius > 0 ? 2 : 1) * (CAST + CELL * ss_min(cells, (double)boundary->cells.count) +
                                      SEGMENT * (double)meter->nearby.count);
    return SS_OK;
}

static ss_code add_look_price(ss_meter *meter, ss_segment line, double *price) {
    SS_TRY(add_cast_price(meter, &meter->map->boundary, line, price));
    return add_cast_price(meter, &meter->map->fences, line, price);
}

static ss_point random_corner(ss_meter *meter) {
    return meter->map->walls.items[ss_random_below(&meter->random, meter->map->walls.count)].line.a;
}

ss_code ss_meter_init(ss_meter *meter, const ss_outline_map *map) {
    meter->map = map;
    double price = 0;
    for (int i = 0; i < SAMPLES; i++) {
        ss_point from = random_corner(meter);
        SS_TRY(add_look_price(meter, (ss_segment){from, random_corner(meter)}, &price));
    }
    meter->look_price = (uint64_t)(price / SAMPLES);
    SS_TRY(ss_find_waypoints(map, &meter->nodes));
    return ss_meter_pay_links(meter);
}

ss_code ss_meter_pay(ss_meter *meter, uint64_t steps) {
    meter->spent += steps;
    return meter->spent <= MAX_STEPS ? SS_OK : SS_LIMIT_EXCEEDED;
}

bool ss_meter_has_spare(const ss_meter *meter) {
    return meter->spent < SPARE_STEPS && 2 * meter->links < MAX_LINKS;
}

ss_code ss_meter_add_place(ss_meter *meter, ss_point place) {
    return SS_PUSH(&meter->nodes, (ss_waypoint){.point = place});
}

/* Whether a shortest path could leave the node towards the point. */
static bool may_leave(ss_waypoint node, ss_point towards) {
    ss_point way = ss_direction(node.point, towards);
    return ss_cross(way, node.back) * ss_cross(way, node.ahead) > -1e-9;
}

static ss_code add_pair_price(ss_meter *meter, ss_waypoint a, ss_waypoint b, double *price,
                              double *links) {
    *price += PAIR;
    if (!may_leave(a, b.point) || !may_leave(b, a.point)) {
        return SS_OK;
    }
    double look = 0;
    SS_TRY(add_look_price(meter, (ss_segment){a.point, b.point}, &look));
    bool is_link = ss_driving_obstruction(meter->map, a.point, b.point) == SS_WAY_CLEAR;
    *links += is_link;
    *price += is_link ? LINK + 2 * look : look / BARRED_PAIRS_PER_CAST;
    return SS_OK;
}

ss_code ss_meter_pay_links(ss_meter *meter) {
    size_t paid = meter->paid_count, count = meter->nodes.count;
    double price = 0, links = 0;
    for (int i = 0; i < SAMPLES && paid < count; i++) {
        size_t fresh = paid + ss_random_below(&meter->random, count - paid);
        size_t older = ss_random_below(&meter->random, fresh);
        SS_TRY(add_pair_price(meter, meter->nodes.items[fresh], meter->nodes.items[older], &price,
                              &links));
    }
    meter->paid_count = count;
    double pairs = (double)(count - paid) * (double)(count + paid) / 2;
    meter->links += pairs * links / SAMPLES;
    return meter->links > MAX_LINKS ? SS_LIMIT_EXCEEDED
                                    : ss_meter_pay(meter, (uint64_t)(pairs * price / SAMPLES));
}

void ss_meter_free(ss_meter *meter) {
    SS_FREE(&meter->nodes);
    SS_FREE(&meter->nearby);
}
