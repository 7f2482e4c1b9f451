/* The runs of a benchmark, and the ways to show them. */
#ifndef SS_BENCH_H
#define SS_BENCH_H

#include "proto/json/buffer.h"
#include "proto/model/settings.h"
#include "proto/model/step.h"

typedef SS_ARRAY(char *) ss_words;

typedef struct {
    size_t plan, value, strategy; /* into the lists below */
    size_t edges, robots;
    const char *status; /* or the code of the failure */
    bool complete;
    ss_cost cost;
    double makespan, lower_bound;
    double optimum, competitive_bound; /* 0: unknown */
    float shares[SS_MAX_ROBOTS];       /* of each robot in the whole cost */
} ss_bench_run;

typedef struct {
    ss_words plans, strategies;
    const char *swept; /* the option with several values, or NULL */
    ss_words values;   /* one empty word if there is none */
    SS_ARRAY(ss_bench_run) runs;
} ss_bench;

/* Geometric means over the plans that every strategy completed at one value. */
typedef struct {
    size_t plans;
    double makespan, scans, versus_first, optimum;
} ss_bench_mean;

ss_bench_mean ss_bench_mean_of(const ss_bench *bench, size_t value, size_t strategy);

void ss_bench_write_table(ss_buffer *out, const ss_bench *bench);
void ss_bench_write_csv(ss_buffer *out, const ss_bench *bench);
void ss_bench_write_json(ss_buffer *out, const ss_bench *bench);

/* Mean cost against the swept option or, without one, each plan's costs against its best. */
void ss_bench_write_plot(ss_buffer *out, const ss_bench *bench);

/* Runs are kept by plan, then value, then strategy. */
static inline const ss_bench_run *ss_bench_run_at(const ss_bench *bench, size_t plan, size_t value,
                                                  size_t strategy) {
    return &bench->runs
                .items[(plan * bench->values.count + value) * bench->strategies.count + strategy];
}

#endif
