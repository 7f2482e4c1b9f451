/* The command line: one table of options, from which each command takes some groups. */
#ifndef SS_OPTIONS_H
#define SS_OPTIONS_H

#include <stdio.h>

#include "proto/geometry/point.h"

enum {
    SS_GROUP_DAEMON = 1 << 0,
    SS_GROUP_JSON = 1 << 1,
    SS_GROUP_OUTPUT = 1 << 2,
    SS_GROUP_TOUR_SETTINGS = 1 << 3, /* the settings that count in a known building too */
    SS_GROUP_SESSION = 1 << 4,
    SS_GROUP_START = 1 << 5,
    SS_GROUP_ROBOT = 1 << 6,
    SS_GROUP_FLEET = 1 << 7,
    SS_GROUP_RECIPE = 1 << 8,
    SS_GROUP_SIMULATOR = 1 << 9,
    SS_GROUP_PICTURES = 1 << 10,
    SS_GROUP_MAP = 1 << 11,
    SS_GROUP_BLOCKED = 1 << 12,
    SS_GROUP_TOUR = 1 << 13,
    SS_GROUP_BENCH = 1 << 14,
    SS_GROUP_IMPORT = 1 << 15,
};

typedef enum {
    SS_OPT_STRATEGY,
    SS_OPT_SCAN_COST,
    SS_OPT_METRIC,
    SS_OPT_COVERAGE,
    SS_OPT_NO_RETURN_HOME,
    SS_OPT_MIN_EDGE,
    SS_OPT_MIN_CORRIDOR,
    SS_OPT_SENSOR,
    SS_OPT_RANGE,
    SS_OPT_FOV,
    SS_OPT_RESOLUTION,
    SS_OPT_MIN_GAP,
    SS_OPT_MIN_OVERLAP,
    SS_OPT_ROBOT_RADIUS,
    SS_OPT_AREA,
    SS_OPT_KEEP_OUT,
    SS_OPT_BUDGET,
    SS_OPT_LEASE,
    SS_OPT_NAME,
    SS_OPT_START,
    SS_OPT_ROBOT,
    SS_OPT_ROBOTS,
    SS_OPT_SEED,
    SS_OPT_ASPECT,
    SS_OPT_EDGES,
    SS_OPT_SHORTEST_EDGE,
    SS_OPT_HOLES,
    SS_OPT_START_ON,
    SS_OPT_MIRROR,
    SS_OPT_ROTATE,
    SS_OPT_DECLARE_EDGES,
    SS_OPT_DROP_OUT,
    SS_OPT_LEAVE,
    SS_OPT_BEAMS,
    SS_OPT_NOISE,
    SS_OPT_LOST_BEAMS,
    SS_OPT_STOP_ERROR,
    SS_OPT_POSE_ERROR,
    SS_OPT_HEADING_ERROR,
    SS_OPT_SEQ,
    SS_OPT_POSITION,
    SS_OPT_AT,
    SS_OPT_NEW_ID,
    SS_OPT_SESSION,
    SS_OPT_SEEDS,
    SS_OPT_CSV,
    SS_OPT_PLOT,
    SS_OPT_PACE,
    SS_OPT_SVG,
    SS_OPT_MAP,
    SS_OPT_LOG,
    SS_OPT_FORMAT,
    SS_OPT_OUTPUT,
    SS_OPT_JSON,
    SS_OPT_URL,
    SS_OPT_TOKEN_FILE,
    SS_OPT_CA_FILE,
    SS_OPT_PATIENCE,
    SS_OPT_HELP,
    SS_OPT_COUNT,
} ss_option;

typedef struct {
    ss_option option;
    const char *value; /* empty for an option that takes none */
} ss_given_option;

typedef struct {
    const char *last[SS_OPT_COUNT]; /* each option's last value; NULL if it was not given */
    SS_ARRAY(ss_given_option) all;  /* for the options that may be repeated */
    char **operands;
    size_t operand_count;
} ss_arguments;

/* argv[0] is the command, and the operands are moved up behind it. Free `all` even after a failure.
 */
ss_code ss_arguments_parse(int argc, char **argv, unsigned groups, ss_arguments *arguments,
                           ss_error *error);

/* Lists the options that are in one of `groups`. */
void ss_options_print(FILE *out, unsigned groups);

/* The same as a sentence of names. */
void ss_options_list(FILE *out, unsigned groups);

/* Refuses the first given option from `first` to `last`, as being only for `purpose`. */
ss_code ss_options_forbid(const ss_arguments *arguments, ss_option first, ss_option last,
                          const char *purpose, ss_error *error);

/* The session setting that the option stands for, or NULL, and whether that is a number. */
const char *ss_option_setting(ss_option option, bool *numeric);

/* Fails with "--option value: " and what it must be instead. */
ss_code ss_option_refuse(ss_option option, const char *value, const char *expected,
                         ss_error *error);

/* These leave the result as it is if the option was not given. */
ss_code ss_option_number(const ss_arguments *arguments, ss_option option, double low, double high,
                         double *number, ss_error *error);
ss_code ss_option_count(const ss_arguments *arguments, ss_option option, size_t low, size_t high,
                        size_t *count, ss_error *error);

ss_code ss_parse_point(ss_option option, const char *text, ss_point *point, ss_error *error);

/* All the points given for the option, each as "x,y". */
ss_code ss_option_points(const ss_arguments *arguments, ss_option option, ss_points *points,
                         ss_error *error);

/* Whether the text is exactly `count` numbers between commas. */
bool ss_parse_numbers(const char *text, double *numbers, size_t count);

#endif
