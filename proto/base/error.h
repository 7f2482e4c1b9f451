/* The one error type. A function returns a code, and explains it in an ss_error if it takes one. */
#ifndef SS_ERROR_H
#define SS_ERROR_H

typedef enum {
    SS_OK = 0,
    SS_NO_MEMORY,
    SS_INTERNAL,
    SS_INVALID_SETTING,    /* a setting's value, or a combination of settings */
    SS_INVALID_SCAN,       /* no region that is visible from its position */
    SS_CONTRADICTORY_SCAN, /* disagrees with earlier scans */
    SS_PREMISE_BROKEN,     /* the strategy is not defined for this building */
    SS_INVALID_PLAN,
    SS_LIMIT_EXCEEDED,
    SS_IO_FAILED,
    SS_UNREACHABLE, /* the client got no answer */
    SS_INTERRUPTED,
    SS_RULE_BROKEN, /* the simulator caught the service in a fault */
    SS_NOT_JSON,
    SS_BAD_REQUEST,     /* malformed as HTTP */
    SS_INVALID_REQUEST, /* JSON or a query that makes no sense */
    SS_INVALID_LOG,
    SS_UNAUTHORIZED,
    SS_FORBIDDEN,
    SS_NOT_FOUND,
    SS_METHOD_NOT_ALLOWED,
    SS_UNKNOWN_ROBOT,
    SS_DUPLICATE_ROBOT,
    SS_OUT_OF_ORDER, /* the report answers no pending step */
    SS_CONFLICT,     /* the step, key or id was used for something else */
    SS_TOO_LARGE,
    SS_TOO_MANY_SESSIONS,
    SS_BUSY,
    SS_STORE_UNAVAILABLE,
    SS_CODE_COUNT,
} ss_code;

typedef struct {
    ss_code code;
    char detail[512];  /* the cause and the cure, for people */
    char pointer[128]; /* JSON Pointer to the offending field, or empty */
} ss_error;

/* Fills `error`, which may be NULL, and returns `code`. `pointer` may be NULL. */
ss_code ss_fail(ss_error *error, ss_code code, const char *pointer, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* The code's stable name on the wire. */
const char *ss_code_name(ss_code code);

/* Returns from the caller on failure. SS_NO_MEMORY needs no explanation, so it may come without. */
#define SS_TRY(call)                                                                               \
    do {                                                                                           \
        ss_code ss_tried = (call);                                                                 \
        if (ss_tried != SS_OK) {                                                                   \
            return ss_tried;                                                                       \
        }                                                                                          \
    } while (0)

#endif
