/* Growable arrays. A zeroed array is empty. The macros evaluate `array` more than once. */
#ifndef SS_ARRAY_H
#define SS_ARRAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "proto/base/error.h"

#define SS_ARRAY(type)                                                                             \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type takes none */                   \
        size_t count, capacity;                                                                    \
    }

typedef SS_ARRAY(int) ss_ints;
typedef SS_ARRAY(double) ss_doubles;

/* Behind the macros below. On failure the array is unchanged. */
ss_code ss_array_grow(void *items_address, size_t *capacity, size_t needed, size_t item_size);
ss_code ss_array_fill(void *items_address, size_t *count, size_t *capacity, const void *source,
                      size_t source_count, size_t item_size);

#define SS_RESERVE(array, needed)                                                                  \
    ((array)->items != NULL && (needed) <= (array)->capacity                                       \
         ? SS_OK                                                                                   \
         : ss_array_grow(&(array)->items, &(array)->capacity, (needed), sizeof *(array)->items))

/* Appends the value that follows `array`. The value must not read the array's count. */
#define SS_PUSH(array, ...)                                                                        \
    (SS_RESERVE(array, (array)->count + 1) == SS_OK                                                \
         ? ((array)->items[(array)->count++] = (__VA_ARGS__), SS_OK)                               \
         : SS_NO_MEMORY)

/* Replaces the contents by a copy of `source`, or by zeroes if that is NULL. */
#define SS_ASSIGN(array, source, source_count)                                                     \
    ss_array_fill(&(array)->items, &(array)->count, &(array)->capacity, (source), (source_count),  \
                  sizeof *(array)->items)

#define SS_FREE(array)                                                                             \
    (free((array)->items), (array)->items = NULL, (array)->count = (array)->capacity = 0)

/* qsort that accepts an empty array. */
#define SS_SORT(array, compare)                                                                    \
    ((array)->count > 1 ? qsort((array)->items, (array)->count, sizeof *(array)->items, compare)   \
                        : (void)0)

static inline int ss_compare_doubles(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

#define SS_COUNT_OF(fixed_array) (sizeof(fixed_array) / sizeof *(fixed_array))

#endif
