/* Deadlines on connections. libmicrohttpd's own timeout measures only idleness, which a client that
 * sends a byte now and then never shows. */
#ifndef SS_SOCKETS_H
#define SS_SOCKETS_H

#include <pthread.h>
#include <stdatomic.h>
#include <stddef.h>

#define SS_MAX_LINGERING 32

typedef struct ss_socket {
    int descriptor;
    _Atomic double deadline; /* steady time; may be set at any moment */
    struct ss_socket *previous, *next;
} ss_socket;

/* Starts as {.lock = PTHREAD_MUTEX_INITIALIZER}. */
typedef struct {
    pthread_mutex_t lock;
    ss_socket *first;
    atomic_size_t count;
    struct {
        int descriptor;
        double deadline;
    } lingering[SS_MAX_LINGERING];
    size_t lingering_count;
} ss_sockets;

void ss_sockets_add(ss_sockets *sockets, ss_socket *socket);

/* Before its descriptor is closed. */
void ss_sockets_remove(ss_sockets *sockets, ss_socket *socket);

/* Goes on discarding the socket's input for a few seconds after it is closed. A client that was
 * refused while still sending would else get a reset in place of the reason. */
void ss_sockets_linger(ss_sockets *sockets, const ss_socket *socket, double now);

/* Cuts the connections whose deadline has passed. */
void ss_sockets_tick(ss_sockets *sockets, double now);

#endif
