#include "server/simulation/trial.h"

#include <string.h>

#include "client/sim/simulate.h"
#include "proto/json/geojson.h"
#include "server/runtime/clock.h"
#include "server/session/commands.h"

#define STACK_SIZE ((size_t)4 << 20)
#define NAP_SECONDS 0.05    /* how soon a resting trial notices a shutdown */
#define PATIENCE_SECONDS 10 /* with a daemon that is busy */

/* The session exists already, so that refused settings reach whoever ordered the trial. */
static ss_code send_request(void *context, const ss_http_request *request,
                            ss_http_response *response, ss_error *error) {
    (void)error;
    const ss_trial *trial = context;
    if (strcmp(request->path, "/v1/sessions") != 0) {
        return trial->host.send(trial->host.service, request, response);
    }
    response->status = 201;
    ss_buffer_append(response->body, trial->creation.items, trial->creation.count);
    return SS_OK;
}

static bool rest(void *context, double seconds) {
    const ss_trial *trial = context;
    double end = ss_steady_time() + seconds;
    for (;;) {
        double now = ss_steady_time();
        if (*trial->host.closing || now > trial->deadline) {
            return false;
        }
        if (now >= end) {
            return true;
        }
        long nanoseconds = (long)(ss_min(end - now, NAP_SECONDS) * 1e9);
        (void)nanosleep(&(struct timespec){.tv_nsec = nanoseconds}, NULL);
    }
}

static bool may_go_on(void *context, const ss_run *run) {
    const ss_trial *trial = context;
    return run->cost.scans + run->bumps < SS_MAX_SIMULATED_REPORTS &&
           rest(context, trial->order.pace);
}

static void explain(ss_code code, ss_trial *trial) {
    if (code == SS_NO_MEMORY) {
        (void)ss_fail(&trial->error, code, NULL, "The daemon ran out of memory.");
    } else if (code == SS_INTERRUPTED && !*trial->host.closing) {
        (void)ss_fail(&trial->error, SS_LIMIT_EXCEEDED, NULL,
                      "A simulation in the daemon ends after %d scans or %d minutes. Use "
                      "`scansearch simulate` for a longer one.",
                      SS_MAX_SIMULATED_REPORTS, SS_MAX_SIMULATED_SECONDS / 60);
    }
}

static void *play(void *owner) {
    ss_trial *trial = owner;
    ss_transport transport = {send_request, rest, trial, PATIENCE_SECONDS};
    ss_simulation simulation = {.setup = &trial->order.setup,
                                .world = trial->order.world,
                                .watch = may_go_on,
                                .context = trial};
    ss_run run;
    ss_code code = ss_simulate(&transport, &simulation, &run, &trial->error);
    explain(code, trial);
    /* Without its robots the session would seem to be exploring for ever. */
    if (code != SS_OK && run.session.id[0] != '\0') {
        (void)ss_remote_stop(&run.session, NULL);
    }
    trial->coverage = run.coverage;
    ss_run_free(&run);
    ss_order_free(&trial->order);
    trial->state = code == SS_OK ? SS_TRIAL_FINISHED : SS_TRIAL_FAILED;
    return NULL;
}

static ss_code create_session(ss_trial *trial, ss_error *error) {
    const ss_setup *setup = &trial->order.setup;
    ss_setup copy = {.lease = setup->lease};
    memcpy(copy.name, setup->name, sizeof copy.name);
    ss_code code = ss_settings_copy(&copy.settings, &setup->settings);
    if (code == SS_OK) {
        code = SS_ASSIGN(&copy.robots, setup->robots.items, setup->robots.count);
    }
    if (code == SS_OK) {
        code = ss_command_create(trial->host.registry, trial->id, NULL, &copy, &trial->creation,
                                 error);
    }
    ss_setup_free(&copy);
    return ss_order_blame_settings(code, error);
}

static bool start_thread(ss_trial *trial) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    bool started = pthread_attr_setstacksize(&attributes, STACK_SIZE) == 0 &&
                   pthread_create(&trial->thread, &attributes, play, trial) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

ss_code ss_trial_start(ss_trial *trial, ss_error *error) {
    ss_plan_write_geojson(&trial->plan, NULL, &trial->order.plan);
    SS_TRY(ss_buffer_status(&trial->plan));
    SS_TRY(create_session(trial, error));
    trial->deadline = ss_steady_time() + SS_MAX_SIMULATED_SECONDS;
    trial->has_thread = start_thread(trial);
    if (!trial->has_thread) {
        (void)ss_registry_delete(trial->host.registry, trial->id, NULL);
        return ss_fail(error, SS_BUSY, NULL, "The daemon cannot start a thread. Try again.");
    }
    return SS_OK;
}

void ss_trial_write(ss_buffer *out, const ss_trial *trial) {
    static const char *const names[] = {"running", "finished", "failed"};
    ss_trial_state state = trial->state;
    ss_json_begin_object(out, NULL);
    ss_json_put_string(out, "id", trial->id);
    ss_json_put_string(out, "state", names[state]);
    if (state == SS_TRIAL_FINISHED && !isnan(trial->coverage)) {
        ss_json_put_number(out, "coverage", trial->coverage);
    }
    if (state == SS_TRIAL_FAILED) {
        ss_json_begin_object(out, "error");
        ss_json_put_string(out, "code", ss_code_name(trial->error.code));
        ss_json_put_string(out, "detail", trial->error.detail);
        ss_json_end_object(out);
    }
    ss_json_put_raw(out, "plan", trial->plan.items, trial->plan.count);
    ss_json_end_object(out);
}

void ss_trial_destroy(ss_trial *trial) {
    if (trial == NULL) {
        return;
    }
    if (trial->has_thread) {
        pthread_join(trial->thread, NULL);
    }
    ss_order_free(&trial->order);
    ss_buffer_free(&trial->creation);
    ss_buffer_free(&trial->plan);
    free(trial);
}
