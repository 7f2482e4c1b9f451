/* Saves what a session has to show. */
#ifndef SS_DOWNLOAD_H
#define SS_DOWNLOAD_H

#include "client/cli/command.h"

/* Refuses, before a long run, a --map whose name has no known format. */
ss_code ss_check_pictures(const ss_cli *cli);

/* Writes the files that --svg, --map and --log ask for. */
ss_code ss_save_pictures(ss_cli *cli, const char *id);

/* The same after a failed run, when they are needed most. Leaves the error as it is. */
void ss_salvage_pictures(ss_cli *cli, const char *id);

#endif
