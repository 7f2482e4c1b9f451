#include "server/http/server.h"

#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "server/http/exchange.h"
#include "server/http/listener.h"
#include "server/runtime/clock.h"
#include "server/runtime/files.h"

#define MAX_WORKERS 1024
#define SPARE_DESCRIPTORS 128
#define FAREWELL_SECONDS 2 /* for clients to finish their requests at a shutdown */

struct ss_server {
    ss_service service;
    ss_listener listener;
    ss_buffer certificate, private_key;
    struct MHD_Daemon *daemon;
};

static ss_code read_secrets(ss_server *server, ss_error *error) {
    const ss_options *options = server->service.options;
    if (options->token_file != NULL) {
        size_t count = 0;
        SS_TRY(ss_tokens_load(&server->service.tokens, options->token_file, &count, error));
        if (count == 0) {
            return ss_fail(error, SS_INVALID_SETTING, NULL,
                           "The token file %s has no token, so nobody could get in.",
                           options->token_file);
        }
    }
    if (options->tls_cert == NULL) {
        return SS_OK;
    }
    SS_TRY(ss_read_small_file(options->tls_cert, "certificate", &server->certificate, error));
    return ss_read_small_file(options->tls_key, "private key", &server->private_key, error);
}

ss_code ss_server_create(const ss_options *options, ss_server **server, ss_error *error) {
    ss_server *created = *server = malloc(sizeof *created);
    if (created == NULL) {
        return SS_NO_MEMORY;
    }
    *created = (ss_server){
        .listener.socket = -1,
        .service =
            {
                .options = options,
                .registry.limits = {options->max_sessions, options->max_scans, options->max_log,
                                    options->max_cached},
                .registry.cache.lock = PTHREAD_MUTEX_INITIALIZER,
                .logger.lock = PTHREAD_MUTEX_INITIALIZER,
                .tokens.lock = PTHREAD_MUTEX_INITIALIZER,
                .sockets.lock = PTHREAD_MUTEX_INITIALIZER,
                .watch.lock = PTHREAD_MUTEX_INITIALIZER,
                .histories.lock = PTHREAD_MUTEX_INITIALIZER,
                .trials.lock = PTHREAD_MUTEX_INITIALIZER,
            },
    };
    if (options->workers > MAX_WORKERS) {
        return ss_fail(error, SS_INVALID_SETTING, NULL, "--workers is at most %d.", MAX_WORKERS);
    }
    SS_TRY(read_secrets(created, error));
    return ss_listener_open(options, &created->listener, error);
}

/* Returns how many connections the limit on open files leaves room for. */
static size_t make_room_for_connections(const ss_options *options) {
    struct rlimit limit;
    size_t spare = SPARE_DESCRIPTORS + options->workers;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0) {
        return options->max_connections;
    }
    rlim_t wanted = options->max_connections + spare;
    struct rlimit raised = {wanted < limit.rlim_max ? wanted : limit.rlim_max, limit.rlim_max};
    if (limit.rlim_cur < wanted && setrlimit(RLIMIT_NOFILE, &raised) == 0) {
        limit = raised;
    }
    if (limit.rlim_cur >= wanted) {
        return options->max_connections;
    }
    return limit.rlim_cur > 2 * spare ? limit.rlim_cur - spare : limit.rlim_cur / 2;
}

ss_code ss_server_start(ss_server *server, ss_store *store, ss_error *error) {
    ss_service *service = &server->service;
    const ss_options *options = service->options;
    service->registry.store = store;
    SS_TRY(ss_workers_start(options->workers, options->max_queue, &service->workers, error));
    size_t connections = make_room_for_connections(options);
    if (connections < options->max_connections) {
        ss_logger_message(&service->logger, "The limit on open files is below --max-connections.");
    }
    bool secure = options->tls_cert != NULL;
    struct MHD_OptionItem tls[] = {
        {secure ? MHD_OPTION_HTTPS_MEM_CERT : MHD_OPTION_END, 0, server->certificate.items},
        {MHD_OPTION_HTTPS_MEM_KEY, 0, server->private_key.items},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"},
        {MHD_OPTION_END, 0, NULL}};
    unsigned flags =
        MHD_USE_AUTO_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME | (secure ? MHD_USE_TLS : 0);
    server->daemon = MHD_start_daemon(
        flags, 0, NULL, NULL, ss_exchange_handle, service, MHD_OPTION_LISTEN_SOCKET,
        server->listener.socket, MHD_OPTION_CONNECTION_LIMIT, (unsigned)connections,
        MHD_OPTION_CONNECTION_TIMEOUT,
        (unsigned)ceil(ss_max(options->idle_timeout, options->request_timeout)),
        MHD_OPTION_NOTIFY_CONNECTION, ss_exchange_connection, service, MHD_OPTION_URI_LOG_CALLBACK,
        ss_exchange_begin, service, MHD_OPTION_NOTIFY_COMPLETED, ss_exchange_end, service,
        MHD_OPTION_ARRAY, tls, MHD_OPTION_END);
    if (server->daemon == NULL) {
        return ss_fail(error, SS_IO_FAILED, NULL, "Cannot start the HTTP server.%s",
                       secure ? " Check that --tls-cert and --tls-key are PEM files that belong "
                                "together, and that the key has no password."
                              : "");
    }
    return SS_OK;
}

const char *ss_server_url(const ss_server *server) {
    return server->listener.url;
}

void ss_server_tick(ss_server *server) {
    ss_service *service = &server->service;
    double now = ss_steady_time();
    ss_watch_tick(service);
    ss_sockets_tick(&service->sockets, now);
    ss_cache_trim(&service->registry.cache, SIZE_MAX, now - service->options->cache_timeout);
    ss_shelf_trim(&service->histories, now - service->options->cache_timeout);
    ss_logger_flush(&service->logger);
}

void ss_server_reload(ss_server *server) {
    ss_service *service = &server->service;
    if (service->options->token_file == NULL) {
        return;
    }
    ss_error error = {.detail = "Out of memory."};
    size_t count = 0;
    char message[sizeof error.detail + 64];
    if (ss_tokens_load(&service->tokens, service->options->token_file, &count, &error) == SS_OK) {
        (void)snprintf(message, sizeof message, "Tokens reloaded: %zu.", count);
    } else {
        (void)snprintf(message, sizeof message, "The old tokens stay in force. %s", error.detail);
    }
    ss_logger_message(&service->logger, message);
}

/* libmicrohttpd aborts if it is stopped while a connection is suspended. */
static void drain(ss_server *server) {
    ss_service *service = &server->service;
    if (MHD_quiesce_daemon(server->daemon) == MHD_INVALID_SOCKET) {
        server->listener.socket = -1; /* still the library's to close */
    }
    service->closing = true;
    double deadline = ss_steady_time() + FAREWELL_SECONDS;
    while (service->suspended > 0 || (service->in_flight > 0 && ss_steady_time() < deadline)) {
        deadline = service->suspended > 0 ? ss_steady_time() + FAREWELL_SECONDS : deadline;
        ss_server_tick(server);
        (void)nanosleep(&(struct timespec){.tv_nsec = SS_TICK_NANOSECONDS / 10}, NULL);
    }
    MHD_stop_daemon(server->daemon);
}

void ss_server_destroy(ss_server *server) {
    if (server == NULL) {
        return;
    }
    ss_service *service = &server->service;
    if (server->daemon != NULL) {
        drain(server);
    }
    if (server->listener.socket >= 0) {
        close(server->listener.socket);
    }
    ss_trials_free(&service->trials);
    ss_workers_stop(service->workers);
    ss_shelf_trim(&service->histories, INFINITY);
    ss_sockets_tick(&service->sockets, INFINITY);
    ss_watch_free(&service->watch);
    ss_registry_free(&service->registry);
    ss_tokens_free(&service->tokens);
    ss_logger_close(&service->logger);
    ss_buffer_free(&server->certificate);
    ss_buffer_free(&server->private_key);
    free(server);
}
