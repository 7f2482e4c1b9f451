#include "client/cli/link.h"

#include <string.h>
#include <time.h>

#include "client/formats/input.h"

#define DEFAULT_URL "http://127.0.0.1:8080"

enum {
    MAX_ANSWER_BYTES = 1 << 30,
    CONNECT_SECONDS = 10,
    SILENCE_SECONDS = 120, /* far above the slowest step, and the pause between heartbeats */
};

typedef struct {
    const ss_link *link;
    ss_buffer *body;
} download;

static size_t receive(char *bytes, size_t one, size_t size, void *context) {
    (void)one;
    const download *into = context;
    ss_sink sink = into->link->sink;
    long status = 0;
    if (sink.take != NULL &&
        curl_easy_getinfo(into->link->curl, CURLINFO_RESPONSE_CODE, &status) == CURLE_OK &&
        status < 300) {
        return sink.take(sink.context, bytes, size) ? size : 0;
    }
    ss_buffer_append(into->body, bytes, size);
    return ss_buffer_status(into->body) == SS_OK && into->body->count < MAX_ANSWER_BYTES ? size : 0;
}

static bool add_header(struct curl_slist **headers, const char *header) {
    struct curl_slist *longer = curl_slist_append(*headers, header);
    *headers = longer != NULL ? longer : *headers;
    return longer != NULL;
}

static bool list_headers(const ss_link *link, const ss_http_request *request,
                         struct curl_slist **headers) {
    char key[32 + SS_KEY_SIZE];
    (void)snprintf(key, sizeof key, "Idempotency-Key: %s",
                   request->idempotency_key != NULL ? request->idempotency_key : "");
    return add_header(headers, "Content-Type: application/json") &&
           (link->authorization.count == 0 || add_header(headers, link->authorization.items)) &&
           (request->idempotency_key == NULL || add_header(headers, key));
}

static bool configure(const ss_link *link, const ss_http_request *request, const char *url,
                      struct curl_slist *headers, download *into) {
    CURL *curl = link->curl;
    const ss_buffer *body = request->body;
    curl_easy_reset(curl);
    bool failed = curl_easy_setopt(curl, CURLOPT_URL, url) ||
                  curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, request->method) ||
                  curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers) ||
                  curl_easy_setopt(curl, CURLOPT_USERAGENT, "scansearch/" PACKAGE_VERSION) ||
                  curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, receive) ||
                  curl_easy_setopt(curl, CURLOPT_WRITEDATA, into) ||
                  curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS) ||
                  curl_easy_setopt(curl, CURLOPT_TCP_KEEPALIVE, 1L) ||
                  curl_easy_setopt(curl, CURLOPT_SSLVERSION, (long)CURL_SSLVERSION_TLSv1_2);
    if (link->sink.take == NULL) {
        failed = failed || curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 1L) ||
                 curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, (long)SILENCE_SECONDS);
    }
    if (strcmp(request->method, "POST") == 0) {
        curl_off_t size = body != NULL ? (curl_off_t)body->count : 0;
        failed = failed || curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE, size) ||
                 curl_easy_setopt(curl, CURLOPT_POSTFIELDS, size > 0 ? body->items : "");
    }
    if (strstr(url, "://127.0.0.1:") != NULL || strstr(url, "://localhost:") != NULL) {
        failed = failed || curl_easy_setopt(curl, CURLOPT_NOPROXY, "127.0.0.1,localhost");
    }
    return !failed && (!link->ca_file || !curl_easy_setopt(curl, CURLOPT_CAINFO, link->ca_file));
}

static bool is_passing(CURLcode result) {
    return result == CURLE_COULDNT_CONNECT || result == CURLE_COULDNT_RESOLVE_HOST ||
           result == CURLE_OPERATION_TIMEDOUT || result == CURLE_SEND_ERROR ||
           result == CURLE_RECV_ERROR || result == CURLE_GOT_NOTHING ||
           result == CURLE_PARTIAL_FILE || result == CURLE_SSL_CONNECT_ERROR ||
           result == CURLE_HTTP2 || result == CURLE_HTTP2_STREAM;
}

static const char *cure_for(CURLcode result) {
    switch (result) {
    case CURLE_PEER_FAILED_VERIFICATION:
        return "; trust it with --ca-file";
    case CURLE_SSL_CACERT_BADFILE:
        return "; name a readable --ca-file, or install the system's certificates";
    case CURLE_COULDNT_CONNECT:
        return "; is scansearchd running there?";
    default:
        return "";
    }
}

static ss_code explain(ss_link *link, CURLcode result, ss_error *error) {
    if (!is_passing(result) || !link->may_retry) {
        link->transport.patience = 0;
    }
    const char *cure = link->is_private ? "" : cure_for(result);
    return ss_fail(error, SS_UNREACHABLE, NULL, "%s: %s%s", link->url.items,
                   curl_easy_strerror(result), cure);
}

static ss_code exchange(ss_link *link, ss_http_response *response, ss_error *error) {
    CURLcode result = curl_easy_perform(link->curl);
    long status = 0;
    curl_off_t retry_after = 0;
    (void)curl_easy_getinfo(link->curl, CURLINFO_RESPONSE_CODE, &status);
    (void)curl_easy_getinfo(link->curl, CURLINFO_RETRY_AFTER, &retry_after);
    response->status = (unsigned)status;
    response->retry_after = (double)retry_after;
    ss_code code = result == CURLE_OK ? SS_OK : explain(link, result, error);
    link->may_retry |= code == SS_OK && !link->is_private;
    bool retrying = link->transport.patience > 0 &&
                    (code != SS_OK || ss_http_asks_for_patience(response->status));
    if (retrying && !link->retrying) {
        (void)fprintf(stderr, "scansearch: the daemon is %s; retrying for up to %g s\n",
                      code == SS_OK ? "unavailable" : "lost", link->transport.patience);
    }
    link->retrying = retrying;
    return code;
}

static ss_code connect_once(ss_link *link, ss_error *error) {
    if (link->url.count == 0) {
        SS_TRY(ss_private_daemon_start(&link->daemon, error));
        ss_buffer_add(&link->url, link->daemon.url);
    }
    link->curl = link->curl != NULL ? link->curl : curl_easy_init();
    return link->curl != NULL ? ss_buffer_status(&link->url) : SS_NO_MEMORY;
}

static ss_code send_request(void *context, const ss_http_request *request,
                            ss_http_response *response, ss_error *error) {
    ss_link *link = context;
    ss_code code = connect_once(link, error);
    if (code != SS_OK) {
        link->transport.patience = 0;
        return code;
    }
    ss_buffer url = {0};
    struct curl_slist *headers = NULL;
    download into = {link, response->body};
    ss_buffer_format(&url, "%s%s", link->url.items, request->path);
    code = ss_buffer_status(&url) == SS_OK && list_headers(link, request, &headers) &&
                   configure(link, request, url.items, headers, &into)
               ? exchange(link, response, error)
               : SS_NO_MEMORY;
    curl_slist_free_all(headers);
    ss_buffer_free(&url);
    return code;
}

static bool sleep_for(void *context, double seconds) {
    (void)context;
    struct timespec span = {(time_t)seconds, (long)(fmod(seconds, 1) * 1e9)};
    return nanosleep(&span, NULL) == 0;
}

static const char *option_or_variable(const ss_arguments *arguments, ss_option option,
                                      const char *variable) {
    const char *value =
        arguments->last[option] != NULL ? arguments->last[option] : getenv(variable);
    return value != NULL && *value != '\0' ? value : NULL;
}

/* Takes the first word that is not in a comment, so a daemon's token file serves as well. */
static ss_code use_token(ss_link *link, const char *text, ss_error *error) {
    const char *blanks = " \t\r\n";
    for (text += strspn(text, blanks); *text == '#'; text += strspn(text, blanks)) {
        text += strcspn(text, "\n");
    }
    size_t length = strcspn(text, blanks);
    if (length == 0) {
        return ss_fail(error, SS_INVALID_REQUEST, NULL, "the token is empty");
    }
    ss_buffer_format(&link->authorization, "Authorization: Bearer %.*s", (int)length, text);
    return ss_buffer_status(&link->authorization);
}

static ss_code find_token(ss_link *link, const ss_arguments *arguments, ss_error *error) {
    const char *path = arguments->last[SS_OPT_TOKEN_FILE], *token = getenv("SCANSEARCH_TOKEN");
    if (path == NULL) {
        return token != NULL && *token != '\0' ? use_token(link, token, error) : SS_OK;
    }
    ss_buffer text = {0};
    ss_code code = ss_file_read_text(path, 1 << 20, &text, error);
    if (code == SS_OK) {
        code = ss_error_within(error, use_token(link, text.items, error), path);
    }
    ss_buffer_free(&text);
    return code;
}

ss_code ss_link_open(ss_link *link, const ss_arguments *arguments, bool may_be_private,
                     ss_error *error) {
    link->transport = (ss_transport){send_request, sleep_for, link, 60};
    SS_TRY(ss_option_number(arguments, SS_OPT_PATIENCE, 0, 1e6, &link->transport.patience, error));
    const char *url = option_or_variable(arguments, SS_OPT_URL, "SCANSEARCH_URL");
    link->is_private = url == NULL && may_be_private;
    if (link->is_private) {
        return SS_OK;
    }
    url = url != NULL ? url : DEFAULT_URL;
    bool has_scheme = strstr(url, "://") != NULL;
    if (has_scheme && strncmp(url, "http://", 7) != 0 && strncmp(url, "https://", 8) != 0) {
        return ss_option_refuse(SS_OPT_URL, url, "an http:// or https:// address", error);
    }
    int length = (int)strlen(url) - (url[strlen(url) - 1] == '/');
    ss_buffer_format(&link->url, "%s%.*s", has_scheme ? "" : "http://", length, url);
    SS_TRY(ss_buffer_status(&link->url));
    link->may_retry = arguments->last[SS_OPT_PATIENCE] != NULL;
    link->ca_file = option_or_variable(arguments, SS_OPT_CA_FILE, "SCANSEARCH_CA_FILE");
    return find_token(link, arguments, error);
}

void ss_link_close(ss_link *link) {
    curl_easy_cleanup(link->curl);
    ss_private_daemon_stop(&link->daemon);
    ss_buffer_free(&link->url);
    ss_buffer_free(&link->authorization);
}
