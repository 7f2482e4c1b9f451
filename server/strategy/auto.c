/* Plans one tour over all the work that is left, and takes its first step. In a fleet each robot
 * does so for itself, and begins where the others are not. */
#include "server/strategy/crowding.h"
#include "server/tour/covering_tour.h"

/* The memo is the tag, and then the stops of each robot's last tour. */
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
    ss_tour_robot robot;
    ss_ints route;
} tour_plan;

static size_t memo_stop_count(const ss_doubles *memo) {
    return memo->count > 0 && memo->items[0] == MEMO_TAG ? (memo->count - 1) / MEMO_STOP_SIZE : 0;
}

static const double *memo_stop(const ss_doubles *memo, size_t index) {
    return &memo->items[1 + index * MEMO_STOP_SIZE];
}

static bool is_own(const ss_situation *situation, const double *stop) {
    return stop[0] == (double)situation->robot;
}

static ss_code push_stop(ss_doubles *memo, const double *stop) {
    for (size_t field = 0; field < MEMO_STOP_SIZE; field++) {
        SS_TRY(SS_PUSH(memo, stop[field]));
    }
    return SS_OK;
}

static ss_code write_memo(const tour_plan *plan, ss_doubles *memo) {
    const ss_situation *situation = plan->errand.situation;
    SS_TRY(SS_PUSH(memo, MEMO_TAG));
    for (size_t i = 0; i < plan->route.count; i++) {
        const ss_viewpoint *stop = &plan->errand.work.viewpoints.items[plan->route.items[i]];
        SS_TRY(push_stop(memo, (double[]){(double)situation->robot, stop->point.x, stop->point.y,
                                          stop->heading}));
    }
    for (size_t i = 0; i < memo_stop_count(situation->memo); i++) {
        const double *stop = memo_stop(situation->memo, i);
        SS_TRY(is_own(situation, stop) ? SS_OK : push_stop(memo, stop));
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

static ss_code recall_route(tour_plan *plan) {
    const ss_situation *situation = plan->errand.situation;
    for (size_t i = 0; i < memo_stop_count(situation->memo); i++) {
        const double *stop = memo_stop(situation->memo, i);
        int viewpoint = is_own(situation, stop) ? find_stop(&plan->errand.work, stop) : -1;
        if (viewpoint >= 0 && plan->places.items[viewpoint].target_count > 0) {
            SS_TRY(SS_PUSH(&plan->route, viewpoint));
        }
    }
    return SS_OK;
}

/* What the leg between the robot and `place` counts for. */
static float first_leg(const tour_plan *plan, size_t place, double distance) {
    const ss_work *work = &plan->errand.work;
    return (float)(FIRST_LEG_WEIGHT * distance +
                   (place < work->viewpoints.count ? work->viewpoints.items[place].delay : 0));
}

static void measure(void *context, int place, float *distances) {
    tour_plan *plan = context;
    int start = plan->robot.start;
    ss_graph_search(&plan->errand.graph, place, -1);
    const double *lengths = plan->errand.graph.distance.items;
    for (size_t i = 0; i < plan->places.count; i++) {
        distances[i] = place == start ? first_leg(plan, i, lengths[i]) : (float)lengths[i];
    }
    distances[start] = first_leg(plan, (size_t)place, lengths[start]);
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
    plan->robot.start = ss_errand_position_node(&plan->errand, situation->robot);
    plan->robot.end = situation->settings->return_home
                          ? ss_errand_home_node(&plan->errand, situation->robot)
                          : -1;
    SS_TRY(recall_route(plan));
    ss_tour_problem problem = {
        .places = plan->places.items,
        .place_count = plan->places.count,
        .target_count = work->targets.count,
        .robots = &plan->robot,
        .robot_count = 1,
        .measure = measure,
        .context = plan,
        .effort = EFFORT,
        .seed = situation->scans,
    };
    double cost;
    return ss_solve_covering_tour(&problem, &plan->route, &cost);
}

static ss_code plan_tour(const ss_situation *situation, tour_plan *plan, ss_goal *goal,
                         bool *is_rough) {
    for (size_t i = 0; i < memo_stop_count(situation->memo); i++) {
        const double *stop = memo_stop(situation->memo, i);
        SS_TRY(is_own(situation, stop) ? SS_PUSH(&plan->planned, (ss_point){stop[1], stop[2]})
                                       : SS_OK);
    }
    SS_TRY(ss_errand_find(situation, SS_WORK_COVERING, &plan->planned, &plan->errand));
    int first = ss_errand_nearest(&plan->errand);
    if (first >= 0) {
        ss_shun_other_robots(&plan->errand);
        SS_TRY(solve(plan));
        SS_TRY(write_memo(plan, &goal->memo));
        first = plan->route.count > 0 ? plan->route.items[0] : first;
        *is_rough = plan->errand.work.viewpoints.items[first].is_rough;
        if (ss_is_sooner_done_by_others(&plan->errand, &plan->route)) {
            goal->kind = SS_GOAL_FOR_OTHERS;
            return SS_OK;
        }
    }
    return ss_errand_send(&plan->errand, first, goal);
}

static ss_code choose_once(const ss_situation *situation, ss_goal *goal, bool *is_rough) {
    tour_plan plan = {0};
    ss_code code = plan_tour(situation, &plan, goal, is_rough);
    ss_errand_free(&plan.errand);
    SS_FREE(&plan.planned);
    SS_FREE(&plan.places);
    SS_FREE(&plan.route);
    return code;
}

static ss_code choose(const ss_situation *situation, ss_goal *goal, ss_error *error) {
    (void)error;
    bool is_rough = false;
    SS_TRY(choose_once(situation, goal, &is_rough));
    if (!is_rough || goal->kind != SS_GOAL_SCAN) {
        return SS_OK;
    }
    /* The work around the last tour's first stop is planned in detail, so once more will do. */
    ss_doubles memo = goal->memo;
    ss_situation again = *situation;
    again.memo = &memo;
    ss_step_free(&goal->step);
    *goal = (ss_goal){0};
    ss_code code = choose_once(&again, goal, &is_rough);
    SS_FREE(&memo);
    return code;
}

const ss_strategy ss_strategy_auto = {.choose = choose, .leads_fleets = true};
