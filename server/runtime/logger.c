#include "server/runtime/logger.h"

#include <limits.h>
#include <poll.h>
#include <unistd.h>

#include "server/runtime/clock.h"

#define MAX_BACKLOG ((size_t)4 << 20)

ss_buffer *ss_logger_begin(ss_logger *logger) {
    pthread_mutex_lock(&logger->lock);
    if (logger->collected.count > MAX_BACKLOG) {
        logger->dropped++;
        pthread_mutex_unlock(&logger->lock);
        return NULL;
    }
    ss_json_begin_object(&logger->collected, NULL);
    ss_json_put_time(&logger->collected, "time", ss_wall_time());
    return &logger->collected;
}

void ss_logger_end(ss_logger *logger) {
    ss_buffer_add(&logger->collected, "}\n");
    pthread_mutex_unlock(&logger->lock);
}

void ss_logger_message(ss_logger *logger, const char *message) {
    ss_buffer *line = ss_logger_begin(logger);
    if (line != NULL) {
        ss_json_put_string(line, "message", message);
        ss_logger_end(logger);
    }
}

size_t ss_logger_dropped(ss_logger *logger) {
    pthread_mutex_lock(&logger->lock);
    size_t dropped = logger->dropped;
    pthread_mutex_unlock(&logger->lock);
    return dropped;
}

/* A pipe that polls as writable takes PIPE_BUF bytes without blocking. */
static bool write_batch(ss_logger *logger) {
    struct pollfd output = {.fd = STDERR_FILENO, .events = POLLOUT};
    while (logger->written < logger->writing.count) {
        size_t left = logger->writing.count - logger->written;
        if (poll(&output, 1, 0) != 1) {
            return false;
        }
        ssize_t size = write(STDERR_FILENO, logger->writing.items + logger->written,
                             left < PIPE_BUF ? left : PIPE_BUF);
        logger->written += size > 0 ? (size_t)size : left;
    }
    return true;
}

void ss_logger_flush(ss_logger *logger) {
    if (write_batch(logger)) {
        ss_buffer_free(&logger->writing);
        logger->written = 0;
        pthread_mutex_lock(&logger->lock);
        logger->writing = logger->collected;
        logger->collected = (ss_buffer){0};
        pthread_mutex_unlock(&logger->lock);
        (void)write_batch(logger);
    }
}

void ss_logger_close(ss_logger *logger) {
    ss_logger_flush(logger);
    ss_buffer_free(&logger->writing);
    ss_buffer_free(&logger->collected);
}
