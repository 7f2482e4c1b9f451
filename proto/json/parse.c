#include "proto/json/parse.h"

#include <string.h>

#include "proto/json/buffer.h"
#include "proto/json/memory.h"

typedef struct {
    size_t values, depth;
    bool has_bare_words;
} survey;

/* The index of the quote that ends the string opening at `start`, or `size`. */
static size_t string_end(const char *text, size_t size, size_t start) {
    size_t i = start + 1;
    while (i < size && text[i] != '"') {
        i += text[i] == '\\' ? 2 : 1;
    }
    return i < size ? i : size;
}

static survey survey_text(const char *text, size_t size) {
    survey found = {.values = 1};
    size_t depth = 0;
    for (size_t i = 0; i < size; i++) {
        switch (text[i]) {
        case '"':
            i = string_end(text, size, i);
            break;
        case '[':
        case '{':
            found.values++;
            found.depth = ++depth > found.depth ? depth : found.depth;
            break;
        case ']':
        case '}':
            depth -= depth > 0;
            break;
        case ',':
            found.values++;
            break;
        case 'N':
        case 'I':
            found.has_bare_words = true;
            break;
        default:
            break;
        }
    }
    return found;
}

/* Copies the token at `start`, quoting it if it is a bare word. Returns its length. */
static size_t copy_token(ss_buffer *out, const char *text, size_t size, size_t start) {
    static const char *const words[][2] = {
        {"NaN", "\"nan\""}, {"Infinity", "\"inf\""}, {"-Infinity", "\"-inf\""}};
    for (size_t i = 0; i < SS_COUNT_OF(words); i++) {
        size_t length = strlen(words[i][0]);
        if (length <= size - start && memcmp(text + start, words[i][0], length) == 0) {
            ss_buffer_add(out, words[i][1]);
            return length;
        }
    }
    size_t last = text[start] == '"' ? string_end(text, size, start) : start;
    size_t length = (last < size ? last + 1 : size) - start;
    ss_buffer_append(out, text + start, length);
    return length;
}

static ss_code load(const char *text, size_t size, json_t **document, ss_error *error) {
    json_error_t problem;
    ss_json_memory_begin();
    *document = json_loadb(
        text, size, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL | JSON_DECODE_ANY, &problem);
    if (!ss_json_memory_end()) {
        json_decref(*document);
        *document = NULL;
        return SS_NO_MEMORY;
    }
    if (*document == NULL) {
        bool encoding = json_error_code(&problem) == json_error_invalid_utf8;
        return ss_fail(error, SS_NOT_JSON, NULL, "Not JSON at line %d, column %d: %s.%s",
                       problem.line, problem.column, problem.text,
                       encoding ? " Send it as UTF-8." : "");
    }
    return SS_OK;
}

static ss_code load_quoted(const char *text, size_t size, json_t **document, ss_error *error) {
    ss_buffer quoted = {0};
    for (size_t i = 0; i < size;) {
        i += copy_token(&quoted, text, size, i);
    }
    ss_code code = quoted.failed ? SS_NO_MEMORY : load(quoted.items, quoted.count, document, error);
    ss_buffer_free(&quoted);
    return code;
}

ss_code ss_json_parse(const char *text, size_t size, size_t max_values, json_t **document,
                      ss_error *error) {
    *document = NULL;
    if (size >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0) {
        text += 3;
        size -= 3;
    }
    if (size == 0) {
        return ss_fail(error, SS_NOT_JSON, NULL, "There is no text where JSON was expected.");
    }
    if (memchr(text, '\0', size < 4 ? size : 4) != NULL) {
        return ss_fail(error, SS_NOT_JSON, NULL,
                       "This is UTF-16 or binary data. Send JSON as UTF-8.");
    }
    survey found = survey_text(text, size);
    if (found.depth > SS_MAX_JSON_DEPTH) {
        return ss_fail(error, SS_TOO_LARGE, NULL, "The JSON is nested %zu deep; the limit is %d.",
                       found.depth, SS_MAX_JSON_DEPTH);
    }
    if (found.values > max_values) {
        return ss_fail(error, SS_TOO_LARGE, NULL, "The JSON holds %zu values; the limit is %zu.",
                       found.values, max_values);
    }
    return (found.has_bare_words ? load_quoted : load)(text, size, document, error);
}
