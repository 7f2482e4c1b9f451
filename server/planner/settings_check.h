/* Refuses settings that make no sense, whatever the strategy. */
#ifndef SS_SETTINGS_CHECK_H
#define SS_SETTINGS_CHECK_H

#include "proto/model/settings.h"

ss_code ss_check_settings(const ss_settings *settings, ss_error *error);

/* A robot must start where it may drive. */
ss_code ss_check_start(const ss_settings *settings, ss_point start, ss_error *error);

#endif
