#include "server/history/shelf.h"

#include "server/runtime/clock.h"

static void destroy(ss_history *history) {
    if (history != NULL) {
        ss_history_free(history);
        free(history);
    }
}

static ss_history *exchange(ss_shelf_place *place, ss_history *history) {
    ss_history *before = place->history;
    *place = (ss_shelf_place){history, history != NULL ? ss_steady_time() : 0};
    return before;
}

static ss_history *take(ss_shelf *shelf, ss_log_number log) {
    ss_history *found = NULL;
    pthread_mutex_lock(&shelf->lock);
    for (size_t i = 0; i < SS_SHELF_SIZE && found == NULL; i++) {
        if (shelf->places[i].history != NULL && shelf->places[i].history->log == log) {
            found = exchange(&shelf->places[i], NULL);
        }
    }
    pthread_mutex_unlock(&shelf->lock);
    return found;
}

static void put(ss_shelf *shelf, ss_history *history) {
    pthread_mutex_lock(&shelf->lock);
    ss_shelf_place *oldest = shelf->places;
    for (size_t i = 1; i < SS_SHELF_SIZE; i++) {
        oldest = shelf->places[i].last_used < oldest->last_used ? &shelf->places[i] : oldest;
    }
    ss_history *displaced = exchange(oldest, history);
    pthread_mutex_unlock(&shelf->lock);
    destroy(displaced);
}

ss_code ss_shelf_read(ss_shelf *shelf, ss_store *store, ss_log_number log, size_t from,
                      ss_buffer *out, ss_error *error) {
    ss_history *history = take(shelf, log);
    if (history == NULL && (history = calloc(1, sizeof *history)) == NULL) {
        return SS_NO_MEMORY;
    }
    history->log = log;
    ss_code code = ss_history_read(history, store, from, out, error);
    if (code == SS_OK) {
        put(shelf, history);
    } else {
        destroy(history);
    }
    return code;
}

void ss_shelf_trim(ss_shelf *shelf, double time) {
    for (size_t i = 0; i < SS_SHELF_SIZE; i++) {
        ss_shelf_place *place = &shelf->places[i];
        pthread_mutex_lock(&shelf->lock);
        ss_history *stale = place->last_used < time ? exchange(place, NULL) : NULL;
        pthread_mutex_unlock(&shelf->lock);
        destroy(stale);
    }
}
