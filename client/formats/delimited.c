#include "client/formats/delimited.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

#define SEPARATORS ";|\t,"

static char *trimmed(char *text) {
    const char *blanks = " \t\"'()[]";
    text += strspn(text, blanks);
    for (size_t end = strlen(text); end > 0 && strchr(blanks, text[end - 1]) != NULL;) {
        text[--end] = '\0';
    }
    return text;
}

/* The quote that closes a field which opens with one at `at`, or else `at`: 12" is no such field.
 */
static char *past_quotes(const char *row, char *at) {
    if (*at != '"' || (at > row && strchr(SEPARATORS " ", at[-1]) == NULL)) {
        return at;
    }
    char *quote = strchr(at + 1, '"');
    while (quote != NULL && quote[1] == '"') {
        quote = strchr(quote + 2, '"');
    }
    return quote != NULL && strchr(SEPARATORS " \n", quote[1]) != NULL ? quote : at;
}

/* The first `mark` outside quotes from `at` on, or the end. */
static char *find_mark(const char *row, char *at, char mark) {
    while (*at != '\0' && *at != mark) {
        at = past_quotes(row, at) + 1;
    }
    return at;
}

/* In "1,5 2,5" the blank separates, and the commas are decimal. */
static bool is_numbers_between_blanks(const char *line) {
    if (line[strspn(line, "0123456789+-.,eE ")] != '\0') {
        return false;
    }
    for (; *line != '\0'; line++) {
        if (isdigit((unsigned char)line[0]) && line[1] == ' ') {
            char next = line[1 + strspn(line + 1, " ")];
            if (isdigit((unsigned char)next) || next == '-' || next == '+') {
                return true;
            }
        }
    }
    return false;
}

static char separator_of(char *line, char usual) {
    if (usual != '\0' && usual != ' ' && *find_mark(line, line, usual) != '\0') {
        return usual;
    }
    const char *mark = is_numbers_between_blanks(line) ? "" : SEPARATORS;
    while (*mark != '\0' && *find_mark(line, line, *mark) == '\0') {
        mark++;
    }
    return (char)(*mark != '\0' ? *mark : ' ');
}

ss_row ss_take_row(char **rest, char usual) {
    char *line = *rest, *end = find_mark(line, line, '\n');
    *rest = end + (*end != '\0');
    *end = '\0';
    ss_row row = {.separator = separator_of(line, usual), .lines = 1};
    for (const char *at = line; at < end; at++) {
        row.lines += *at == '\n';
    }
    for (int taken = 0; line <= end && taken < SS_MAX_FIELDS;) {
        char *stop = find_mark(line, line, row.separator);
        *stop = '\0';
        char *field = trimmed(line);
        line = stop + 1;
        if (*field != '\0' || row.separator != ' ') {
            row.fields[taken++] = field;
        }
        row.count = *field != '\0' ? taken : row.count;
    }
    return row;
}
