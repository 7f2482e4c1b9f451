#include "client/formats/carmen.h"

#include <string.h>

#include "client/formats/input.h"

/* What a FLASER line leaves to PARAM lines. */
typedef struct {
    double fov, range_max;
} scanner;

/* Moves past `word` if the text begins with it. */
static bool take_word(const char **cursor, const char *word) {
    const char *at = *cursor + strspn(*cursor, " \t");
    size_t length = strlen(word);
    if (strncmp(at, word, length) != 0 || (at[length] != ' ' && at[length] != '\t')) {
        return false;
    }
    *cursor = at + length;
    return true;
}

static bool take_numbers(const char **cursor, double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!ss_take_number(cursor, &values[i])) {
            return false;
        }
    }
    return true;
}

/* A count, and that many readings. */
static ss_code take_readings(const char **cursor, ss_doubles *readings) {
    double count = 0;
    if (!ss_take_number(cursor, &count) || count < 0 || count > SS_MAX_BEAMS) {
        return SS_INVALID_LOG;
    }
    SS_TRY(SS_ASSIGN(readings, NULL, (size_t)count));
    return take_numbers(cursor, readings->items, readings->count) ? SS_OK : SS_INVALID_LOG;
}

static ss_code take_pose(const char **cursor, ss_scan *scan) {
    double pose[3];
    ss_doubles *ranges = &scan->laser.ranges;
    if (!take_numbers(cursor, pose, 3) || ranges->count < 2) {
        return SS_INVALID_LOG;
    }
    scan->position = (ss_point){pose[0], pose[1]};
    scan->heading = pose[2];
    for (size_t i = 0; i < ranges->count; i++) {
        bool says_nothing = ranges->items[i] <= 0 || ranges->items[i] >= scan->laser.range_max;
        ranges->items[i] = says_nothing ? NAN : ranges->items[i];
    }
    return SS_OK;
}

/* 181 beams span the field of view; 180 stop one short of it. */
static ss_code read_flaser(const char *cursor, scanner front, ss_scan *scan) {
    SS_TRY(take_readings(&cursor, &scan->laser.ranges));
    size_t gaps = scan->laser.ranges.count - scan->laser.ranges.count % 2;
    scan->laser.angle_min = -front.fov / 2;
    scan->laser.angle_increment = front.fov / ss_max(1, (double)gaps);
    scan->laser.range_max = front.range_max;
    return take_pose(&cursor, scan);
}

static ss_code read_robot_laser(const char *cursor, ss_scan *scan) {
    double
        head[7]; /* type, first angle, field of view, increment, range, accuracy, remission mode */
    if (!take_numbers(&cursor, head, SS_COUNT_OF(head))) {
        return SS_INVALID_LOG;
    }
    scan->laser.angle_min = head[1];
    scan->laser.angle_increment = head[3];
    scan->laser.range_max = head[4] - head[5];
    SS_TRY(take_readings(&cursor, &scan->laser.ranges));
    ss_doubles remissions = {0};
    ss_code code = take_readings(&cursor, &remissions);
    SS_FREE(&remissions);
    return code == SS_OK ? take_pose(&cursor, scan) : code;
}

static void read_parameter(const char *cursor, scanner *front) {
    double value = 0;
    if (take_word(&cursor, "laser_front_laser_fov") && ss_take_number(&cursor, &value)) {
        front->fov = value > 7 ? value * SS_PI / 180 : value; /* releases differ in the unit */
    } else if (take_word(&cursor, "robot_front_laser_max") && ss_take_number(&cursor, &value)) {
        front->range_max = value;
    }
}

ss_code ss_carmen_parse(char *text, ss_scans *scans, ss_error *error) {
    bool old_style = strncmp(text, "FLASER", 6) == 0 || strstr(text, "\nFLASER") != NULL;
    scanner front = {.fov = SS_PI, .range_max = 80};
    size_t number = 0;
    for (const char *line = ss_take_line(&text); line != NULL; line = ss_take_line(&text)) {
        number++;
        if (take_word(&line, "PARAM")) {
            read_parameter(line, &front);
        } else if (take_word(&line, old_style ? "FLASER" : "ROBOTLASER1")) {
            SS_TRY(SS_PUSH(scans, (ss_scan){.heading = 0}));
            ss_scan *scan = &scans->items[scans->count - 1];
            ss_code code =
                old_style ? read_flaser(line, front, scan) : read_robot_laser(line, scan);
            if (code == SS_INVALID_LOG) {
                return ss_fail(error, code, NULL,
                               "line %zu: a laser line needs a count from 2 to %d, that many "
                               "ranges, and a pose",
                               number, SS_MAX_BEAMS);
            }
            SS_TRY(code);
        }
    }
    return scans->count > 0 ? SS_OK
                            : ss_fail(error, SS_INVALID_LOG, NULL,
                                      "neither a session's log nor a CARMEN log with FLASER or "
                                      "ROBOTLASER1 lines");
}

void ss_scans_free(ss_scans *scans) {
    for (size_t i = 0; i < scans->count; i++) {
        ss_scan_free(&scans->items[i]);
    }
    SS_FREE(scans);
}
