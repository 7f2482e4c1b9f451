/* The daemon's log: JSON Lines on standard error. Lines are collected and written in batches, so
 * that no request waits for a terminal or for a pipe that nobody reads. */
#ifndef SS_LOGGER_H
#define SS_LOGGER_H

#include <pthread.h>

#include "proto/json/write.h"

/* Starts as {.lock = PTHREAD_MUTEX_INITIALIZER}. */
typedef struct {
    pthread_mutex_t lock;
    ss_buffer collected;
    size_t dropped;    /* lines that found the backlog full */
    ss_buffer writing; /* this and `written` belong to the thread that flushes */
    size_t written;
} ss_logger;

/* Begins a line's object with the time. Add members, then call ss_logger_end; other threads wait
 * meanwhile. Returns NULL, and needs no end, if the backlog is full. */
ss_buffer *ss_logger_begin(ss_logger *logger);
void ss_logger_end(ss_logger *logger);

void ss_logger_message(ss_logger *logger, const char *message);

size_t ss_logger_dropped(ss_logger *logger);

/* Writes as much as standard error takes without blocking. */
void ss_logger_flush(ss_logger *logger);

/* Flushes for the last time. */
void ss_logger_close(ss_logger *logger);

#endif
