#include "server/http/tokens.h"

#include <string.h>
#include <strings.h>

#include "server/runtime/files.h"

#define BLANKS " \t"

static ss_code parse_line(char *line, size_t number, ss_token_list *list, ss_error *error) {
    char *rest = NULL;
    const char *text = strtok_r(line, BLANKS, &rest);
    if (text == NULL || text[0] == '#') {
        return SS_OK;
    }
    const char *mark = strtok_r(NULL, BLANKS, &rest);
    if (mark != NULL && (strcasecmp(mark, "read-only") != 0 || strtok_r(NULL, BLANKS, &rest))) {
        return ss_fail(error, SS_INVALID_SETTING, NULL,
                       "Line %zu of the token file: only `read-only` may follow a token.", number);
    }
    size_t length = strlen(text);
    if (length >= SS_TOKEN_SIZE) {
        return ss_fail(error, SS_INVALID_SETTING, NULL,
                       "Line %zu of the token file: a token has at most %d bytes.", number,
                       SS_TOKEN_SIZE - 1);
    }
    ss_token token = {.rights = mark != NULL ? SS_RIGHTS_READ : SS_RIGHTS_FULL};
    memcpy(token.text, text, length);
    return SS_PUSH(list, token);
}

static ss_code parse(const ss_buffer *file, ss_token_list *list, ss_error *error) {
    if (strlen(file->items) != file->count) {
        return ss_fail(error, SS_INVALID_SETTING, NULL,
                       "The token file is UTF-16 or binary. Save it as UTF-8.");
    }
    char *line = file->items + (strncmp(file->items, "\xef\xbb\xbf", 3) == 0 ? 3 : 0);
    for (size_t number = 1; *line != '\0'; number++) {
        char *end = line + strcspn(line, "\r\n");
        char *next = end + (strncmp(end, "\r\n", 2) == 0 ? 2 : *end != '\0');
        *end = '\0';
        SS_TRY(parse_line(line, number, list, error));
        line = next;
    }
    return SS_OK;
}

ss_code ss_tokens_load(ss_tokens *tokens, const char *path, size_t *count, ss_error *error) {
    ss_buffer file = {0};
    ss_token_list list = {0};
    ss_code code = ss_read_small_file(path, "token file", &file, error);
    if (code == SS_OK && (code = parse(&file, &list, error)) == SS_OK) {
        *count = list.count;
        pthread_mutex_lock(&tokens->lock);
        ss_token_list old = tokens->list;
        tokens->list = list;
        list = old;
        pthread_mutex_unlock(&tokens->lock);
    }
    SS_FREE(&list);
    ss_buffer_free(&file);
    return code;
}

ss_rights ss_tokens_check(ss_tokens *tokens, const char *text) {
    char padded[SS_TOKEN_SIZE] = {0};
    size_t length = strlen(text);
    if (length >= sizeof padded) {
        return SS_RIGHTS_NONE;
    }
    memcpy(padded, text, length + 1);
    unsigned rights = SS_RIGHTS_NONE;
    pthread_mutex_lock(&tokens->lock);
    for (size_t i = 0; i < tokens->list.count; i++) {
        const ss_token *token = &tokens->list.items[i];
        unsigned char difference = 0;
        for (size_t j = 0; j < sizeof padded; j++) {
            difference |= (unsigned char)(padded[j] ^ token->text[j]);
        }
        /* All ones if nothing differs, else zero, without a branch. */
        rights |= ((difference - 1U) >> 8) & (unsigned)token->rights;
    }
    pthread_mutex_unlock(&tokens->lock);
    return (ss_rights)rights;
}

void ss_tokens_free(ss_tokens *tokens) {
    SS_FREE(&tokens->list);
}
