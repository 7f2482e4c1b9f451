#include "server/http/access.h"

#include <arpa/inet.h>
#include <string.h>
#include <strings.h>

#include "server/http/listener.h"

/* `list` may be NULL. A star stands for anything; a slash at an item's end is ignored. */
static bool is_listed(const char *list, const char *name) {
    for (size_t length = 0; list != NULL && *list != '\0'; list += length) {
        list += strspn(list, ", ");
        length = strcspn(list, ", ");
        size_t compared = length - (length > 0 && list[length - 1] == '/');
        if ((length == 1 && *list == '*') ||
            (compared > 0 && compared == strlen(name) && strncasecmp(list, name, compared) == 0)) {
            return true;
        }
    }
    return false;
}

/* A stranger's page can point a name of its own at this machine, but not an address. */
static bool is_own_host(const ss_options *options, const char *authority) {
    char host[SS_HOST_SIZE];
    char listening[SS_HOST_SIZE];
    struct in6_addr address;
    if (ss_split_authority(authority, host) == NULL) {
        return false;
    }
    return inet_pton(AF_INET, host, &address) == 1 || inet_pton(AF_INET6, host, &address) == 1 ||
           strcasecmp(host, "localhost") == 0 || is_listed(options->allow_host, host) ||
           is_listed(options->allow_host, authority) ||
           (ss_split_authority(options->listen, listening) && strcasecmp(host, listening) == 0);
}

ss_code ss_check_browser(ss_request *request) {
    const ss_options *options = request->service->options;
    const char *host = ss_request_header(request, MHD_HTTP_HEADER_HOST);
    if (options->token_file == NULL && host != NULL && !is_own_host(options, host)) {
        return ss_fail(&request->error, SS_FORBIDDEN, NULL,
                       "Without tokens the daemon does not answer to the name \"%.100s\". Use its "
                       "address, or start it with --allow-host or --token-file.",
                       host);
    }
    const char *origin = ss_request_header(request, MHD_HTTP_HEADER_ORIGIN);
    if (origin == NULL) {
        return SS_OK;
    }
    if (is_listed(options->allow_origin, origin)) {
        request->allowed_origin = origin;
        return SS_OK;
    }
    const char *scheme_end = strstr(origin, "://");
    if (scheme_end != NULL && host != NULL && strcasecmp(scheme_end + 3, host) == 0) {
        return SS_OK;
    }
    return ss_fail(&request->error, SS_FORBIDDEN, NULL,
                   "Pages from \"%.100s\" may not call this daemon. List the origin in "
                   "--allow-origin.",
                   origin);
}

ss_code ss_check_token(ss_request *request, ss_error *error) {
    static const char scheme[] = "Bearer ";
    if (request->service->options->token_file == NULL) {
        return SS_OK;
    }
    const char *header = ss_request_header(request, MHD_HTTP_HEADER_AUTHORIZATION);
    if (header == NULL || strncasecmp(header, scheme, strlen(scheme)) != 0) {
        return ss_fail(error, SS_UNAUTHORIZED, NULL,
                       "This daemon needs a token. Send the header `Authorization: Bearer TOKEN`.");
    }
    const char *token = header + strlen(scheme);
    ss_rights rights = ss_tokens_check(&request->service->tokens, token + strspn(token, " "));
    if (rights == SS_RIGHTS_NONE) {
        return ss_fail(error, SS_UNAUTHORIZED, NULL,
                       "The token is not in the daemon's token file. Ask its operator for one.");
    }
    if (rights != SS_RIGHTS_FULL && !request->only_reads) {
        return ss_fail(error, SS_FORBIDDEN, NULL,
                       "This token is read-only. Use a full token to change anything.");
    }
    return SS_OK;
}
