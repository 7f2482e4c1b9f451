#include <string.h>

#include "client/cli/bench.h"
#include "proto/json/reply.h"

static bool all_completed(const ss_bench *bench, size_t plan, size_t value) {
    for (size_t strategy = 0; strategy < bench->strategies.count; strategy++) {
        if (!ss_bench_run_at(bench, plan, value, strategy)->complete) {
            return false;
        }
    }
    return true;
}

ss_bench_mean ss_bench_mean_of(const ss_bench *bench, size_t value, size_t strategy) {
    ss_bench_mean logs = {0};
    for (size_t plan = 0; plan < bench->plans.count; plan++) {
        if (all_completed(bench, plan, value)) {
            const ss_bench_run *run = ss_bench_run_at(bench, plan, value, strategy);
            logs.plans++;
            logs.makespan += log(run->makespan);
            logs.scans += log((double)run->cost.scans);
            logs.versus_first +=
                log(run->makespan / ss_bench_run_at(bench, plan, value, 0)->makespan);
            logs.optimum += run->optimum > 0 ? log(run->optimum) : NAN;
        }
    }
    double share = logs.plans > 0 ? 1 / (double)logs.plans : NAN;
    return (ss_bench_mean){logs.plans, exp(logs.makespan * share), exp(logs.scans * share),
                           exp(logs.versus_first * share), exp(logs.optimum * share)};
}

static const char *swept_name(const ss_bench *bench) {
    return bench->swept != NULL ? bench->swept : "";
}

static void write_means(ss_buffer *out, const ss_bench *bench) {
    ss_buffer_format(out,
                     "\nGeometric means over the plans that every strategy completed:\n"
                     "%-9s %-10s %5s %8s %10s  against %s\n",
                     swept_name(bench), "strategy", "plans", "scans", "makespan",
                     bench->strategies.items[0]);
    for (size_t value = 0; value < bench->values.count; value++) {
        for (size_t strategy = 0; strategy < bench->strategies.count; strategy++) {
            ss_bench_mean mean = ss_bench_mean_of(bench, value, strategy);
            if (mean.plans > 0) {
                ss_buffer_format(out, "%-9s %-10s %5zu %8.1f %10.2f  %.3f\n",
                                 bench->values.items[value], bench->strategies.items[strategy],
                                 mean.plans, mean.scans, mean.makespan, mean.versus_first);
            }
        }
    }
}

static void write_shares(ss_buffer *out, const ss_bench_run *run) {
    for (size_t i = 0; i < run->robots && run->complete; i++) {
        ss_buffer_format(out, "%s%.0f%%", i > 0 ? " " : "", 100 * run->shares[i]);
    }
}

void ss_bench_write_table(ss_buffer *out, const ss_bench *bench) {
    int width = (int)strlen("plan");
    for (size_t i = 0; i < bench->plans.count; i++) {
        width = (int)ss_max(width, (double)strlen(bench->plans.items[i]));
    }
    ss_buffer_format(out, "%-*s %-9s %-10s %6s %10s %10s %10s %10s  status\n", width, "plan",
                     swept_name(bench), "strategy", "scans", "travel", "cost", "makespan", "bound");
    for (size_t i = 0; i < bench->runs.count; i++) {
        const ss_bench_run *run = &bench->runs.items[i];
        ss_buffer_format(out, "%-*s %-9s %-10s %6zu %10.2f %10.2f %10.2f %10.2f  %s", width,
                         bench->plans.items[run->plan], bench->values.items[run->value],
                         bench->strategies.items[run->strategy], run->cost.scans, run->cost.travel,
                         run->cost.total, run->makespan, run->lower_bound, run->status);
        if (run->robots > 1 && run->complete) {
            ss_buffer_add(out, ", shares ");
            write_shares(out, run);
        }
        ss_buffer_add(out, "\n");
    }
    write_means(out, bench);
}

/* Quoted, and with an apostrophe before what a spreadsheet would take for a formula. */
static void write_csv_text(ss_buffer *out, const char *text) {
    ss_buffer_add(out, *text != '\0' && strchr("=+-@\t\r", *text) != NULL ? "\"'" : "\"");
    for (; *text != '\0'; text++) {
        ss_buffer_append(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    }
    ss_buffer_add(out, "\",");
}

enum {
    FIGURES = 9
};

static const char *const figure_names[FIGURES] = {"edges",       "robots",  "scans",
                                                  "travel",      "cost",    "makespan",
                                                  "lower_bound", "optimum", "competitive_bound"};

/* NAN where a figure is not known. */
static double figure_of(const ss_bench_run *run, size_t index) {
    double figures[FIGURES] = {(double)run->edges, (double)run->robots, (double)run->cost.scans,
                               run->cost.travel,   run->cost.total,     run->makespan,
                               run->lower_bound,   run->optimum,        run->competitive_bound};
    return figures[index] > 0 || strcmp(figure_names[index], "travel") == 0 ? figures[index] : NAN;
}

void ss_bench_write_csv(ss_buffer *out, const ss_bench *bench) {
    ss_buffer_format(out, "plan,strategy,%s%sstatus", swept_name(bench), bench->swept ? "," : "");
    for (size_t k = 0; k < FIGURES; k++) {
        ss_buffer_format(out, ",%s", figure_names[k]);
    }
    ss_buffer_add(out, ",shares");
    for (size_t i = 0; i < bench->runs.count; i++) {
        const ss_bench_run *run = &bench->runs.items[i];
        ss_buffer_add(out, "\n");
        write_csv_text(out, bench->plans.items[run->plan]);
        ss_buffer_format(out, "%s,%s%s%s", bench->strategies.items[run->strategy],
                         bench->values.items[run->value], bench->swept ? "," : "", run->status);
        for (size_t k = 0; k < FIGURES; k++) {
            ss_buffer_add(out, ",");
            if (isfinite(figure_of(run, k))) {
                ss_buffer_format(out, "%.10g", figure_of(run, k));
            }
        }
        ss_buffer_add(out, ",");
        write_shares(out, run);
    }
    ss_buffer_add(out, "\n");
}

void ss_bench_write_json(ss_buffer *out, const ss_bench *bench) {
    for (size_t i = 0; i < bench->runs.count; i++) {
        const ss_bench_run *run = &bench->runs.items[i];
        ss_json_begin_object(out, NULL);
        ss_json_put_string(out, "plan", bench->plans.items[run->plan]);
        ss_json_put_string(out, "strategy", bench->strategies.items[run->strategy]);
        if (bench->swept != NULL) {
            ss_json_put_number(out, bench->swept, strtod(bench->values.items[run->value], NULL));
        }
        ss_json_put_string(out, "status", run->status);
        for (size_t k = 0; k < FIGURES; k++) {
            ss_json_put_number(out, figure_names[k], figure_of(run, k));
        }
        ss_json_begin_array(out, "shares");
        for (size_t k = 0; k < run->robots && run->complete; k++) {
            ss_json_put_number(out, NULL, round(1e4 * run->shares[k]) / 1e4);
        }
        ss_json_end_array(out);
        ss_json_end_object(out);
        ss_buffer_add(out, "\n");
    }
}
