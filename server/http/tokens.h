/* Bearer tokens. No message ever quotes one. */
#ifndef SS_TOKENS_H
#define SS_TOKENS_H

#include <pthread.h>

#include "proto/base/array.h"

#define SS_TOKEN_SIZE 512

typedef enum {
    SS_RIGHTS_NONE = 0,
    SS_RIGHTS_READ = 1,
    SS_RIGHTS_FULL = 3,
} ss_rights;

typedef struct {
    char text[SS_TOKEN_SIZE]; /* padded with NULs */
    ss_rights rights;
} ss_token;

typedef SS_ARRAY(ss_token) ss_token_list;

/* Starts as {.lock = PTHREAD_MUTEX_INITIALIZER}. */
typedef struct {
    pthread_mutex_t lock;
    ss_token_list list;
} ss_tokens;

/* One token a line, optionally followed by `read-only`; # begins a comment line. A failure leaves
 * the tokens as they were. */
ss_code ss_tokens_load(ss_tokens *tokens, const char *path, size_t *count, ss_error *error);

/* Takes the same time wherever the text differs from the tokens. */
ss_rights ss_tokens_check(ss_tokens *tokens, const char *text);

void ss_tokens_free(ss_tokens *tokens);

#endif
