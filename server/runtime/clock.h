/* The two clocks, in seconds. */
#ifndef SS_CLOCK_H
#define SS_CLOCK_H

#include <time.h>

static inline double ss_clock_read(clockid_t clock) {
    struct timespec now = {0};
    (void)clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* Since 1970: for what is stored, and so must mean the same to another daemon. */
static inline double ss_wall_time(void) {
    return ss_clock_read(CLOCK_REALTIME);
}

/* Never jumps: for deadlines and durations. */
static inline double ss_steady_time(void) {
    return ss_clock_read(CLOCK_MONOTONIC);
}

#endif
