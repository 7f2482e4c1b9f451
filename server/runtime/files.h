/* The files that the daemon reads at its start. */
#ifndef SS_FILES_H
#define SS_FILES_H

#include "proto/json/buffer.h"

/* At most 1 MiB. `what` names the file in a message. `contents` ends in a NUL even if empty. */
ss_code ss_read_small_file(const char *path, const char *what, ss_buffer *contents,
                           ss_error *error);

/* The SQLite file in the XDG state folder. Creates the folders on the way. */
ss_code ss_default_store_path(ss_buffer *path, ss_error *error);

#endif
