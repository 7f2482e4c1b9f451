#include "server/simulation/trials.h"

#include <string.h>

/* Returns how many are running. */
static size_t forget_old_trials(ss_trials *trials) {
    size_t ended = 0, kept = 0, running = 0;
    for (size_t i = 0; i < trials->started.count; i++) {
        ended += trials->started.items[i]->state != SS_TRIAL_RUNNING;
    }
    for (size_t i = 0; i < trials->started.count; i++) {
        ss_trial *trial = trials->started.items[i];
        bool runs = trial->state == SS_TRIAL_RUNNING;
        running += runs;
        if (!runs && ended > SS_ENDED_TRIALS_KEPT) {
            ss_trial_destroy(trial);
            ended--;
        } else {
            trials->started.items[kept++] = trial;
        }
    }
    trials->started.count = kept;
    return running;
}

ss_code ss_trials_reserve(ss_trials *trials, size_t limit, ss_error *error) {
    pthread_mutex_lock(&trials->lock);
    ss_code code = forget_old_trials(trials) + trials->preparing < limit
                       ? SS_RESERVE(&trials->started, trials->started.count + trials->preparing + 1)
                       : ss_fail(error, SS_BUSY, NULL,
                                 "The daemon runs as many simulations as it may at once: %zu. Wait "
                                 "for one, stop one, or raise --max-simulations.",
                                 limit);
    trials->preparing += code == SS_OK;
    pthread_mutex_unlock(&trials->lock);
    return code;
}

void ss_trials_settle(ss_trials *trials, ss_trial *trial) {
    pthread_mutex_lock(&trials->lock);
    trials->preparing--;
    if (trial != NULL) {
        trials->started.items[trials->started.count++] = trial;
    }
    pthread_mutex_unlock(&trials->lock);
}

ss_code ss_trials_write(ss_trials *trials, const char *id, ss_buffer *out, ss_error *error) {
    bool found = false;
    pthread_mutex_lock(&trials->lock);
    for (size_t i = 0; i < trials->started.count && !found; i++) {
        found = strcmp(trials->started.items[i]->id, id) == 0;
        if (found) {
            ss_trial_write(out, trials->started.items[i]);
        }
    }
    pthread_mutex_unlock(&trials->lock);
    return found
               ? SS_OK
               : ss_fail(error, SS_NOT_FOUND, NULL,
                         "This daemon has not simulated that session, or no longer remembers it.");
}

void ss_trials_free(ss_trials *trials) {
    for (size_t i = 0; i < trials->started.count; i++) {
        ss_trial_destroy(trials->started.items[i]);
    }
    SS_FREE(&trials->started);
}
