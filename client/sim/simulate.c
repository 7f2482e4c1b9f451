#include "client/sim/simulate.h"

#include <stdio.h>
#include <string.h>

#include "client/formats/input.h"

typedef struct {
    const ss_simulation *simulation;
    const ss_settings *settings;
    ss_world *world;
    ss_run *run;
    ss_error *error;
} play;

ss_code ss_add_robot(ss_setup *setup, ss_point start) {
    ss_recruit recruit = {.start = start};
    (void)snprintf(recruit.id, sizeof recruit.id, "r%zu", setup->robots.count + 1);
    return SS_PUSH(&setup->robots, recruit);
}

void ss_use_laser(ss_settings *settings) {
    settings->sensor.kind = SS_SENSOR_RANGES;
    settings->coverage = SS_COVERAGE_STITCHED;
    settings->metric = SS_METRIC_L2;
}

void ss_declare_edges(ss_settings *settings, const ss_world *world) {
    if (settings->min_edge == 0) {
        settings->min_edge = world->min_edge;
    }
    if (settings->min_corridor == 0) {
        settings->min_corridor = world->min_corridor;
    }
}

void ss_run_free(ss_run *run) {
    for (size_t i = 0; i < run->robots.count; i++) {
        ss_step_free(&run->robots.items[i].step);
    }
    SS_FREE(&run->robots);
    ss_reply_free(&run->session.reply);
}

static const ss_recruit *recruit_of(const play *game, const ss_sim_robot *robot) {
    return &game->simulation->setup->robots.items[robot - game->run->robots.items];
}

static void charge(const play *game, ss_sim_robot *robot, size_t scans, double travel) {
    ss_cost *costs[] = {&robot->cost, &game->run->cost};
    for (size_t i = 0; i < SS_COUNT_OF(costs); i++) {
        costs[i]->scans += scans;
        costs[i]->travel += travel;
        costs[i]->total = (double)costs[i]->scans * game->settings->scan_cost + costs[i]->travel;
    }
}

static ss_code drive_step(const play *game, ss_sim_robot *robot, double now) {
    SS_TRY(
        game->world->drive(game->world, robot->position, &robot->step, &robot->drive, game->error));
    bool scans = robot->step.action == SS_ACTION_SCAN && !robot->drive.blocked;
    game->run->handed_out += ss_path_length(game->settings->metric, &robot->step.path);
    charge(game, robot, 0, robot->drive.travel);
    robot->position = robot->drive.position;
    robot->clock = now + robot->drive.travel + (scans ? game->settings->scan_cost : 0);
    robot->state = scans || robot->drive.blocked ? SS_ROBOT_WORKING : SS_ROBOT_FINISHED;
    game->run->makespan = ss_max(game->run->makespan, robot->clock);
    return SS_OK;
}

/* Takes the step in the latest reply, and sets off on it. */
static ss_code follow(const play *game, ss_sim_robot *robot, double now) {
    ss_reply *reply = &game->run->session.reply;
    if (!reply->has_next) {
        return ss_fail(game->error, SS_RULE_BROKEN, NULL, "a reply has no next step");
    }
    if (reply->next.action == SS_ACTION_WAIT) {
        robot->state = SS_ROBOT_WAITING;
        return SS_OK;
    }
    ss_step_free(&robot->step);
    robot->step = reply->next;
    robot->seq = reply->seq;
    reply->next.path = (ss_points){0};
    reply->next.non_visible = (ss_segments){0};
    char context[SS_ROBOT_ID_SIZE + 32];
    (void)snprintf(context, sizeof context, "step %zu of %s", robot->seq,
                   recruit_of(game, robot)->id);
    return ss_error_within(game->error, drive_step(game, robot, now), context);
}

static ss_code ask_the_waiting(const play *game, const ss_sim_robot *except, double now) {
    for (size_t i = 0; i < game->run->robots.count; i++) {
        ss_sim_robot *robot = &game->run->robots.items[i];
        if (robot->state == SS_ROBOT_WAITING && robot != except) {
            SS_TRY(ss_remote_next(&game->run->session, recruit_of(game, robot)->id, game->error));
            SS_TRY(follow(game, robot, now));
        }
    }
    return SS_OK;
}

static ss_code send_report(const play *game, ss_sim_robot *robot) {
    ss_run *run = game->run;
    ss_report report = {.kind = SS_REPORT_BLOCKED,
                        .seq = robot->seq,
                        .scan.position = robot->position,
                        .at = robot->drive.at};
    memcpy(report.robot, recruit_of(game, robot)->id, sizeof report.robot);
    if (robot->drive.blocked) {
        run->bumps++;
    } else {
        const ss_scan *scan = NULL;
        SS_TRY(game->world->scan(game->world, robot->position, &robot->step, &scan, game->error));
        report.kind = scan->outline.count > 0 ? SS_REPORT_OUTLINE : SS_REPORT_RANGES;
        report.scan = *scan;
        robot->position = scan->position;
        charge(game, robot, 1, 0);
    }
    SS_TRY(ss_remote_report(&run->session, &report, game->error));
    run->lower_bound = ss_max(run->lower_bound, run->session.reply.lower_bound);
    return follow(game, robot, robot->clock);
}

static ss_code take_turn(const play *game, ss_sim_robot *robot) {
    for (size_t i = 0; i < game->simulation->drop_outs.count; i++) {
        ss_drop_out planned = game->simulation->drop_outs.items[i];
        if (planned.robot == (size_t)(robot - game->run->robots.items) &&
            planned.after_scans == robot->cost.scans) {
            robot->state = planned.how;
            return planned.how == SS_ROBOT_SILENT
                       ? SS_OK
                       : ss_remote_leave(&game->run->session, recruit_of(game, robot)->id,
                                         game->error);
        }
    }
    return send_report(game, robot);
}

/* Of the robots in that state, the one whose clock is furthest behind, or NULL. */
static ss_sim_robot *earliest(const ss_run *run, ss_robot_state state) {
    ss_sim_robot *found = NULL;
    for (size_t i = 0; i < run->robots.count; i++) {
        ss_sim_robot *robot = &run->robots.items[i];
        if (robot->state == state && (found == NULL || robot->clock < found->clock)) {
            found = robot;
        }
    }
    return found;
}

static ss_code interrupted(const play *game) {
    return ss_fail(game->error, SS_INTERRUPTED, NULL, "interrupted");
}

static ss_code show(const play *game) {
    const ss_simulation *simulation = game->simulation;
    return simulation->watch == NULL || simulation->watch(simulation->context, game->run)
               ? SS_OK
               : interrupted(game);
}

/* While nobody works, only the end of a silent robot's lease can bring new work. */
static ss_code outwait_leases(const play *game, double now) {
    const double interval = 0.1, grace = 10;
    const ss_transport *transport = game->run->session.transport;
    double left = earliest(game->run, SS_ROBOT_SILENT) ? game->simulation->setup->lease + grace : 0;
    for (;;) {
        SS_TRY(ask_the_waiting(game, NULL, now));
        if (earliest(game->run, SS_ROBOT_WORKING) || !earliest(game->run, SS_ROBOT_WAITING)) {
            return SS_OK;
        }
        if (left <= 0) {
            return ss_fail(game->error, SS_RULE_BROKEN, NULL,
                           "the robots are left waiting for ever");
        }
        if (!transport->pause(transport->context, interval)) {
            return interrupted(game);
        }
        left -= interval;
    }
}

static ss_code play_to_the_end(const play *game) {
    ss_run *run = game->run;
    double now = 0;
    for (;;) {
        if (earliest(run, SS_ROBOT_WORKING) == NULL) {
            SS_TRY(outwait_leases(game, now));
        }
        ss_sim_robot *robot = earliest(run, SS_ROBOT_WORKING);
        if (robot == NULL) {
            return SS_OK;
        }
        if ((double)(run->cost.scans + run->bumps) > game->world->step_limit) {
            return ss_fail(game->error, SS_RULE_BROKEN, NULL,
                           "no end after %zu scans and %zu bumps", run->cost.scans, run->bumps);
        }
        now = robot->clock;
        SS_TRY(take_turn(game, robot));
        SS_TRY(show(game));
        SS_TRY(ask_the_waiting(game, robot, now));
    }
}

static bool exceeds(double value, double limit) {
    return value > limit + 1e-6 * fabs(limit);
}

static ss_code check_robot(const play *game, const ss_sim_robot *robot) {
    const ss_recruit *recruit = recruit_of(game, robot);
    if (robot->state == SS_ROBOT_FINISHED && game->settings->return_home &&
        game->run->session.reply.status != SS_STATUS_BLOCKED &&
        ss_distance(robot->position, recruit->start) > game->world->home_radius) {
        return ss_fail(game->error, SS_RULE_BROKEN, NULL, "%s finished away from its start",
                       recruit->id);
    }
    if (game->run->bumps == 0 && exceeds(robot->cost.total, game->settings->budget)) {
        return ss_fail(game->error, SS_RULE_BROKEN, NULL, "%s spent %g, which is over its budget",
                       recruit->id, robot->cost.total);
    }
    return SS_OK;
}

static ss_code check_costs(const play *game) {
    const ss_run *run = game->run;
    const ss_reply *state = &run->session.reply;
    double counted = (double)run->cost.scans * game->settings->scan_cost + run->handed_out;
    /* How much of a path counts that was not driven to its end is the service's affair. */
    bool all_driven = run->bumps == 0 && game->simulation->drop_outs.count == 0;
    if (state->cost.scans != run->cost.scans || exceeds(state->cost.total, counted) ||
        (all_driven && exceeds(counted, state->cost.total))) {
        return ss_fail(
            game->error, SS_RULE_BROKEN, NULL,
            "the session counts %zu scans and a cost of %.10g, the simulator %zu and %.10g",
            state->cost.scans, state->cost.total, run->cost.scans, counted);
    }
    double best = run->optimum > 0 ? run->optimum : run->cost.total;
    if (state->status == SS_STATUS_COMPLETE && run->robots.count == 1 &&
        exceeds(run->lower_bound, best)) {
        return ss_fail(game->error, SS_RULE_BROKEN, NULL,
                       "the lower bound %.10g exceeds a tour that costs %.10g", run->lower_bound,
                       best);
    }
    return SS_OK;
}

static ss_code check_ending(const play *game) {
    ss_run *run = game->run;
    SS_TRY(ss_remote_state(&run->session, game->error));
    ss_status status = run->session.reply.status;
    run->optimum = run->robots.count == 1 ? game->world->optimum : 0;
    run->lower_bound = ss_max(run->lower_bound, run->session.reply.lower_bound);
    if (status == SS_STATUS_EXPLORING && earliest(run, SS_ROBOT_FINISHED) != NULL &&
        game->simulation->drop_outs.count == 0) {
        return ss_fail(game->error, SS_RULE_BROKEN, NULL,
                       "every robot has finished, but the session is still exploring");
    }
    ss_code code = game->world->check_coverage(game->world, &run->coverage, game->error);
    if (code != SS_RULE_BROKEN || (status == SS_STATUS_COMPLETE && !ss_is_fenced(game->settings))) {
        SS_TRY(ss_error_within(game->error, code, "the session says complete"));
    }
    for (size_t i = 0; i < run->robots.count; i++) {
        SS_TRY(check_robot(game, &run->robots.items[i]));
    }
    return check_costs(game);
}

ss_code ss_simulate(const ss_transport *transport, const ss_simulation *simulation, ss_run *run,
                    ss_error *error) {
    const ss_setup *setup = simulation->setup;
    play game = {simulation, &setup->settings, simulation->world, run, error};
    *run = (ss_run){.session.transport = transport, .coverage = NAN};
    for (size_t i = 0; i < setup->robots.count; i++) {
        SS_TRY(SS_PUSH(&run->robots, (ss_sim_robot){.state = SS_ROBOT_WAITING,
                                                    .position = setup->robots.items[i].start}));
    }
    SS_TRY(ss_remote_create(&run->session, setup, error));
    SS_TRY(show(&game));
    SS_TRY(play_to_the_end(&game));
    return check_ending(&game);
}
