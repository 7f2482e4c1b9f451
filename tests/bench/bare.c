/* The floor for the service benchmark: it parses a request, commits it to SQLite as durably as the
 * daemon does, and sends a reply of the usual size. Usage: bare FILE */
#include <arpa/inet.h>
#include <jansson.h>
#include <microhttpd.h>
#include <sqlite3.h>
#include <stdio.h>
#include <string.h>

#include "proto/json/buffer.h"

static char *make_reply(void) {
    json_t *reply = json_pack("{s:s, s:{s:i,s:f,s:f}, s:{s:i,s:s,s:[ff],s:[[ff][ff][ff]],s:s}}",
                              "status", "exploring", "cost", "scans", 12, "travel", 61.3, "total",
                              73.3, "next", "seq", 12, "action", "scan", "point", 7.1, 1.3, "path",
                              1.1, 1.7, 4.2, 1.7, 7.1, 1.3, "reason", "extension");
    char *text = json_dumps(reply, JSON_COMPACT);
    json_decref(reply);
    return text;
}

static enum MHD_Result answer(sqlite3_stmt *insert, struct MHD_Connection *connection,
                              const ss_buffer *body) {
    json_t *request = json_loadb(body->items, body->count, 0, NULL);
    sqlite3_bind_text(insert, 1, body->items, (int)body->count, SQLITE_STATIC);
    char *text = request != NULL && sqlite3_step(insert) == SQLITE_DONE ? make_reply() : NULL;
    sqlite3_reset(insert);
    json_decref(request);
    struct MHD_Response *response =
        text ? MHD_create_response_from_buffer(strlen(text), text, MHD_RESPMEM_MUST_COPY) : NULL;
    free(text);
    if (response == NULL) {
        return MHD_NO;
    }
    bool queued = MHD_add_response_header(response, "Location", "/session") == MHD_YES &&
                  MHD_queue_response(connection, MHD_HTTP_OK, response) == MHD_YES;
    MHD_destroy_response(response);
    return queued ? MHD_YES : MHD_NO;
}

static enum MHD_Result handle(void *insert, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *data,
                              size_t *size, void **context) {
    (void)path, (void)method, (void)version;
    ss_buffer *body = *context;
    if (body == NULL) {
        *context = calloc(1, sizeof *body);
        return *context != NULL ? MHD_YES : MHD_NO;
    }
    if (*size > 0) {
        ss_buffer_append(body, data, *size);
        *size = 0;
        return MHD_YES;
    }
    enum MHD_Result result = answer(insert, connection, body);
    ss_buffer_free(body);
    free(body);
    return result;
}

int main(int count, char **arguments) {
    sqlite3 *db = NULL;
    sqlite3_stmt *insert = NULL;
    if (count != 2 || sqlite3_open(arguments[1], &db) != SQLITE_OK ||
        sqlite3_exec(db,
                     "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                     "CREATE TABLE requests (body TEXT)",
                     NULL, NULL, NULL) != SQLITE_OK ||
        sqlite3_prepare_v2(db, "INSERT INTO requests VALUES (?)", -1, &insert, NULL) != SQLITE_OK) {
        return EXIT_FAILURE;
    }
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    struct MHD_Daemon *daemon =
        MHD_start_daemon(MHD_USE_AUTO_INTERNAL_THREAD, 0, NULL, NULL, handle, insert,
                         MHD_OPTION_SOCK_ADDR, &address, MHD_OPTION_END);
    if (daemon == NULL) {
        return EXIT_FAILURE;
    }
    printf("%u\n", MHD_get_daemon_info(daemon, MHD_DAEMON_INFO_BIND_PORT)->port);
    (void)fflush(stdout);
    (void)getchar(); /* until its input is closed */
    MHD_stop_daemon(daemon);
    return EXIT_SUCCESS;
}
