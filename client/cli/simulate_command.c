#include "client/cli/command.h"
#include "client/cli/download.h"
#include "client/cli/output.h"
#include "client/cli/progress.h"
#include "client/cli/stage.h"

static const char *const robot_state_names[] = {
    [SS_ROBOT_WORKING] = "working",   [SS_ROBOT_WAITING] = "waiting",
    [SS_ROBOT_FINISHED] = "finished", [SS_ROBOT_LEFT] = "left",
    [SS_ROBOT_SILENT] = "silent",
};

static bool watch(void *context, const ss_run *run) {
    return ss_watcher_show(context, &run->session);
}

static void print_run(const ss_cli *cli, const ss_stage *stage, const ss_run *run) {
    ss_print_ending(&run->session.reply, &cli->link);
    if (stage->setup.settings.sensor.kind == SS_SENSOR_RANGES) {
        printf("coverage     %.2f%% of the drivable floor, %zu bumps\n", 100 * run->coverage,
               run->bumps);
    }
    if (run->optimum > 0) {
        printf("optimum      %.6g\n", run->optimum);
    }
    if (run->robots.count == 1) {
        return;
    }
    printf("makespan     %.6g\n", run->makespan);
    for (size_t i = 0; i < run->robots.count; i++) {
        const ss_sim_robot *robot = &run->robots.items[i];
        printf("  %-4s %3.0f%%  %-9s", stage->setup.robots.items[i].id,
               100 * robot->cost.total / ss_max(run->cost.total, 1e-300),
               robot_state_names[robot->state]);
        ss_print_cost(robot->cost);
    }
}

static ss_code print_run_json(const ss_cli *cli, const ss_stage *stage, const ss_run *run) {
    ss_buffer out = {0};
    ss_json_begin_object(&out, NULL);
    ss_json_put_string(&out, "id", run->session.id);
    ss_json_put_string(&out, "status", ss_status_names[run->session.reply.status]);
    ss_cost_write(&out, "cost", run->cost);
    ss_json_put_number(&out, "makespan", run->makespan);
    ss_json_put_number(&out, "lower_bound", run->lower_bound);
    double factor = run->session.reply.competitive_bound;
    ss_json_put_number(&out, "optimum", run->optimum > 0 ? run->optimum : NAN);
    ss_json_put_number(&out, "competitive_bound", factor > 0 ? factor : NAN);
    ss_json_put_number(&out, "coverage", run->coverage);
    ss_json_put_count(&out, "bumps", run->bumps);
    ss_json_begin_array(&out, "robots");
    for (size_t i = 0; i < run->robots.count; i++) {
        const ss_sim_robot *robot = &run->robots.items[i];
        ss_json_begin_object(&out, NULL);
        ss_json_put_string(&out, "id", stage->setup.robots.items[i].id);
        ss_json_put_string(&out, "state", robot_state_names[robot->state]);
        ss_cost_write(&out, "cost", robot->cost);
        ss_json_put_number(&out, "share", robot->cost.total / run->cost.total);
        ss_json_end_object(&out);
    }
    ss_json_end_array(&out);
    ss_json_end_object(&out);
    ss_buffer_add(&out, "\n");
    return ss_save(NULL, &out, cli->error);
}

static ss_code run_stage(ss_cli *cli, ss_stage *stage, ss_run *run) {
    ss_watcher who;
    SS_TRY(ss_watcher_begin(&who, &cli->arguments, &cli->link, cli->error));
    SS_TRY(ss_check_pictures(cli));
    SS_TRY(ss_check_recipe_options(&cli->arguments, cli->arguments.operands[0], cli->error));
    SS_TRY(ss_stage_open(stage, &cli->arguments, cli->arguments.operands[0], cli->error));
    stage->simulation.watch = watch;
    stage->simulation.context = &who;
    ss_code code = ss_simulate(&cli->link.transport, &stage->simulation, run, cli->error);
    stage->simulation.context = NULL;
    ss_progress_clear();
    if (code != SS_OK) {
        ss_salvage_pictures(cli, run->session.id);
        return code;
    }
    cli->incomplete = run->session.reply.status != SS_STATUS_COMPLETE;
    if (cli->json) {
        SS_TRY(print_run_json(cli, stage, run));
    } else {
        print_run(cli, stage, run);
    }
    return ss_save_pictures(cli, run->session.id);
}

ss_code ss_run_simulate(ss_cli *cli) {
    ss_stage stage = {0};
    ss_run run = {0};
    ss_code code = run_stage(cli, &stage, &run);
    ss_run_free(&run);
    ss_stage_close(&stage);
    return code;
}
