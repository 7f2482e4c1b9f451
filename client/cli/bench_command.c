#include <string.h>

#include "client/cli/bench.h"
#include "client/cli/command.h"
#include "client/cli/output.h"
#include "client/cli/progress.h"
#include "client/cli/stage.h"
#include "client/formats/input.h"
#include "client/sim/tour.h"

static ss_code add_word(ss_words *words, const char *text, size_t length) {
    SS_TRY(SS_RESERVE(words, words->count + 1));
    words->items[words->count] = strndup(text, length);
    return words->items[words->count++] != NULL ? SS_OK : SS_NO_MEMORY;
}

static ss_code split_list(const char *list, ss_words *words) {
    for (;; list++) {
        size_t length = strcspn(list, ",");
        SS_TRY(add_word(words, list, length));
        list += length;
        if (*list == '\0') {
            return SS_OK;
        }
    }
}

static void free_words(ss_words *words) {
    for (size_t i = 0; i < words->count; i++) {
        free(words->items[i]);
    }
    SS_FREE(words);
}

static ss_code find_sweep(const ss_cli *cli, ss_bench *bench, ss_option *swept) {
    static const struct {
        ss_option option;
        const char *name;
    } candidates[] = {{SS_OPT_ASPECT, "aspect"},
                      {SS_OPT_EDGES, "size"},
                      {SS_OPT_ROBOTS, "fleet"},
                      {SS_OPT_SCAN_COST, "scan_cost"}};
    for (size_t i = 0; i < SS_COUNT_OF(candidates); i++) {
        const char *list = cli->arguments.last[candidates[i].option];
        if (list == NULL || strchr(list, ',') == NULL) {
            continue;
        }
        if (bench->swept != NULL) {
            return ss_option_refuse(candidates[i].option, list,
                                    "one value, since another option is swept", cli->error);
        }
        bench->swept = candidates[i].name;
        *swept = candidates[i].option;
    }
    return split_list(bench->swept != NULL ? cli->arguments.last[*swept] : "", &bench->values);
}

static ss_code measure_tour(ss_cli *cli, const ss_stage *stage, ss_bench_run *result) {
    if (stage->plan.rings.count == 0) {
        return ss_fail(cli->error, SS_INVALID_PLAN, NULL, "a tour needs a fixed polygon plan");
    }
    ss_tour tour = {0};
    ss_code code = ss_tour_request(&cli->link.transport, &stage->setup,
                                   (ss_building){&stage->plan, NULL}, &tour, cli->error);
    result->status = ss_status_names[tour.status];
    result->complete = tour.status == SS_STATUS_COMPLETE;
    result->cost = tour.cost;
    result->makespan = tour.makespan;
    result->lower_bound = tour.lower_bound;
    for (size_t i = 0; i < tour.robots.count; i++) {
        result->shares[i] = (float)(tour.robots.items[i].cost.total / tour.cost.total);
    }
    ss_tour_free(&tour);
    return code;
}

static ss_code measure_exploration(ss_cli *cli, const ss_stage *stage, ss_bench_run *result) {
    ss_run run;
    ss_code code = ss_simulate(&cli->link.transport, &stage->simulation, &run, cli->error);
    const ss_reply *state = &run.session.reply;
    result->status = ss_status_names[state->status];
    result->complete = state->status == SS_STATUS_COMPLETE;
    result->cost = run.cost;
    result->makespan = run.makespan;
    result->lower_bound = run.lower_bound;
    result->competitive_bound = state->competitive_bound;
    result->optimum = run.optimum;
    for (size_t i = 0; i < run.robots.count; i++) {
        result->shares[i] = (float)(run.robots.items[i].cost.total / run.cost.total);
    }
    if (run.session.id[0] != '\0' && code != SS_UNREACHABLE) {
        (void)ss_remote_delete(&run.session, NULL); /* the figures stand even if this fails */
    }
    ss_run_free(&run);
    return code;
}

/* These concern one run. Any other failure would only repeat itself, and ends the benchmark. */
static bool concerns_one_run(ss_code code) {
    return code == SS_RULE_BROKEN || code == SS_PREMISE_BROKEN || code == SS_INVALID_SETTING ||
           code == SS_INVALID_SCAN || code == SS_CONTRADICTORY_SCAN || code == SS_INVALID_PLAN ||
           code == SS_LIMIT_EXCEEDED || code == SS_INTERNAL;
}

static ss_code run_once(ss_cli *cli, ss_bench *bench, ss_arguments arguments, const char *operand,
                        ss_bench_run result) {
    const char *plan = bench->plans.items[result.plan];
    const char *strategy = bench->strategies.items[result.strategy];
    bool is_tour = strcmp(strategy, "tour") == 0;
    arguments.last[SS_OPT_STRATEGY] = is_tour ? NULL : strategy;
    ss_progress_show("run %zu: %s on %s", bench->runs.count + 1, strategy, plan);
    ss_stage stage;
    ss_code code = ss_stage_open(&stage, &arguments, operand, cli->error);
    if (code == SS_OK) {
        result.edges = ss_plan_edge_count(&stage.plan);
        result.robots = stage.setup.robots.count;
        code = (is_tour ? measure_tour : measure_exploration)(cli, &stage, &result);
        if (concerns_one_run(code)) {
            char context[256];
            (void)snprintf(context, sizeof context, "%s on %s", strategy, plan);
            ss_progress_clear();
            ss_print_failure(ss_error_within(cli->error, code, context), cli->error, cli->json);
            result.status = ss_code_name(code);
            result.complete = false;
            code = SS_OK;
        }
    }
    ss_stage_close(&stage);
    cli->incomplete |= !result.complete;
    return code == SS_OK ? SS_PUSH(&bench->runs, result) : code;
}

static ss_code run_plan(ss_cli *cli, ss_bench *bench, ss_option swept, const char *operand,
                        const char *seed) {
    ss_arguments arguments = cli->arguments;
    char name[512];
    (void)snprintf(name, sizeof name, "%s%s%s", operand, seed ? "#" : "", seed ? seed : "");
    SS_TRY(add_word(&bench->plans, name, sizeof name));
    arguments.last[SS_OPT_SEED] = seed != NULL ? seed : arguments.last[SS_OPT_SEED];
    for (size_t value = 0; value < bench->values.count; value++) {
        if (bench->swept != NULL) {
            arguments.last[swept] = bench->values.items[value];
        }
        for (size_t strategy = 0; strategy < bench->strategies.count; strategy++) {
            ss_bench_run result = {
                .plan = bench->plans.count - 1, .value = value, .strategy = strategy};
            SS_TRY(run_once(cli, bench, arguments, operand, result));
        }
    }
    return SS_OK;
}

static ss_code run_all(ss_cli *cli, ss_bench *bench) {
    const ss_arguments *arguments = &cli->arguments;
    const char *strategies = arguments->last[SS_OPT_STRATEGY];
    size_t first_seed = 1, seeds = 1;
    ss_option swept = SS_OPT_ASPECT;
    SS_TRY(split_list(strategies != NULL ? strategies : "auto,frontier", &bench->strategies));
    SS_TRY(find_sweep(cli, bench, &swept));
    SS_TRY(ss_option_count(arguments, SS_OPT_SEED, 0, SS_MAX_SEED, &first_seed, cli->error));
    SS_TRY(ss_option_count(arguments, SS_OPT_SEEDS, 1, 100000, &seeds, cli->error));
    for (size_t i = 0; i < arguments->operand_count; i++) {
        ss_family family;
        bool seeded = seeds > 1 && ss_names_family(arguments->operands[i], &family);
        for (size_t k = 0; k < (seeded ? seeds : 1); k++) {
            char seed[24];
            (void)snprintf(seed, sizeof seed, "%zu", first_seed + k);
            SS_TRY(run_plan(cli, bench, swept, arguments->operands[i], seeded ? seed : NULL));
        }
    }
    return SS_OK;
}

static ss_code save(const ss_cli *cli, const ss_bench *bench, const char *file,
                    void (*write)(ss_buffer *out, const ss_bench *bench)) {
    ss_buffer out = {0};
    write(&out, bench);
    return ss_save(file, &out, cli->error);
}

static ss_code run_and_show(ss_cli *cli, ss_bench *bench) {
    const char *csv = cli->arguments.last[SS_OPT_CSV], *plot = cli->arguments.last[SS_OPT_PLOT];
    SS_TRY(run_all(cli, bench));
    ss_progress_clear();
    SS_TRY(save(cli, bench, NULL, cli->json ? ss_bench_write_json : ss_bench_write_table));
    SS_TRY(csv != NULL ? save(cli, bench, csv, ss_bench_write_csv) : SS_OK);
    return plot != NULL ? save(cli, bench, plot, ss_bench_write_plot) : SS_OK;
}

ss_code ss_run_bench(ss_cli *cli) {
    ss_bench bench = {0};
    ss_code code = run_and_show(cli, &bench);
    free_words(&bench.plans);
    free_words(&bench.strategies);
    free_words(&bench.values);
    SS_FREE(&bench.runs);
    return code;
}
