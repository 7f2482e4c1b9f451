#include "client/cli/options.h"

#include <string.h>

#include "client/formats/input.h"
#include "proto/json/field.h"

/* clang-format off */
static const struct {
    const char *name;
    const char *argument; /* NULL: it takes none */
    unsigned group;
    const char *help;
    const char *setting;
} options[SS_OPT_COUNT] = {
    [SS_OPT_STRATEGY] = {"strategy", "NAME", SS_GROUP_SESSION,
        "auto (default), scansearch, greedy or frontier", "strategy"},
    [SS_OPT_SCAN_COST] = {"scan-cost", "LENGTH", SS_GROUP_TOUR_SETTINGS,
        "how far the robot could drive in a scan's time (1)", "scan_cost"},
    [SS_OPT_METRIC] = {"metric", "NAME", SS_GROUP_TOUR_SETTINGS,
        "l1 or l2 (l1; with a laser, l2)", "metric"},
    [SS_OPT_COVERAGE] = {"coverage", "NAME", SS_GROUP_TOUR_SETTINGS,
        "whole_edges or stitched (by sensor)", "coverage"},
    [SS_OPT_NO_RETURN_HOME] = {"no-return-home", NULL, SS_GROUP_TOUR_SETTINGS,
        "end at the last scan", NULL},
    [SS_OPT_MIN_EDGE] = {"min-edge", "LENGTH", SS_GROUP_SESSION,
        "no edge of the building is shorter", "min_edge"},
    [SS_OPT_MIN_CORRIDOR] = {"min-corridor", "LENGTH", SS_GROUP_SESSION,
        "no gap is narrower (--min-edge)", "min_corridor"},
    [SS_OPT_SENSOR] = {"sensor", "NAME", SS_GROUP_SESSION,
        "outline, or ranges for a laser", NULL},
    [SS_OPT_RANGE] = {"range", "LENGTH", SS_GROUP_SESSION,
        "the laser's range (12); implies --sensor ranges", NULL},
    [SS_OPT_FOV] = {"fov", "DEGREES", SS_GROUP_SESSION,
        "its field of view (360); implies --sensor ranges", NULL},
    [SS_OPT_RESOLUTION] = {"resolution", "LENGTH", SS_GROUP_SESSION,
        "the side of a cell in a laser's map (0.05)", "resolution"},
    [SS_OPT_MIN_GAP] = {"min-gap", "LENGTH", SS_GROUP_SESSION,
        "a laser leaves narrower openings unexplored", "min_gap"},
    [SS_OPT_MIN_OVERLAP] = {"min-overlap", "SHARE", SS_GROUP_SESSION,
        "of a scan's walls, to have been seen before", "min_overlap"},
    [SS_OPT_ROBOT_RADIUS] = {"robot-radius", "LENGTH", SS_GROUP_TOUR_SETTINGS,
        "clearance of paths (0; a simulated laser's, 0.2)", "robot_radius"},
    [SS_OPT_AREA] = {"area", "ZONE", SS_GROUP_TOUR_SETTINGS,
        "stay inside: a box X0,Y0,X1,Y1, or a plan file", NULL},
    [SS_OPT_KEEP_OUT] = {"keep-out", "ZONE", SS_GROUP_TOUR_SETTINGS,
        "stay outside; may be repeated", NULL},
    [SS_OPT_BUDGET] = {"budget", "COST", SS_GROUP_SESSION,
        "the most that one robot may spend", "budget"},
    [SS_OPT_LEASE] = {"lease", "SECONDS", SS_GROUP_SESSION,
        "until a silent robot's work goes to others", "lease"},
    [SS_OPT_NAME] = {"name", "NAME", SS_GROUP_SESSION,
        "the session's name, for people", "name"},
    [SS_OPT_START] = {"start", "X,Y", SS_GROUP_START,
        "where a robot starts; repeat it for several", NULL},
    [SS_OPT_ROBOT] = {"robot", "ID", SS_GROUP_ROBOT,
        "which robot of a fleet", NULL},
    [SS_OPT_ROBOTS] = {"robots", "N", SS_GROUP_FLEET,
        "robots r1 to rN, shared out among the starts", NULL},
    [SS_OPT_SEED] = {"seed", "N", SS_GROUP_RECIPE,
        "of a generated plan and of a laser's noise (1)", NULL},
    [SS_OPT_ASPECT] = {"aspect", "RATIO", SS_GROUP_RECIPE,
        "a generated plan's longest edge over its shortest", NULL},
    [SS_OPT_EDGES] = {"edges", "N", SS_GROUP_RECIPE,
        "it has about so many (60)", NULL},
    [SS_OPT_SHORTEST_EDGE] = {"shortest-edge", "LENGTH", SS_GROUP_RECIPE,
        "scale it to this shortest edge", NULL},
    [SS_OPT_HOLES] = {"holes", NULL, SS_GROUP_RECIPE,
        "give it loops and pillars (rooms and random)", NULL},
    [SS_OPT_START_ON] = {"start-on", "PLACE", SS_GROUP_RECIPE,
        "put its start on the floor, a wall or a corner", NULL},
    [SS_OPT_MIRROR] = {"mirror", NULL, SS_GROUP_RECIPE,
        "mirror it", NULL},
    [SS_OPT_ROTATE] = {"rotate", "DEGREES", SS_GROUP_RECIPE,
        "turn it; right angles are exact", NULL},
    [SS_OPT_DECLARE_EDGES] = {"declare-edges", NULL, SS_GROUP_SIMULATOR,
        "tell any strategy the true --min-edge", NULL},
    [SS_OPT_DROP_OUT] = {"drop-out", "ROBOT:SCANS", SS_GROUP_SIMULATOR,
        "it falls silent after so many scans, as r2:5", NULL},
    [SS_OPT_LEAVE] = {"leave", "ROBOT:SCANS", SS_GROUP_SIMULATOR,
        "it signs off after so many scans", NULL},
    [SS_OPT_BEAMS] = {"beams-per-degree", "N", SS_GROUP_SIMULATOR,
        "of the simulated laser (2)", NULL},
    [SS_OPT_NOISE] = {"noise", "LENGTH", SS_GROUP_SIMULATOR,
        "the standard deviation of its ranges (0.01)", NULL},
    [SS_OPT_LOST_BEAMS] = {"lost-beams", "SHARE", SS_GROUP_SIMULATOR,
        "of its beams, that say nothing (0.01)", NULL},
    [SS_OPT_STOP_ERROR] = {"stop-error", "LENGTH", SS_GROUP_SIMULATOR,
        "how far its robot may stop from a goal (0.02)", NULL},
    [SS_OPT_POSE_ERROR] = {"pose-error", "LENGTH", SS_GROUP_SIMULATOR,
        "how wrong a scan's position may be (0)", NULL},
    [SS_OPT_HEADING_ERROR] = {"heading-error", "DEGREES", SS_GROUP_SIMULATOR,
        "how wrong a scan's heading may be (0)", NULL},
    [SS_OPT_SEQ] = {"seq", "N", SS_GROUP_BLOCKED,
        "the step that failed", NULL},
    [SS_OPT_POSITION] = {"position", "X,Y", SS_GROUP_BLOCKED,
        "where the robot stands", NULL},
    [SS_OPT_AT] = {"at", "X,Y", SS_GROUP_BLOCKED,
        "what it could not pass", NULL},
    [SS_OPT_NEW_ID] = {"new-id", NULL, SS_GROUP_IMPORT,
        "make a copy under a new id", NULL},
    [SS_OPT_SESSION] = {"session", "ID", SS_GROUP_TOUR,
        "take the map of this finished session as the plan", NULL},
    [SS_OPT_SEEDS] = {"seeds", "N", SS_GROUP_BENCH,
        "plans from each family, from --seed on (1)", NULL},
    [SS_OPT_CSV] = {"csv", "FILE", SS_GROUP_BENCH,
        "write every run as CSV", NULL},
    [SS_OPT_PLOT] = {"svg", "FILE", SS_GROUP_BENCH | SS_GROUP_TOUR,
        "draw the result", NULL},
    [SS_OPT_PACE] = {"pace", "SECONDS", SS_GROUP_PICTURES,
        "pause after each scan, to watch it live", NULL},
    [SS_OPT_SVG] = {"svg", "FILE", SS_GROUP_PICTURES,
        "draw the final map and route", NULL},
    [SS_OPT_MAP] = {"map", "FILE", SS_GROUP_PICTURES,
        "save the final map: .geojson, .svg, .png, ROS .yaml", NULL},
    [SS_OPT_LOG] = {"log", "FILE", SS_GROUP_PICTURES,
        "save the session's log", NULL},
    [SS_OPT_FORMAT] = {"format", "NAME", SS_GROUP_MAP,
        "geojson, svg, png or ros (by the file's name)", NULL},
    [SS_OPT_OUTPUT] = {"output", "FILE", SS_GROUP_OUTPUT,
        "write there, not to standard output; also -o", NULL},
    [SS_OPT_JSON] = {"json", NULL, SS_GROUP_JSON,
        "print JSON, for scripts", NULL},
    [SS_OPT_URL] = {"url", "URL", SS_GROUP_DAEMON,
        "the daemon ($SCANSEARCH_URL)", NULL},
    [SS_OPT_TOKEN_FILE] = {"token-file", "FILE", SS_GROUP_DAEMON,
        "use the first token in it ($SCANSEARCH_TOKEN)", NULL},
    [SS_OPT_CA_FILE] = {"ca-file", "FILE", SS_GROUP_DAEMON,
        "certificates to trust ($SCANSEARCH_CA_FILE)", NULL},
    [SS_OPT_PATIENCE] = {"patience", "SECONDS", SS_GROUP_DAEMON,
        "how long to retry a lost or busy daemon (60)", NULL},
    [SS_OPT_HELP] = {"help", NULL, ~0U,
        "show this; also -h", NULL},
};
/* clang-format on */

void ss_options_print(FILE *out, unsigned groups) {
    for (size_t i = 0; i < SS_OPT_COUNT; i++) {
        if ((options[i].group & groups) != 0) {
            char form[64];
            (void)snprintf(form, sizeof form, "--%s %s", options[i].name,
                           options[i].argument != NULL ? options[i].argument : "");
            (void)fprintf(out, "  %-23s  %s\n", form, options[i].help);
        }
    }
}

void ss_options_list(FILE *out, unsigned groups) {
    for (size_t i = 0; i < SS_OPT_HELP; i++) {
        if ((options[i].group & groups) != 0) {
            (void)fprintf(out, " --%s,", options[i].name);
        }
    }
    (void)fputs(" --help.\n", out);
}

ss_code ss_options_forbid(const ss_arguments *arguments, ss_option first, ss_option last,
                          const char *purpose, ss_error *error) {
    for (ss_option option = first; option <= last; option++) {
        if (arguments->last[option] != NULL) {
            return ss_fail(error, SS_INVALID_REQUEST, NULL, "--%s is only for %s",
                           options[option].name, purpose);
        }
    }
    return SS_OK;
}

const char *ss_option_setting(ss_option option, bool *numeric) {
    *numeric = options[option].argument != NULL && strcmp(options[option].argument, "NAME") != 0;
    return options[option].setting;
}

static ss_code refuse_word(const char *command, const char *word, unsigned groups,
                           ss_error *error) {
    const char *names[SS_OPT_COUNT + 1] = {0};
    for (size_t i = 0, count = 0; i < SS_OPT_COUNT; i++) {
        if ((options[i].group & groups) != 0) {
            names[count++] = options[i].name;
        }
    }
    return ss_fail(error, SS_INVALID_REQUEST, NULL,
                   "%s is no option of %s. Did you mean --%s? See scansearch %s --help", word,
                   command, ss_nearest_name(word + strspn(word, "-"), names), command);
}

/* SS_OPT_COUNT if there is none. Abbreviations are not taken: a new option would break them. */
static ss_option find_option(const char *word, unsigned groups) {
    word = strcmp(word, "-h") == 0 ? "--help" : strcmp(word, "-o") == 0 ? "--output" : word;
    size_t length = strcspn(word + 2, "=");
    ss_option option = word[1] == '-' ? 0 : SS_OPT_COUNT;
    while (option < SS_OPT_COUNT &&
           ((options[option].group & groups) == 0 || strlen(options[option].name) != length ||
            strncmp(options[option].name, word + 2, length) != 0)) {
        option++;
    }
    return option;
}

ss_code ss_arguments_parse(int argc, char **argv, unsigned groups, ss_arguments *arguments,
                           ss_error *error) {
    arguments->operands = argv + 1;
    bool only_operands = false;
    for (int i = 1; i < argc; i++) {
        char *word = argv[i];
        if (only_operands || word[0] != '-' || word[1] == '\0') {
            arguments->operands[arguments->operand_count++] = word;
            continue;
        }
        if (strcmp(word, "--") == 0) {
            only_operands = true;
            continue;
        }
        ss_option option = find_option(word, groups);
        if (option == SS_OPT_COUNT) {
            return refuse_word(argv[0], word, groups, error);
        }
        const char *equals = strchr(word, '=');
        bool needs_value = options[option].argument != NULL;
        bool value_follows = i + 1 < argc && strncmp(argv[i + 1], "--", 2) != 0;
        if (needs_value ? equals == NULL && !value_follows : equals != NULL) {
            return ss_fail(error, SS_INVALID_REQUEST, NULL, "--%s takes %s value",
                           options[option].name, needs_value ? "a" : "no");
        }
        arguments->last[option] = equals != NULL ? equals + 1 : needs_value ? argv[++i] : "";
        SS_TRY(SS_PUSH(&arguments->all, (ss_given_option){option, arguments->last[option]}));
    }
    return SS_OK;
}

ss_code ss_option_refuse(ss_option option, const char *value, const char *expected,
                         ss_error *error) {
    return ss_fail(error, SS_INVALID_REQUEST, NULL, "--%s %s: it must be %s", options[option].name,
                   value, expected);
}

bool ss_parse_numbers(const char *text, double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if ((i > 0 && *text++ != ',') || !ss_take_number(&text, &numbers[i])) {
            return false;
        }
    }
    return *text == '\0';
}

static ss_code read_bounded(const char *text, ss_option option, double low, double high, bool whole,
                            double *number, ss_error *error) {
    if (text == NULL || (ss_parse_numbers(text, number, 1) && *number >= low && *number <= high &&
                         (!whole || *number == floor(*number)))) {
        return SS_OK;
    }
    char expected[96];
    (void)snprintf(expected, sizeof expected, "a %snumber from %g to %g", whole ? "whole " : "",
                   low, high);
    return ss_option_refuse(option, text, expected, error);
}

ss_code ss_option_number(const ss_arguments *arguments, ss_option option, double low, double high,
                         double *number, ss_error *error) {
    return read_bounded(arguments->last[option], option, low, high, false, number, error);
}

ss_code ss_option_count(const ss_arguments *arguments, ss_option option, size_t low, size_t high,
                        size_t *count, ss_error *error) {
    double number = (double)*count;
    SS_TRY(read_bounded(arguments->last[option], option, (double)low, (double)high, true, &number,
                        error));
    *count = (size_t)number;
    return SS_OK;
}

ss_code ss_parse_point(ss_option option, const char *text, ss_point *point, ss_error *error) {
    double xy[2];
    if (!ss_parse_numbers(text, xy, 2)) {
        return ss_option_refuse(option, text, "a point such as 1.5,2", error);
    }
    *point = (ss_point){xy[0], xy[1]};
    return SS_OK;
}

ss_code ss_option_points(const ss_arguments *arguments, ss_option option, ss_points *points,
                         ss_error *error) {
    for (size_t i = 0; i < arguments->all.count; i++) {
        ss_point point = {0, 0};
        if (arguments->all.items[i].option == option) {
            SS_TRY(ss_parse_point(option, arguments->all.items[i].value, &point, error));
            SS_TRY(SS_PUSH(points, point));
        }
    }
    return SS_OK;
}
