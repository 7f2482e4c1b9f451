/* The working state of the covering tour search: the routes, and what they see. */
#ifndef SS_TOUR_STATE_H
#define SS_TOUR_STATE_H

#include "proto/base/random.h"
#include "server/tour/covering_tour.h"

/* All routes lie in one list, each as start, stops, end. Gap i lies between visits i and i + 1. */
typedef struct {
    int place, robot;
} ss_visit;

typedef SS_ARRAY(ss_visit) ss_visits;

/* The part of a set of targets that falls into one word of a bit set. */
typedef struct {
    uint64_t bits;
    size_t word;
} ss_target_word;

typedef struct {
    float *distances; /* NULL until measured */
    size_t first_word, word_count;
    int alone_sees; /* how many targets no other stop sees */
    bool is_stop, is_usable;
} ss_place_state;

typedef struct {
    size_t first_viewer, viewer_count;
    int seen_by;   /* how many stops see it */
    int stops_xor; /* of those stops: the stop itself, if there is only one */
} ss_target_state;

typedef struct {
    const ss_tour_problem *problem;
    ss_place_state *places; /* and one more, at no distance from any: where open routes end */
    ss_target_state *targets;
    int *viewers;
    ss_target_word *words;
    uint64_t *unseen, *scratch_set;
    size_t set_words, unseen_count;
    ss_visits visits; /* has room for every place */
    double *costs;    /* by robot */
    /* The stops added (place) and dropped (~place) since the last ss_tour_commit. */
    ss_ints changes;
    ss_random random;
    uint64_t work;
    bool out_of_memory; /* distances are wrong from then on, but safe to read */
} ss_tour_state;

/* Starts with empty routes. `state` is to be freed even after a failure. */
ss_code ss_tour_state_init(ss_tour_state *state, const ss_tour_problem *problem);
void ss_tour_state_free(ss_tour_state *state);

const float *ss_tour_measure(ss_tour_state *state, int place);

static inline const float *ss_tour_row(ss_tour_state *state, int place) {
    const float *row = state->places[place].distances;
    return row != NULL ? row : ss_tour_measure(state, place);
}

/* Between two visits; measures only if neither has been. */
static inline double ss_tour_leg(ss_tour_state *state, size_t from, size_t to) {
    int a = state->visits.items[from].place;
    int b = state->visits.items[to].place;
    const float *row = state->places[a].distances;
    return row != NULL ? row[b] : ss_tour_row(state, b)[a];
}

static inline bool ss_tour_is_gap(const ss_tour_state *state, size_t gap) {
    return gap + 1 < state->visits.count &&
           state->visits.items[gap].robot == state->visits.items[gap + 1].robot;
}

static inline bool ss_tour_is_stop(const ss_tour_state *state, size_t visit) {
    return visit > 0 && ss_tour_is_gap(state, visit - 1) && ss_tour_is_gap(state, visit);
}

static inline size_t ss_tour_stop_count(const ss_tour_state *state) {
    return state->visits.count - 2 * state->problem->robot_count;
}

/* What its robot would save without this stop. */
double ss_tour_saving(ss_tour_state *state, size_t visit);

void ss_tour_insert(ss_tour_state *state, size_t gap, int place);
void ss_tour_remove(ss_tour_state *state, size_t visit);

/* Adds up `costs` afresh, after visits were reordered. */
void ss_tour_recount(ss_tour_state *state);

static inline void ss_tour_commit(ss_tour_state *state) {
    state->changes.count = 0;
}

/* Goes back to `visits`, which are those of the last commit. */
void ss_tour_roll_back(ss_tour_state *state, const ss_visits *visits);

#endif
