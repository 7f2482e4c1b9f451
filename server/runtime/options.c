#include "server/runtime/options.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "proto/json/field.h"

typedef enum {
    SWITCH,
    TEXT,
    COUNT, /* may end in K, M or G, for powers of 1024 */
    SECONDS,
} flag_kind;

typedef struct {
    const char *name;
    const char *value_name;
    flag_kind kind;
    size_t offset;
    const char *fallback;
    const char *help;
} flag;

#define FIELD(name) offsetof(ss_options, name)

static const flag flags[] = {
    {"listen", "HOST:PORT", TEXT, FIELD(listen), "127.0.0.1:8080", "port 0 takes a free one"},
    {"store", "WHERE", TEXT, FIELD(store), NULL, "an SQLite file, memory, or postgresql://..."},
    {"token-file", "FILE", TEXT, FIELD(token_file), NULL, "bearer tokens; read again on SIGHUP"},
    {"allow-anonymous", "", SWITCH, FIELD(allow_anonymous), NULL,
     "listen beyond loopback without tokens"},
    {"allow-origin", "LIST", TEXT, FIELD(allow_origin), NULL,
     "web origins that may call the API (CORS)"},
    {"allow-host", "LIST", TEXT, FIELD(allow_host), NULL, "host names to answer to without tokens"},
    {"tls-cert", "FILE", TEXT, FIELD(tls_cert), NULL,
     "serve HTTPS with this PEM certificate chain"},
    {"tls-key", "FILE", TEXT, FIELD(tls_key), NULL, "its PEM private key"},
    {"workers", "N", COUNT, FIELD(workers), "16", "threads that plan and store"},
    {"max-body", "BYTES", COUNT, FIELD(max_body), "4M", "of one request"},
    {"max-log", "BYTES", COUNT, FIELD(max_log), "256M", "of one session's log, and of an import"},
    {"max-connections", "N", COUNT, FIELD(max_connections), "1000", "further ones wait"},
    {"max-queue", "N", COUNT, FIELD(max_queue), "1024", "requests that wait for a worker"},
    {"max-sessions", "N", COUNT, FIELD(max_sessions), "100000", "in the store"},
    {"max-scans", "N", COUNT, FIELD(max_scans), "200000", "and blocked reports, of one session"},
    {"max-cached", "N", COUNT, FIELD(max_cached), "256", "sessions kept in memory"},
    {"max-simulations", "N", COUNT, FIELD(max_simulations), "4", "that run in the daemon at once"},
    {"request-timeout", "SECONDS", SECONDS, FIELD(request_timeout), "30",
     "to receive a whole request"},
    {"idle-timeout", "SECONDS", SECONDS, FIELD(idle_timeout), "600",
     "between requests on a connection"},
    {"cache-timeout", "SECONDS", SECONDS, FIELD(cache_timeout), "900",
     "until an idle session leaves memory"},
    {"quiet", "", SWITCH, FIELD(quiet), NULL, "log only the requests that fail with 5xx"},
    {"version", "", SWITCH, FIELD(version), NULL, "print the version"},
    {"help", "", SWITCH, FIELD(help), NULL, "print this"},
};

static bool read_switch(const char *text, bool *value) {
    static const char *const words[] = {"0", "1", "false", "true", "no", "yes", "off", "on"};
    for (size_t i = 0; i < SS_COUNT_OF(words); i++) {
        if (strcasecmp(text, words[i]) == 0) {
            *value = i % 2 == 1;
            return true;
        }
    }
    return false;
}

static bool read_count(const char *text, size_t *count) {
    static const char units[] = "KMG";
    char *end = NULL;
    double number = strtod(text, &end);
    const char *unit = *end != '\0' ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit != NULL) {
        number = ldexp(number, 10 * (int)(unit - units + 1));
        end++;
    }
    bool valid = *end == '\0' && number >= 1 && number <= 0x1p30 && number == floor(number);
    *count = valid ? (size_t)number : 0;
    return valid;
}

static bool read_seconds(const char *text, double *seconds) {
    char *end = NULL;
    *seconds = strtod(text, &end);
    return *end == '\0' && *seconds > 0 && *seconds <= 1e6;
}

/* `source` is the flag or the variable, for the message. */
static ss_code set(ss_options *options, const flag *which, const char *text, const char *source,
                   ss_error *error) {
    static const char *const wanted[] = {
        [SWITCH] = "true or false",
        [COUNT] = "a whole number from 1 to 1G, such as 500, 64K or 4M",
        [SECONDS] = "a number of seconds above 0 and at most 1000000"};
    void *field = (char *)options + which->offset;
    if (which->kind == TEXT) {
        *(const char **)field = text;
        return SS_OK;
    }
    bool valid = which->kind == SWITCH  ? read_switch(text, field)
                 : which->kind == COUNT ? read_count(text, field)
                                        : read_seconds(text, field);
    return valid ? SS_OK
                 : ss_fail(error, SS_INVALID_SETTING, NULL, "%.*s must be %s, not \"%s\".",
                           (int)strcspn(source, "="), source, wanted[which->kind], text);
}

static ss_code set_from_environment(ss_options *options, const flag *which, ss_error *error) {
    char name[64];
    (void)snprintf(name, sizeof name, "SCANSEARCHD_%s", which->name);
    for (char *c = name; *c != '\0'; c++) {
        *c = (char)(*c == '-' ? '_' : toupper((unsigned char)*c));
    }
    /* SCANSEARCHD_VERSION is more likely to be somebody's build variable. */
    bool is_command = which->offset == FIELD(help) || which->offset == FIELD(version);
    const char *text = is_command ? NULL : getenv(name);
    text = text != NULL && text[0] != '\0' ? text : which->fallback;
    return text != NULL ? set(options, which, text, name, error) : SS_OK;
}

static const flag *find_flag(const char *argument, ss_error *error) {
    const char *names[SS_COUNT_OF(flags) + 1] = {0};
    char name[64];
    argument = strcmp(argument, "-h") == 0 ? "--help" : argument;
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(argument, "="), argument);
    for (size_t i = 0; i < SS_COUNT_OF(flags); i++) {
        if (strncmp(name, "--", 2) == 0 && strcmp(name + 2, flags[i].name) == 0) {
            return &flags[i];
        }
        names[i] = flags[i].name;
    }
    (void)ss_fail(error, SS_INVALID_SETTING, NULL,
                  "%s is no flag; the nearest is --%s. See --help.", name,
                  ss_nearest_name(name, names));
    return NULL;
}

ss_code ss_options_parse(int count, char *const *arguments, ss_options *options, ss_error *error) {
    *options = (ss_options){0};
    for (size_t i = 0; i < SS_COUNT_OF(flags); i++) {
        SS_TRY(set_from_environment(options, &flags[i], error));
    }
    for (int i = 1; i < count; i++) {
        const char *argument = arguments[i];
        const flag *which = find_flag(argument, error);
        if (which == NULL) {
            return SS_INVALID_SETTING;
        }
        const char *equals = strchr(argument, '=');
        if (equals == NULL && which->kind != SWITCH && i + 1 == count) {
            return ss_fail(error, SS_INVALID_SETTING, NULL, "%s needs a value: %s.", argument,
                           which->value_name);
        }
        const char *text = equals != NULL          ? equals + 1
                           : which->kind == SWITCH ? "1"
                                                   : arguments[++i];
        SS_TRY(set(options, which, text, argument, error));
    }
    if ((options->tls_cert == NULL) != (options->tls_key == NULL)) {
        return ss_fail(error, SS_INVALID_SETTING, NULL, "--tls-cert and --tls-key go together.");
    }
    return SS_OK;
}

void ss_options_print_help(FILE *stream) {
    (void)fputs("Usage: scansearchd [OPTION]...\n"
                "Tell robots where to scan next, over HTTP. GET /openapi.json is the reference.\n\n"
                "Options:\n",
                stream);
    for (size_t i = 0; i < SS_COUNT_OF(flags); i++) {
        const flag *each = &flags[i];
        (void)fprintf(stream, "  --%s %-*s %s", each->name, 24 - (int)strlen(each->name),
                      each->value_name, each->help);
        (void)fprintf(stream, each->fallback != NULL ? " (%s)\n" : "\n", each->fallback);
    }
    (void)fputs("\nThe default store is $XDG_STATE_HOME/scansearch/sessions.db, else under "
                "~/.local/state.\n"
                "The environment can set each option: SCANSEARCHD_MAX_BODY=8M is --max-body 8M.\n\n"
                "Examples:\n"
                "  scansearchd --store memory\n"
                "  scansearchd --listen 0.0.0.0:8080 --token-file tokens.txt\n",
                stream);
}
