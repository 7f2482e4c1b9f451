/* Simulated robots inside the daemon, for those who have no robot at hand. */
#include <string.h>

#include "server/http/local_call.h"
#include "server/http/routes.h"

static ss_code read_order(ss_field field, void *order) {
    return ss_order_read(field, order);
}

static ss_code start(ss_request *request, ss_trial *trial) {
    ss_service *service = request->service;
    memcpy(trial->id, request->session, sizeof trial->id);
    trial->host = (ss_trial_host){&service->registry, ss_call_locally, service, &service->closing};
    SS_TRY(ss_request_read(request, read_order, &trial->order));
    return ss_trial_start(trial, &request->error);
}

ss_code ss_post_simulation(ss_request *request) {
    ss_service *service = request->service;
    SS_TRY(ss_trials_reserve(&service->trials, service->options->max_simulations, &request->error));
    ss_trial *trial = calloc(1, sizeof *trial);
    ss_code code = trial != NULL ? start(request, trial) : SS_NO_MEMORY;
    if (code == SS_OK) {
        ss_trial_write(&request->out, trial);
    } else {
        ss_trial_destroy(trial);
        trial = NULL;
    }
    ss_trials_settle(&service->trials, trial);
    return code;
}

ss_code ss_get_simulation(ss_request *request) {
    ss_service *service = request->service;
    ss_log_number log = 0;
    SS_TRY(ss_registry_find(&service->registry, request->session, &log, &request->error));
    return ss_trials_write(&service->trials, request->session, &request->out, &request->error);
}
