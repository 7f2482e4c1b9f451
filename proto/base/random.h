/* A seeded generator (SplitMix64) that gives the same numbers on every machine. Not for secrets. */
#ifndef SS_RANDOM_H
#define SS_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} ss_random;

static inline uint64_t ss_random_next(ss_random *random) {
    uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

/* Uniform in [0, 1). */
static inline double ss_random_unit(ss_random *random) {
    return (double)(ss_random_next(random) >> 11) * 0x1p-53;
}

/* Uniform in [0, bound), for a bound below 2^32. */
static inline size_t ss_random_below(ss_random *random, size_t bound) {
    return (size_t)(((ss_random_next(random) >> 32) * bound) >> 32);
}

#endif
