#include "server/tour/tour_moves.h"

#include <string.h>

#include "proto/geometry/point.h"

enum {
    SHORTLIST = 5, /* gaps that all viewers of a target are tried in */
    OVERTIME_PRICE = 2,
};

/* Distances are floats: a gain below this share of the legs involved is rounding. */
#define ROUNDING 1e-6

static double price(double spent, double added, double level) {
    return added + OVERTIME_PRICE * ss_clamp(spent + added - level, 0, added);
}

/* Without a compiler flag, the builtin is a library call. */
static int count_bits(uint64_t bits) {
    bits -= bits >> 1 & 0x5555555555555555U;
    bits = (bits & 0x3333333333333333U) + (bits >> 2 & 0x3333333333333333U);
    return (int)(((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0fU) * 0x0101010101010101U >> 56);
}

static int count_seen(ss_tour_state *state, int place, const uint64_t *set) {
    const ss_target_word *words = state->words + state->places[place].first_word;
    size_t word_count = state->places[place].word_count;
    int count = 0;
    for (size_t i = 0; i < word_count; i++) {
        count += count_bits(words[i].bits & set[words[i].word]);
    }
    state->work += 2 + word_count;
    return count;
}

void ss_tour_ruin(ss_tour_state *state, size_t visit, size_t count) {
    if (ss_random_below(&state->random, 2) == 0) {
        for (; count > 0 && ss_tour_is_stop(state, visit); count--) {
            ss_tour_remove(state, visit);
            visit -= !ss_tour_is_stop(state, visit);
        }
        return;
    }
    const float *row = ss_tour_row(state, state->visits.items[visit].place);
    for (; count > 0 && visit > 0; count--) {
        ss_tour_remove(state, visit);
        visit = 0;
        float nearest = INFINITY;
        for (size_t i = 1; i < state->visits.count; i++) {
            float distance = row[state->visits.items[i].place];
            if (distance < nearest && ss_tour_is_stop(state, i)) {
                nearest = distance;
                visit = i;
            }
        }
        state->work += state->visits.count;
    }
}

/* A gap, ready for trying places in it. */
typedef struct {
    const float *from, *to;
    double length, spent;
    double price;
    size_t gap;
} opening;

static opening open_between(ss_tour_state *state, size_t from, size_t to) {
    const ss_visit *visits = state->visits.items;
    const float *row = ss_tour_row(state, visits[from].place);
    return (opening){.from = row,
                     .to = ss_tour_row(state, visits[to].place),
                     .length = row[visits[to].place],
                     .spent = state->costs[visits[from].robot],
                     .gap = from};
}

static double detour(const opening *gap, int place) {
    return (double)gap->from[place] + gap->to[place] - gap->length;
}

/* Fills `best` with the up to `wanted` gaps in which the place is cheapest, cheapest first. */
static size_t cheapest_gaps(ss_tour_state *state, int place, double level, opening *best,
                            size_t wanted) {
    double cost = state->problem->places[place].cost;
    size_t count = 0;
    for (size_t i = 0; i + 1 < state->visits.count; i++) {
        if (!ss_tour_is_gap(state, i)) {
            continue;
        }
        opening gap = open_between(state, i, i + 1);
        gap.price = price(gap.spent, cost + detour(&gap, place), level);
        if (count < wanted || gap.price < best[count - 1].price) {
            size_t slot = count < wanted ? count++ : count - 1;
            for (; slot > 0 && gap.price < best[slot - 1].price; slot--) {
                best[slot] = best[slot - 1];
            }
            best[slot] = gap;
        }
    }
    state->work += 4 * state->visits.count;
    return count;
}

static const ss_target_state *random_unseen(ss_tour_state *state) {
    int skip = (int)ss_random_below(&state->random, state->unseen_count);
    size_t word = 0;
    for (; count_bits(state->unseen[word]) <= skip; word++) {
        skip -= count_bits(state->unseen[word]);
    }
    uint64_t bits = state->unseen[word];
    for (; skip > 0; skip--) {
        bits &= bits - 1;
    }
    state->work += 16 + word;
    return &state->targets[64 * word + __builtin_ctzll(bits)];
}

void ss_tour_cover_one(ss_tour_state *state, double level) {
    /* A target with few viewers leaves little choice, and its stop may see the easy ones too. */
    const ss_target_state *target = random_unseen(state);
    const ss_target_state *other = random_unseen(state);
    target = other->viewer_count < target->viewer_count ? other : target;
    const int *viewers = state->viewers + target->first_viewer;

    int best = viewers[ss_random_below(&state->random, target->viewer_count)];
    opening gaps[SHORTLIST] = {0};
    size_t gap_count = cheapest_gaps(state, best, level, gaps, SHORTLIST);
    double noise = 0.6 * ss_random_unit(&state->random);
    double best_rate = INFINITY;
    for (size_t v = 0; v < target->viewer_count; v++) {
        int place = viewers[v];
        double cost = state->problem->places[place].cost;
        double worth =
            count_seen(state, place, state->unseen) * (1 + noise * ss_random_unit(&state->random));
        if (cost >= best_rate * worth) {
            continue;
        }
        double cheapest = INFINITY;
        for (size_t g = 0; g < gap_count; g++) {
            cheapest =
                ss_min(cheapest, price(gaps[g].spent, cost + detour(&gaps[g], place), level));
        }
        state->work += 2 * gap_count;
        if (cheapest < best_rate * worth) {
            best_rate = cheapest / worth;
            best = place;
        }
    }
    cheapest_gaps(state, best, level, gaps, 1);
    ss_tour_insert(state, gaps[0].gap, best);
}

void ss_tour_drop_redundant(ss_tour_state *state) {
    for (;;) {
        size_t dearest = 0;
        double most = -INFINITY;
        for (size_t i = 1; i < state->visits.count; i++) {
            if (state->places[state->visits.items[i].place].alone_sees == 0 &&
                ss_tour_is_stop(state, i) && ss_tour_saving(state, i) > most) {
                most = ss_tour_saving(state, i);
                dearest = i;
            }
        }
        state->work += state->visits.count;
        if (dearest == 0) {
            return;
        }
        ss_tour_remove(state, dearest);
    }
}

/* Marks in `scratch_set` what the stop sees alone, and returns the one with the fewest viewers. */
static const ss_target_state *mark_seen_alone(ss_tour_state *state, int place) {
    const ss_place_state *own = &state->places[place];
    const ss_target_state *rarest = NULL;
    memset(state->scratch_set, 0, state->set_words * sizeof *state->scratch_set);
    for (size_t i = 0; i < own->word_count; i++) {
        ss_target_word word = state->words[own->first_word + i];
        for (uint64_t bits = word.bits; bits != 0; bits &= bits - 1) {
            const ss_target_state *target = &state->targets[64 * word.word + __builtin_ctzll(bits)];
            if (target->seen_by == 1) {
                state->scratch_set[word.word] |= bits & -bits;
                rarest =
                    rarest == NULL || target->viewer_count < rarest->viewer_count ? target : rarest;
            }
        }
    }
    state->work += 8 + 2 * state->problem->places[place].target_count;
    return rarest;
}

bool ss_tour_reseat(ss_tour_state *state, size_t visit) {
    const ss_tour_place *places = state->problem->places;
    int stop = state->visits.items[visit].place;
    const ss_target_state *rarest = mark_seen_alone(state, stop);
    if (rarest == NULL) {
        return false;
    }
    opening gap = open_between(state, visit - 1, visit + 1);
    double least = places[stop].cost + detour(&gap, stop);
    least -= ROUNDING * (least + gap.length);
    int best = stop;
    for (size_t v = 0; v < rarest->viewer_count; v++) {
        int place = state->viewers[rarest->first_viewer + v];
        double cost = places[place].cost + detour(&gap, place);
        if (cost < least &&
            count_seen(state, place, state->scratch_set) == state->places[stop].alone_sees) {
            least = cost;
            best = place;
        }
    }
    state->work += 2 * rarest->viewer_count;
    if (best != stop) {
        ss_tour_remove(state, visit);
        ss_tour_insert(state, visit - 1, best);
    }
    return best != stop;
}

/* Reverses the visits from `first` up to, but without, `end`. */
static void reverse(ss_visit *visits, size_t first, size_t end) {
    for (; first + 1 < end; first++, end--) {
        ss_visit kept = visits[first];
        visits[first] = visits[end - 1];
        visits[end - 1] = kept;
    }
}

bool ss_tour_uncross(ss_tour_state *state, size_t gap) {
    ss_visit *visits = state->visits.items;
    opening own = open_between(state, gap, gap + 1);
    size_t other = gap;
    while (other > 0 && ss_tour_is_gap(state, other - 1)) {
        other--;
    }
    size_t best = gap;
    double most = 0;
    for (; ss_tour_is_gap(state, other); other++) {
        double gain = (own.length + ss_tour_leg(state, other, other + 1)) * (1 - ROUNDING) -
                      own.from[visits[other].place] - own.to[visits[other + 1].place];
        if (gain > most && other != gap) {
            most = gain;
            best = other;
        }
        state->work += 2;
    }
    if (best != gap) {
        reverse(visits, (best < gap ? best : gap) + 1, (best < gap ? gap : best) + 1);
        ss_tour_recount(state);
    }
    return best != gap;
}

static void splice(ss_tour_state *state, size_t first, size_t end, size_t gap, bool reversed) {
    ss_visit *visits = state->visits.items;
    for (size_t i = first; i < end; i++) {
        visits[i].robot = visits[gap].robot;
    }
    if (!reversed) {
        reverse(visits, first, end);
    }
    if (gap < first) {
        reverse(visits, gap + 1, first);
        reverse(visits, gap + 1, end);
    } else {
        reverse(visits, end, gap + 1);
        reverse(visits, first, gap + 1);
    }
    ss_tour_recount(state);
}

bool ss_tour_move_run(ss_tour_state *state, size_t visit, size_t count, double level,
                      double allowance) {
    const ss_visit *visits = state->visits.items;
    const ss_tour_place *places = state->problem->places;
    size_t end = visit + 1;
    double inside = places[visits[visit].place].cost;
    for (; end < visit + count && ss_tour_is_stop(state, end); end++) {
        inside += ss_tour_leg(state, end - 1, end) + places[visits[end].place].cost;
    }
    double held = inside + ss_tour_leg(state, visit - 1, visit) + ss_tour_leg(state, end - 1, end);
    double saving = held - ss_tour_leg(state, visit - 1, end);
    int robot = visits[visit].robot;
    double rest = state->costs[robot] - saving;
    double least = price(rest, saving, level) + allowance - (1 + OVERTIME_PRICE) * ROUNDING * held;

    opening run = open_between(state, visit, end - 1);
    size_t best = visit;
    bool best_reversed = false;
    for (size_t gap = 0; gap + 1 < state->visits.count; gap++) {
        if (!ss_tour_is_gap(state, gap) || (gap + 1 >= visit && gap < end)) {
            continue;
        }
        double forward = (double)run.from[visits[gap].place] + run.to[visits[gap + 1].place];
        double backward = (double)run.to[visits[gap].place] + run.from[visits[gap + 1].place];
        double added = inside + ss_min(forward, backward) - ss_tour_leg(state, gap, gap + 1);
        double cost = price(visits[gap].robot == robot ? rest : state->costs[visits[gap].robot],
                            added, level);
        if (cost < least) {
            least = cost;
            best = gap;
            best_reversed = backward < forward;
        }
    }
    state->work += 16 + 4 * state->visits.count;
    if (best != visit) {
        splice(state, visit, end, best, best_reversed);
    }
    return best != visit;
}
