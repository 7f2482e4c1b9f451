/* Plans one tour over all the work that is left, and takes its first step. */
#include "server/strategy/errand.h"
#include "server/tour/covering_tour.h"

enum {
    MEMO_TAG = -1001,
    MEMO_STOP_SIZE = 4, /* robot, x, y, heading */
};

/* The tour starts from the last one, so a little search goes far. */
static const uint64_t EFFORT = 30000;

/* The first leg will be driven; the later ones are only plans. */
static const double FIRST_LEG_WEIGHT = 1.25;

typedef struct {
    ss_errand errand;
    ss_points planned;
    SS_ARRAY(ss_tour_place) places;
    ss_tour_robot robots[SS_MAX_ROBOTS];
    size_t robot_of[SS_MAX_ROBOTS]; /* by route */
    ss_ints routes[SS_MAX_ROBOTS];  /* the asking robot's is the first */
    size_t route_count;
} tour_plan;

static size_t memo_stop_count(const ss_doubles *memo) {
    return memo->count > 0 && memo->items[0] == MEMO_TAG ? (memo->count - 1) / MEMO_STOP_SIZE : 0;
}

static const double *memo_stop(const ss_doubles *memo, size_t index) {
    return &memo->items[1 + index * MEMO_STOP_SIZE];
}

static ss_code write_memo(const tour_plan *plan, ss_doubles *memo) {
    SS_TRY(SS_PUSH(memo, MEMO_TAG));
    for (size_t route = 0; route < plan->route_count; route++) {
        for (size_t i = 0; i < plan->routes[route].count; i++) {
            const ss_viewpoint *stop =
                &plan->errand.work.viewpoints.items[plan->routes[route].items[i]];
            double fields[MEMO_STOP_SIZE] = {(double)plan->robot_of[route], stop->point.x,
                                             stop->point.y, stop->heading};
            for (size_t field = 0; field < MEMO_STOP_SIZE; field++) {
                SS_TRY(SS_PUSH(memo, fields[field]));
            }
        }
    }
    return SS_OK;
}

/* The viewpoint at a remembered stop with the nearest heading, or -1. */
static int find_stop(const ss_work *work, const double *stop) {
    int found = -1;
    double least = INFINITY;
    for (size_t i = 0; i < work->viewpoints.count; i++) {
        const ss_viewpoint *viewpoint = &work->viewpoints.items[i];
        if (ss_same(viewpoint->point, (ss_point){stop[1], stop[2]}) &&
            fabs(viewpoint->heading - stop[3]) < least) {
            least = fabs(viewpoint->heading - stop[3]);
            found = (int)i;
        }
    }
    return found;
}

static ss_code add_route(tour_plan *plan, size_t robot) {
    const ss_situation *situation = plan->errand.situation;
    const ss_robot_state *state = &situation->robots[robot];
    size_t route = plan->route_count++;
    plan->robot_of[route] = robot;
    plan->robots[route] = (ss_tour_robot){
        .start = ss_errand_position_node(&plan->errand, robot),
        .end = situation->settings->return_home ? ss_errand_home_node(&plan->errand, robot) : -1,
        .spent = state->scan_pending ? situation->settings->scan_cost : 0,
    };
    for (size_t i = 0; i < memo_stop_count(situation->memo); i++) {
        const double *stop = memo_stop(situation->memo, i);
        int viewpoint = stop[0] == (double)robot ? find_stop(&plan->errand.work, stop) : -1;
        if (viewpoint >= 0 && plan->places.items[viewpoint].target_count > 0) {
            SS_TRY(SS_PUSH(&plan->routes[route], viewpoint));
        }
    }
    return SS_OK;
}

/* What the leg between a robot's position and `place` counts for. */
static float first_leg(const tour_plan *plan, size_t place, double distance) {
    const ss_work *work = &plan->errand.work;
    return (float)(FIRST_LEG_WEIGHT * distance +
                   (place < work->viewpoints.count ? work->viewpoints.items[place].delay : 0));
}

static void measure(void *context, int place, float *distances) {
    tour_plan *plan = context;
    ss_graph_search(&plan->errand.graph, place, -1);
    const double *lengths = plan->errand.graph.distance.items;
    bool is_start = false;
    for (size_t route = 0; route < plan->route_count; route++) {
        is_start |= plan->robots[route].start == place;
    }
    for (size_t i = 0; i < plan->places.count; i++) {
        distances[i] = is_start ? first_leg(plan, i, lengths[i]) : (float)lengths[i];
    }
    for (size_t route = 0; route < plan->route_count; route++) {
        int start = plan->robots[route].start;
        distances[start] = first_leg(plan, (size_t)place, lengths[start]);
    }
}

static ss_code solve(tour_plan *plan) {
    const ss_situation *situation = plan->errand.situation;
    const ss_work *work = &plan->errand.work;
    SS_TRY(SS_ASSIGN(&plan->places, NULL, work->viewpoints.count + 2 * situation->robot_count));
    for (size_t i = 0; i < work->viewpoints.count; i++) {
        const ss_viewpoint *viewpoint = &work->viewpoints.items[i];
        if (isfinite(plan->errand.distance.items[i])) {
            plan->places.items[i] =
                (ss_tour_place){situation->settings->scan_cost + viewpoint->penalty,
                                &work->seen.items[viewpoint->first_seen], viewpoint->seen_count};
        }
    }
    SS_TRY(add_route(plan, situation->robot));
    for (size_t i = 0; i < situation->robot_count; i++) {
        if (i != situation->robot && situation->robots[i].available) {
            SS_TRY(add_route(plan, i));
        }
    }
    ss_tour_problem problem = {
        .places = plan->places.items,
        .place_count = plan->places.count,
        .target_count = work->targets.count,
        .robots = plan->robots,
        .robot_count = plan->route_count,
        .measure = measure,
        .context = plan,
        .effort = EFFORT,
        .seed = situation->scans,
    };
    double cost;
    return ss_solve_covering_tour(&problem, plan->routes, &cost);
}

static ss_code plan_tour(const ss_situation *situation, tour_plan *plan, ss_goal *goal) {
    for (size_t i = 0; i < memo_stop_count(situation->memo); i++) {
        const double *stop = memo_stop(situation->memo, i);
        SS_TRY(SS_PUSH(&plan->planned, (ss_point){stop[1], stop[2]}));
    }
    SS_TRY(ss_errand_find(situation, SS_WORK_COVERING, &plan->planned, &plan->errand));
    int first = ss_errand_nearest(&plan->errand);
    if (first >= 0) {
        SS_TRY(solve(plan));
        SS_TRY(write_memo(plan, &goal->memo));
        first = plan->routes[0].count > 0 ? plan->routes[0].items[0] : first;
    }
    return ss_errand_send(&plan->errand, first, goal);
}

static ss_code choose(const ss_situation *situation, ss_goal *goal, ss_error *error) {
    (void)error;
    tour_plan plan = {0};
    ss_code code = plan_tour(situation, &plan, goal);
    ss_errand_free(&plan.errand);
    SS_FREE(&plan.planned);
    SS_FREE(&plan.places);
    for (size_t i = 0; i < plan.route_count; i++) {
        SS_FREE(&plan.routes[i]);
    }
    return code;
}

const ss_strategy ss_strategy_auto = {.choose = choose, .leads_fleets = true};
