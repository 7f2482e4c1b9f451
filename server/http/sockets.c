#include "server/http/sockets.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdbool.h>
#include <sys/socket.h>
#include <unistd.h>

#define LINGER_SECONDS 5
#define MAX_READS_PER_TICK 256

void ss_sockets_add(ss_sockets *sockets, ss_socket *socket) {
    pthread_mutex_lock(&sockets->lock);
    socket->previous = NULL;
    socket->next = sockets->first;
    if (sockets->first != NULL) {
        sockets->first->previous = socket;
    }
    sockets->first = socket;
    sockets->count++;
    pthread_mutex_unlock(&sockets->lock);
}

void ss_sockets_remove(ss_sockets *sockets, ss_socket *socket) {
    pthread_mutex_lock(&sockets->lock);
    *(socket->previous != NULL ? &socket->previous->next : &sockets->first) = socket->next;
    if (socket->next != NULL) {
        socket->next->previous = socket->previous;
    }
    sockets->count--;
    pthread_mutex_unlock(&sockets->lock);
}

void ss_sockets_linger(ss_sockets *sockets, const ss_socket *socket, double now) {
    pthread_mutex_lock(&sockets->lock);
    size_t count = sockets->lingering_count;
    int copy = count < SS_MAX_LINGERING ? fcntl(socket->descriptor, F_DUPFD_CLOEXEC, 0) : -1;
    if (copy >= 0) {
        sockets->lingering[count].descriptor = copy;
        sockets->lingering[count].deadline = now + LINGER_SECONDS;
        sockets->lingering_count++;
    }
    pthread_mutex_unlock(&sockets->lock);
}

/* False once the other side has hung up. */
static bool discard_input(int descriptor) {
    char block[65536];
    for (int reads = 0; reads < MAX_READS_PER_TICK; reads++) {
        ssize_t size = recv(descriptor, block, sizeof block, MSG_DONTWAIT | MSG_TRUNC);
        if (size <= 0) {
            return size < 0 && errno == EAGAIN;
        }
    }
    return true;
}

void ss_sockets_tick(ss_sockets *sockets, double now) {
    pthread_mutex_lock(&sockets->lock);
    for (ss_socket *socket = sockets->first; socket != NULL; socket = socket->next) {
        if (socket->deadline < now) {
            socket->deadline = INFINITY;
            (void)shutdown(socket->descriptor, SHUT_RDWR);
        }
    }
    for (size_t i = sockets->lingering_count; i-- > 0;) {
        int descriptor = sockets->lingering[i].descriptor;
        if (sockets->lingering[i].deadline < now || !discard_input(descriptor)) {
            close(descriptor);
            sockets->lingering[i] = sockets->lingering[--sockets->lingering_count];
        }
    }
    pthread_mutex_unlock(&sockets->lock);
}
