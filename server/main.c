/* scansearchd: starts the server, and from then on keeps its time and takes its signals. */
#include <jansson.h>
#include <signal.h>

#include "server/http/server.h"
#include "server/runtime/files.h"

#define EXIT_USAGE 2

static ss_code open_store(const ss_options *options, ss_store **store, ss_error *error) {
    if (options->store != NULL) {
        return ss_store_open(options->store, store, error);
    }
    ss_buffer path = {0};
    ss_code code = ss_default_store_path(&path, error);
    if (code == SS_OK) {
        code = ss_store_open(path.items, store, error);
    }
    ss_buffer_free(&path);
    return code;
}

static void serve(ss_server *server, const sigset_t *signals) {
    const struct timespec tick = {.tv_nsec = SS_TICK_NANOSECONDS};
    for (;;) {
        int received = sigtimedwait(signals, NULL, &tick);
        if (received == SIGTERM || received == SIGINT) {
            return;
        }
        if (received == SIGHUP) {
            ss_server_reload(server);
        }
        ss_server_tick(server);
    }
}

static ss_code run(const ss_options *options, ss_error *error) {
    /* Every thread inherits the mask. A write to a closed pipe or past the limit on file sizes
     * then fails like any other. */
    sigset_t signals;
    sigemptyset(&signals);
    const int handled[] = {SIGTERM, SIGINT, SIGHUP, SIGPIPE, SIGXFSZ};
    for (size_t i = 0; i < SS_COUNT_OF(handled); i++) {
        sigaddset(&signals, handled[i]);
    }
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    json_object_seed(0);

    ss_server *server = NULL;
    ss_store *store = NULL;
    ss_code code = ss_server_create(options, &server, error);
    if (code == SS_OK && (code = open_store(options, &store, error)) == SS_OK &&
        (code = ss_server_start(server, store, error)) == SS_OK) {
        (void)printf("listening on %s\n", ss_server_url(server));
        (void)fflush(stdout);
        serve(server, &signals);
    }
    ss_server_destroy(server);
    if (store != NULL) {
        store->close(store);
    }
    return code;
}

int main(int count, char **arguments) {
    ss_options options;
    ss_error error = {.detail = "Out of memory."};
    ss_code code = ss_options_parse(count, arguments, &options, &error);
    if (code == SS_OK && options.help) {
        ss_options_print_help(stdout);
    } else if (code == SS_OK && options.version) {
        (void)puts("scansearchd " PACKAGE_VERSION);
    } else if (code == SS_OK) {
        code = run(&options, &error);
    }
    if (code != SS_OK) {
        (void)fprintf(stderr, "scansearchd: %s\n", error.detail);
    }
    return code == SS_OK ? EXIT_SUCCESS : code == SS_INVALID_SETTING ? EXIT_USAGE : EXIT_FAILURE;
}
