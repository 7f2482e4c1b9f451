/* From options to a session's setup. */
#ifndef SS_SETUP_OPTIONS_H
#define SS_SETUP_OPTIONS_H

#include "client/cli/options.h"
#include "proto/json/setup.h"

/* Overrides what the options name, robots aside. */
ss_code ss_apply_setting_options(const ss_arguments *arguments, ss_setup *setup, ss_error *error);

/* Adds robots r1, r2 and so on, as --robots and --start say. Without --start they stand at
 * `start`, and if that is NULL, it is an error. */
ss_code ss_apply_robot_options(const ss_arguments *arguments, const ss_point *start,
                               ss_setup *setup, ss_error *error);

#endif
