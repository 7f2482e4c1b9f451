#include "server/http/listener.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <string.h>
#include <sys/socket.h>

const char *ss_split_authority(const char *authority, char host[SS_HOST_SIZE]) {
    bool bracketed = authority[0] == '[';
    const char *start = authority + bracketed;
    size_t length = strcspn(start, bracketed ? "]" : ":");
    if (length >= SS_HOST_SIZE || (bracketed && start[length] != ']')) {
        return NULL;
    }
    memcpy(host, start, length);
    host[length] = '\0';
    const char *rest = start + length + bracketed;
    const char *port = rest + (*rest == ':');
    bool valid = (*rest == '\0' || *rest == ':') && port[strspn(port, "0123456789")] == '\0';
    return valid ? port : NULL;
}

static bool is_loopback(const struct addrinfo *address) {
    if (address->ai_family == AF_INET6) {
        return IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)address->ai_addr)->sin6_addr);
    }
    return ntohl(((const struct sockaddr_in *)address->ai_addr)->sin_addr.s_addr) >> 24 == 127;
}

static ss_code bind_to(const ss_options *options, const struct addrinfo *address, const char *host,
                       ss_listener *listener, ss_error *error) {
    if (!is_loopback(address) && options->token_file == NULL && !options->allow_anonymous) {
        return ss_fail(error, SS_INVALID_SETTING, NULL,
                       "%s is not a loopback address, and without tokens anybody who reaches it "
                       "could drive the robots. Give --token-file, or --allow-anonymous.",
                       host);
    }
    const int yes = 1;
    struct sockaddr_storage bound;
    socklen_t size = sizeof bound;
    char port[8];
    listener->socket = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener->socket < 0 ||
        setsockopt(listener->socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) != 0 ||
        bind(listener->socket, address->ai_addr, address->ai_addrlen) != 0 ||
        listen(listener->socket, SOMAXCONN) != 0 ||
        getsockname(listener->socket, (struct sockaddr *)&bound, &size) != 0 ||
        getnameinfo((struct sockaddr *)&bound, size, NULL, 0, port, sizeof port, NI_NUMERICSERV)) {
        return ss_fail(error, SS_IO_FAILED, NULL,
                       "Cannot listen on %s: %s. Choose another address with --listen.",
                       options->listen, strerror(errno));
    }
    (void)snprintf(listener->url, sizeof listener->url,
                   strchr(host, ':') != NULL ? "%s://[%s]:%s" : "%s://%s:%s",
                   options->tls_cert != NULL ? "https" : "http", host, port);
    return SS_OK;
}

ss_code ss_listener_open(const ss_options *options, ss_listener *listener, ss_error *error) {
    char host[SS_HOST_SIZE];
    const char *port = ss_split_authority(options->listen, host);
    if (port == NULL || port[0] == '\0' || host[0] == '\0' || strtol(port, NULL, 10) > UINT16_MAX) {
        return ss_fail(
            error, SS_INVALID_SETTING, NULL,
            "--listen takes HOST:PORT, such as 127.0.0.1:8080 or [::1]:8080, not \"%s\".",
            options->listen);
    }
    struct addrinfo *found = NULL;
    int failure = getaddrinfo(host, port, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found);
    if (failure != 0) {
        return ss_fail(error, SS_IO_FAILED, NULL, "Cannot listen on %s: %s.", options->listen,
                       gai_strerror(failure));
    }
    /* Of a name with both kinds of address, more clients reach the IPv4 one. */
    const struct addrinfo *chosen = found;
    while (chosen->ai_family != AF_INET && chosen->ai_next != NULL) {
        chosen = chosen->ai_next;
    }
    ss_code code = bind_to(options, chosen, host, listener, error);
    freeaddrinfo(found);
    return code;
}
