#include "server/tour/tour_state.h"

#include <math.h>
#include <string.h>

/* What a shortest-path search costs for each place, in steps of effort. */
enum {
    MEASURE_WORK = 32
};

const float *ss_tour_measure(ss_tour_state *state, int place) {
    const ss_tour_problem *problem = state->problem;
    float *row = malloc((problem->place_count + 1) * sizeof *row);
    if (row == NULL) {
        state->out_of_memory = true;
        return state->places[problem->place_count].distances;
    }
    problem->measure(problem->context, place, row);
    row[problem->place_count] = 0;
    state->places[place].distances = row;
    state->work +=
        problem->measure_effort > 0 ? problem->measure_effort : MEASURE_WORK * problem->place_count;
    return row;
}

/* Packs the place's targets into words from `first_word` on, and counts it among their viewers. */
static size_t pack_targets(ss_tour_state *state, size_t place, size_t first_word) {
    const ss_tour_place *given = &state->problem->places[place];
    uint64_t *set = state->scratch_set;
    ss_target_word *words = state->words + first_word;
    size_t count = 0;
    for (size_t i = 0; i < given->target_count; i++) {
        size_t target = (size_t)given->targets[i];
        if (set[target / 64] == 0) {
            words[count++].word = target / 64;
        }
        set[target / 64] |= UINT64_C(1) << target % 64;
        state->targets[target].viewer_count++;
    }
    for (size_t i = 0; i < count; i++) {
        words[i].bits = set[words[i].word];
        set[words[i].word] = 0;
    }
    state->places[place].first_word = first_word;
    state->places[place].word_count = count;
    return count;
}

static void index_targets(ss_tour_state *state) {
    const ss_tour_problem *problem = state->problem;
    size_t used = 0;
    for (size_t p = 0; p < problem->place_count; p++) {
        used += state->places[p].is_usable ? pack_targets(state, p, used) : 0;
    }
    used = 0;
    for (size_t t = 0; t < problem->target_count; t++) {
        used += state->targets[t].viewer_count;
        state->targets[t].first_viewer = used;
        if (state->targets[t].viewer_count > 0) {
            state->unseen[t / 64] |= UINT64_C(1) << t % 64;
            state->unseen_count++;
        }
    }
    for (size_t p = problem->place_count; p-- > 0;) {
        const ss_tour_place *place = &problem->places[p];
        for (size_t i = 0; state->places[p].is_usable && i < place->target_count; i++) {
            state->viewers[--state->targets[place->targets[i]].first_viewer] = (int)p;
        }
    }
}

static void add_robot(ss_tour_state *state, size_t index) {
    const ss_tour_problem *problem = state->problem;
    ss_tour_robot robot = problem->robots[index];
    const float *row = ss_tour_row(state, robot.start);
    for (size_t p = 0; p < problem->place_count; p++) {
        state->places[p].is_usable |= isfinite(row[p]) && isfinite(problem->places[p].cost);
    }
    int end = robot.end >= 0 && isfinite(row[robot.end]) ? robot.end : (int)problem->place_count;
    state->visits.items[state->visits.count++] = (ss_visit){robot.start, (int)index};
    state->visits.items[state->visits.count++] = (ss_visit){end, (int)index};
}

ss_code ss_tour_state_init(ss_tour_state *state, const ss_tour_problem *problem) {
    size_t set_words = problem->target_count / 64 + 1;
    size_t sightings = 1;
    size_t words = 1;
    for (size_t p = 0; p < problem->place_count; p++) {
        size_t count = problem->places[p].target_count;
        sightings += count;
        words += count < set_words ? count : set_words;
    }
    *state = (ss_tour_state){
        .problem = problem,
        .places = calloc(problem->place_count + 1, sizeof *state->places),
        .targets = calloc(problem->target_count + 1, sizeof *state->targets),
        .viewers = malloc(sightings * sizeof *state->viewers),
        .words = malloc(words * sizeof *state->words),
        .unseen = calloc(set_words, sizeof *state->unseen),
        .scratch_set = calloc(set_words, sizeof *state->scratch_set),
        .set_words = set_words,
        .costs = calloc(problem->robot_count, sizeof *state->costs),
        .random = {problem->seed},
    };
    if (state->places == NULL || state->targets == NULL || state->viewers == NULL ||
        state->words == NULL || state->unseen == NULL || state->scratch_set == NULL ||
        state->costs == NULL) {
        return SS_NO_MEMORY;
    }
    ss_place_state *open_end = &state->places[problem->place_count];
    open_end->distances = calloc(problem->place_count + 1, sizeof *open_end->distances);
    if (open_end->distances == NULL) {
        return SS_NO_MEMORY;
    }
    SS_TRY(SS_RESERVE(&state->visits, problem->place_count + 2 * problem->robot_count));
    for (size_t r = 0; r < problem->robot_count; r++) {
        add_robot(state, r);
    }
    index_targets(state);
    ss_tour_recount(state);
    return SS_OK;
}

void ss_tour_state_free(ss_tour_state *state) {
    for (size_t p = 0; state->places != NULL && p <= state->problem->place_count; p++) {
        free(state->places[p].distances);
    }
    free(state->places);
    free(state->targets);
    free(state->viewers);
    free(state->words);
    free(state->unseen);
    free(state->scratch_set);
    free(state->costs);
    SS_FREE(&state->visits);
    SS_FREE(&state->changes);
}

/* Counts the place's targets as seen once more (`change` +1) or once less (-1). */
static void count_sightings(ss_tour_state *state, int place, int change) {
    ss_place_state *own = &state->places[place];
    own->is_stop = change > 0;
    for (size_t i = 0; i < own->word_count; i++) {
        ss_target_word word = state->words[own->first_word + i];
        uint64_t alone = 0;
        for (uint64_t bits = word.bits; bits != 0; bits &= bits - 1) {
            ss_target_state *target = &state->targets[64 * word.word + __builtin_ctzll(bits)];
            int others = target->seen_by - (change < 0);
            if (others == 0) {
                alone |= bits & -bits;
                own->alone_sees += change;
                state->unseen_count -= (size_t)change;
            } else if (others == 1) {
                state->places[target->stops_xor ^ (change < 0 ? place : 0)].alone_sees -= change;
            }
            target->seen_by += change;
            target->stops_xor ^= place;
        }
        state->unseen[word.word] ^= alone;
    }
    state->work += 4 + 2 * state->problem->places[place].target_count;
}

static void change_stop(ss_tour_state *state, int place, int change) {
    count_sightings(state, place, change);
    if (SS_PUSH(&state->changes, change > 0 ? place : ~place) != SS_OK) {
        state->out_of_memory = true;
    }
}

double ss_tour_saving(ss_tour_state *state, size_t visit) {
    return state->problem->places[state->visits.items[visit].place].cost +
           ss_tour_leg(state, visit - 1, visit) + ss_tour_leg(state, visit, visit + 1) -
           ss_tour_leg(state, visit - 1, visit + 1);
}

void ss_tour_insert(ss_tour_state *state, size_t gap, int place) {
    ss_visit *at = state->visits.items + gap;
    memmove(at + 1, at, (state->visits.count++ - gap) * sizeof *at);
    at[1].place = place;
    state->costs[at->robot] += ss_tour_saving(state, gap + 1);
    change_stop(state, place, +1);
}

void ss_tour_remove(ss_tour_state *state, size_t visit) {
    ss_visit *at = state->visits.items + visit;
    state->costs[at->robot] -= ss_tour_saving(state, visit);
    change_stop(state, at->place, -1);
    memmove(at, at + 1, (--state->visits.count - visit) * sizeof *at);
}

void ss_tour_recount(ss_tour_state *state) {
    const ss_tour_problem *problem = state->problem;
    size_t at = 0;
    for (size_t r = 0; r < problem->robot_count; r++, at++) {
        double cost = problem->robots[r].spent + ss_tour_leg(state, at, at + 1);
        for (at++; ss_tour_is_gap(state, at); at++) {
            cost += problem->places[state->visits.items[at].place].cost +
                    ss_tour_leg(state, at, at + 1);
        }
        state->costs[r] = cost;
    }
    state->work += 2 * state->visits.count;
}

void ss_tour_roll_back(ss_tour_state *state, const ss_visits *visits) {
    while (state->changes.count > 0) {
        int change = state->changes.items[--state->changes.count];
        count_sightings(state, change < 0 ? ~change : change, change < 0 ? +1 : -1);
    }
    memcpy(state->visits.items, visits->items, visits->count * sizeof *visits->items);
    state->visits.count = visits->count;
    ss_tour_recount(state);
}
