#include "server/strategy/crowding.h"

/* Each robot's push is strongest at no distance, and half as strong at its range. Both are in mean
 * costs of a scan with its travel, so they fit any building and any scan cost. The range is long,
 * so that robots also make for the wings that have the fewest. The robots share the push.
 */
static const double PUSH = 12;
static const double RANGE = 6;

static double mean_step_cost(const ss_situation *situation) {
    double spent = 0;
    for (size_t i = 0; i < situation->robot_count; i++) {
        spent += situation->robots[i].spent;
    }
    return spent / (double)situation->scans;
}

void ss_shun_other_robots(ss_errand *errand) {
    const ss_situation *situation = errand->situation;
    double unit = mean_step_cost(situation), range = RANGE * unit;
    double push = PUSH * unit / (double)situation->robot_count;
    for (size_t robot = 0; robot < situation->robot_count; robot++) {
        if (!situation->robots[robot].scan_pending) {
            continue;
        }
        ss_graph_search(&errand->graph, ss_errand_position_node(errand, robot), -1);
        for (size_t i = 0; i < errand->work.viewpoints.count; i++) {
            errand->work.viewpoints.items[i].delay +=
                push * range / (range + errand->graph.distance.items[i]);
        }
    }
}

bool ss_is_sooner_done_by_others(ss_errand *errand, const ss_ints *route) {
    const ss_situation *situation = errand->situation;
    if (situation->robot_count == 1 || route->count == 0) {
        return false;
    }
    double later_scans = (double)(route->count - 1) * situation->settings->scan_cost;
    ss_graph_search(&errand->graph, route->items[0], -1);
    for (size_t robot = 0; robot < situation->robot_count; robot++) {
        const ss_robot_state *other = &situation->robots[robot];
        double arrival =
            other->busy_for + errand->graph.distance.items[ss_errand_position_node(errand, robot)];
        if (other->scan_pending &&
            arrival + later_scans < errand->distance.items[route->items[0]]) {
            return true;
        }
    }
    return false;
}
