/* Sends recorded sessions to a port on loopback, as cheaply as it can.
 * Usage: load PORT CLIENTS SESSIONS FILE...
 * A file has a session's settings on its first line, and a scan on each other. Prints the number of
 * scans that were answered. */
#include <arpa/inet.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "client/formats/input.h"

#define MAX_CLIENTS 256
#define MAX_FILES 256
#define MAX_FILE_SIZE ((size_t)64 << 20)
#define MAX_REPLY 262144

typedef struct {
    struct sockaddr_in address;
    ss_buffer files[MAX_FILES];
    size_t file_count, sessions;
    atomic_size_t begun, answered;
} campaign;

static void require(bool condition, const char *complaint) {
    if (!condition) {
        (void)fprintf(stderr, "load: %.1000s\n", complaint);
        _exit(EXIT_FAILURE);
    }
}

static void post(int link, const char *path, const char *body, char *reply) {
    ss_buffer request = {0};
    int size = (int)strcspn(body, "\n");
    ss_buffer_format(&request, "POST %s HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: %d\r\n\r\n",
                     path, size);
    ss_buffer_append(&request, body, (size_t)size);
    require(!request.failed && write(link, request.items, request.count) == (ssize_t)request.count,
            "cannot send");
    ss_buffer_free(&request);
    for (size_t got = 0, wanted = SIZE_MAX; got < wanted;) {
        ssize_t more = read(link, reply + got, MAX_REPLY - 1 - got);
        require(more > 0, "the reply broke off");
        got += (size_t)more;
        reply[got] = '\0';
        const char *length = strstr(reply, "Content-Length:");
        const char *end = strstr(reply, "\r\n\r\n");
        if (length != NULL && end != NULL) {
            wanted = (size_t)(end - reply) + 4 + strtoul(strchr(length, ':') + 1, NULL, 10);
        }
    }
    require(strncmp(reply, "HTTP/1.1 2", 10) == 0, reply);
}

static void *play(void *context) {
    campaign *self = context;
    char reply[MAX_REPLY];
    int link = socket(AF_INET, SOCK_STREAM, 0);
    require(link >= 0 && !connect(link, (struct sockaddr *)&self->address, sizeof self->address),
            "cannot connect");
    for (size_t number; (number = self->begun++) < self->sessions;) {
        const char *line = self->files[number % self->file_count].items;
        char session[64];
        char scans[80];
        post(link, "/v1/sessions", line, reply);
        const char *location = strstr(reply, "Location:");
        require(location != NULL && sscanf(location, "Location: %63s", session) == 1, reply);
        (void)snprintf(scans, sizeof scans, "%s/scans", session);
        while ((line = strchr(line, '\n')) != NULL && *++line != '\0') {
            post(link, scans, line, reply);
            self->answered++;
        }
    }
    close(link);
    return NULL;
}

int main(int count, char **arguments) {
    static campaign self;
    pthread_t threads[MAX_CLIENTS];
    require(count > 4 && count - 4 <= MAX_FILES, "usage: load PORT CLIENTS SESSIONS FILE...");
    self.address = (struct sockaddr_in){.sin_family = AF_INET,
                                        .sin_port = htons(strtoul(arguments[1], NULL, 10)),
                                        .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    size_t clients = strtoul(arguments[2], NULL, 10);
    self.sessions = strtoul(arguments[3], NULL, 10);
    require(clients <= MAX_CLIENTS, "too many clients");
    for (int i = 4; i < count; i++) {
        ss_buffer *file = &self.files[self.file_count++];
        require(ss_file_read(arguments[i], MAX_FILE_SIZE, file, NULL) == SS_OK, arguments[i]);
    }
    for (size_t i = 0; i < clients; i++) {
        require(pthread_create(&threads[i], NULL, play, &self) == 0, "cannot start a thread");
    }
    for (size_t i = 0; i < clients; i++) {
        pthread_join(threads[i], NULL);
    }
    printf("%zu\n", (size_t)self.answered);
    return EXIT_SUCCESS;
}
