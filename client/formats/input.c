#include "client/formats/input.h"

#include <errno.h>
#include <iconv.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

ss_code ss_error_within(ss_error *error, ss_code code, const char *context) {
    if (code == SS_OK || code == SS_NO_MEMORY || error == NULL) {
        return code;
    }
    ss_error cause = *error;
    return ss_fail(error, code, cause.pointer, "%s: %s", context, cause.detail);
}

static ss_code read_stream(FILE *file, size_t limit, ss_buffer *bytes, ss_error *error) {
    char block[1 << 14];
    size_t size;
    do {
        size = fread(block, 1, sizeof block, file);
        if (ferror(file)) {
            return ss_fail(error, SS_IO_FAILED, NULL, "%s", strerror(errno));
        }
        if (bytes->count + size > limit) {
            return ss_fail(error, SS_LIMIT_EXCEEDED, NULL, "larger than the limit of %zu MiB",
                           limit >> 20);
        }
        ss_buffer_append(bytes, block, size);
    } while (size == sizeof block);
    return ss_buffer_status(bytes);
}

ss_code ss_file_read(const char *path, size_t limit, ss_buffer *bytes, ss_error *error) {
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (file == NULL) {
        return ss_fail(error, SS_IO_FAILED, NULL, "%s: %s", path, strerror(errno));
    }
    ss_code code = read_stream(file, limit, bytes, error);
    if (file != stdin) {
        (void)fclose(file);
    }
    return ss_error_within(error, code, path);
}

/* Without a mark, wide text shows in the zero bytes of its first character. */
static const char *encoding_of(const unsigned char *bytes, size_t size) {
    if (size >= 4 && bytes[0] == 0 && bytes[1] == 0) {
        return "UTF-32BE";
    }
    if (size >= 4 && bytes[2] == 0 && bytes[3] == 0) {
        return "UTF-32LE";
    }
    if (size >= 2 && (bytes[0] == 0 || (bytes[0] == 0xfe && bytes[1] == 0xff))) {
        return "UTF-16BE";
    }
    if (size >= 2 && (bytes[1] == 0 || (bytes[0] == 0xff && bytes[1] == 0xfe))) {
        return "UTF-16LE";
    }
    return "UTF-8";
}

/* `out` has room for twice the size, which is the most that UTF-8 takes. */
static bool convert(const char *encoding, const char *bytes, size_t size, ss_buffer *out) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return false;
    }
    char *from = (char *)bytes, *to = out->items;
    size_t room = 2 * size;
    bool done = iconv(converter, &from, &size, &to, &room) != (size_t)-1;
    (void)iconv_close(converter);
    out->count = (size_t)(to - out->items);
    *to = '\0';
    return done;
}

static ss_code append_plain(const char *text, ss_buffer *plain) {
    static const char *const spellings[][2] = {
        {"\r\n", "\n"},    {"\r", "\n"},          {"\x1a", ""},          {"\xef\xbb\xbf", ""},
        {"\xc2\xa0", " "}, {"\xe2\x80\xaf", " "}, {"\xe2\x88\x92", "-"}, {"\xe2\x80\x8b", ""},
    };
    for (;;) {
        size_t run = strcspn(text, "\r\x1a\xef\xc2\xe2"), kind = 0;
        ss_buffer_append(plain, text, run);
        text += run;
        if (*text == '\0') {
            return ss_buffer_status(plain);
        }
        while (kind < SS_COUNT_OF(spellings) &&
               strncmp(text, spellings[kind][0], strlen(spellings[kind][0])) != 0) {
            kind++;
        }
        if (text[0] == '\xc2' && (unsigned char)text[1] < 0xa0) {
            ss_buffer_add(plain, "?"); /* in Latin-1 a control code, so a letter of another page */
            text += 2;
        } else if (kind == SS_COUNT_OF(spellings)) {
            ss_buffer_append(plain, text++, 1);
        } else {
            ss_buffer_append(plain, spellings[kind][1], strlen(spellings[kind][1]));
            text += strlen(spellings[kind][0]);
        }
    }
}

ss_code ss_decode_text(const char *bytes, size_t size, ss_buffer *text, ss_error *error) {
    ss_buffer unicode = {0};
    SS_TRY(SS_RESERVE(&unicode, 2 * size + 1));
    const char *encoding = encoding_of((const unsigned char *)bytes, size);
    bool readable = convert(encoding, bytes, size, &unicode) ||
                    (strcmp(encoding, "UTF-8") == 0 && convert("LATIN1", bytes, size, &unicode));
    ss_code code = readable && strlen(unicode.items) == unicode.count
                       ? append_plain(unicode.items, text)
                       : ss_fail(error, SS_INVALID_PLAN, NULL,
                                 "this is not text: unpack it, or export it as text in UTF-8");
    ss_buffer_free(&unicode);
    return code;
}

ss_code ss_file_read_text(const char *path, size_t limit, ss_buffer *text, ss_error *error) {
    ss_buffer bytes = {0};
    ss_code code = ss_file_read(path, limit, &bytes, error);
    if (code == SS_OK) {
        code = ss_error_within(error, ss_decode_text(bytes.items, bytes.count, text, error), path);
    }
    ss_buffer_free(&bytes);
    return code;
}

char *ss_take_line(char **rest) {
    return *rest == NULL || **rest == '\0' ? NULL : strsep(rest, "\n");
}

bool ss_take_number(const char **cursor, double *value) {
    const char *begin = *cursor + strspn(*cursor, " \t\n");
    char *end = NULL;
    *value = strtod(begin, &end);
    if (end == begin || !isfinite(*value) || memchr(begin, 'x', (size_t)(end - begin)) != NULL ||
        memchr(begin, 'X', (size_t)(end - begin)) != NULL) {
        return false;
    }
    *cursor = end;
    return true;
}

size_t ss_line_of(const char *text, const char *place) {
    size_t line = 1;
    for (; text < place; text++) {
        line += *text == '\n';
    }
    return line;
}
