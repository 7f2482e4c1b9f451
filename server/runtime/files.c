#include "server/runtime/files.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#define MAX_FILE_SIZE ((size_t)1 << 20)

ss_code ss_read_small_file(const char *path, const char *what, ss_buffer *contents,
                           ss_error *error) {
    FILE *file = fopen(path, "rb");
    int failure = file == NULL ? errno : 0;
    for (size_t size = 1; failure == 0 && size > 0 && !contents->failed;) {
        char block[4096];
        size = fread(block, 1, sizeof block, file);
        failure = ferror(file) ? errno : contents->count + size > MAX_FILE_SIZE ? EFBIG : 0;
        ss_buffer_append(contents, block, size);
    }
    if (file != NULL) {
        (void)fclose(file);
    }
    return failure == 0 ? ss_buffer_status(contents)
                        : ss_fail(error, SS_IO_FAILED, NULL, "Cannot read the %s %s: %s.", what,
                                  path, strerror(failure));
}

ss_code ss_default_store_path(ss_buffer *path, ss_error *error) {
    const char *state = getenv("XDG_STATE_HOME");
    const char *home = getenv("HOME");
    if (state != NULL && state[0] == '/') {
        ss_buffer_add(path, state);
    } else if (home != NULL && home[0] == '/') {
        ss_buffer_format(path, "%s/.local/state", home);
    } else {
        return ss_fail(error, SS_INVALID_SETTING, NULL,
                       "Neither XDG_STATE_HOME nor HOME is set. Name a file with --store.");
    }
    ss_buffer_add(path, "/scansearch/sessions.db");
    SS_TRY(ss_buffer_status(path));
    for (char *slash = path->items; (slash = strchr(slash + 1, '/')) != NULL; *slash = '/') {
        *slash = '\0';
        if (mkdir(path->items, 0700) != 0 && errno != EEXIST) {
            return ss_fail(error, SS_IO_FAILED, NULL,
                           "Cannot create %s: %s. Name a file with --store.", path->items,
                           strerror(errno));
        }
    }
    return SS_OK;
}
