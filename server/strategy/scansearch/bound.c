#include "server/strategy/scansearch/bound.h"

/* Where the two worst cases of the paper's analysis cost the same. */
#define CROSSOVER 0.7004344

double ss_smallest_feature(const ss_settings *settings) {
    return settings->min_corridor > 0 ? ss_min(settings->min_edge, settings->min_corridor)
                                      : settings->min_edge;
}

double ss_scansearch_bound(const ss_settings *settings) {
    double a = ss_smallest_feature(settings) / settings->scan_cost;
    if (!(a > 0 && a <= 1) || settings->metric != SS_METRIC_L1 || !settings->return_home) {
        return 0;
    }
    /* As a difference of logarithms it stays finite for the smallest a. */
    return a <= CROSSOVER ? 8 * a + 34 + 4 * (log2(2 * a + 3) - log2(a))
                          : 20 * a + 24 + 4 * log2(4 + 3 / a);
}
