#include "proto/json/report.h"

#include <strings.h>

#include "proto/geometry/tolerance.h"

#define MAX_ANGLE 1e6 /* odometry may count its turns */

static ss_code read_common(const ss_field *field, const char *const *keys, ss_report *report) {
    SS_TRY(ss_field_object(*field, keys));
    ss_field robot = ss_field_member(field, "robot");
    if (ss_field_given(robot)) {
        SS_TRY(ss_robot_id_read(robot, report->robot));
    }
    SS_TRY(ss_field_count(ss_field_member(field, "seq"), &report->seq));
    return ss_field_point(ss_field_member(field, "position"), &report->scan.position);
}

static ss_code read_outline(const ss_field *field, ss_scan *scan) {
    SS_TRY(
        ss_field_points(ss_field_member(field, "outline"), SS_MAX_OUTLINE_POINTS, &scan->outline));
    ss_field open = ss_field_member(field, "open");
    if (open.value == NULL) {
        return ss_field_refuse(open, "is missing; list the edges that are not walls, or send []");
    }
    size_t count = 0;
    SS_TRY(ss_field_array(open, SS_MAX_OUTLINE_POINTS, &count));
    for (size_t i = 0; i < count; i++) {
        size_t edge = 0;
        SS_TRY(ss_field_count(ss_field_element(&open, i), &edge));
        if (edge >= scan->outline.count) {
            return ss_field_refuse(ss_field_element(&open, i),
                                   "is %zu, but the outline has %zu edges, counted from 0", edge,
                                   scan->outline.count);
        }
        SS_TRY(SS_PUSH(&scan->open, (int)edge));
    }
    return SS_OK;
}

static ss_code read_range(ss_field field, double *range) {
    static const struct {
        const char *word;
        double range;
    } words[] = {{"inf", INFINITY}, {"+inf", INFINITY}, {"infinity", INFINITY},
                 {"nan", NAN},      {"-inf", NAN},      {"-infinity", NAN}};
    *range = NAN;
    if (json_is_number(field.value)) {
        return ss_field_number(field, -INFINITY, INFINITY, range);
    }
    const char *word = json_string_value(field.value);
    for (size_t i = 0; word != NULL && i < SS_COUNT_OF(words); i++) {
        if (strcasecmp(word, words[i].word) == 0) {
            *range = words[i].range;
            return SS_OK;
        }
    }
    return json_is_null(field.value)
               ? SS_OK
               : ss_field_refuse(field, "must be a number, null, \"inf\", \"-inf\" or \"nan\"");
}

static ss_code read_laser(ss_field field, ss_laser *laser) {
    SS_TRY(ss_field_object(field, NULL));
    SS_TRY(ss_field_number(ss_field_member(&field, "angle_min"), -4 * SS_PI, 4 * SS_PI,
                           &laser->angle_min));
    SS_TRY(ss_field_number(ss_field_member(&field, "angle_increment"), -2 * SS_PI, 2 * SS_PI,
                           &laser->angle_increment));
    ss_field range_min = ss_field_member(&field, "range_min");
    if (ss_field_given(range_min)) {
        SS_TRY(ss_field_number(range_min, 0, SS_MAX_COORDINATE, &laser->range_min));
    }
    SS_TRY(ss_field_number(ss_field_member(&field, "range_max"), laser->range_min,
                           SS_MAX_COORDINATE, &laser->range_max));
    ss_field ranges = ss_field_member(&field, "ranges");
    size_t count = 0;
    SS_TRY(ss_field_array(ranges, SS_MAX_BEAMS, &count));
    SS_TRY(SS_ASSIGN(&laser->ranges, NULL, count));
    for (size_t i = 0; i < count; i++) {
        SS_TRY(read_range(ss_field_element(&ranges, i), &laser->ranges.items[i]));
    }
    return SS_OK;
}

ss_code ss_scan_report_read(ss_field field, ss_report *report) {
    static const char *const keys[] = {"robot", "seq",     "position", "outline",
                                       "open",  "heading", "laser",    NULL};
    ss_field laser = ss_field_member(&field, "laser");
    *report = (ss_report){.kind = ss_field_given(laser) ? SS_REPORT_RANGES : SS_REPORT_OUTLINE};
    field.code = laser.code = SS_INVALID_SCAN;
    SS_TRY(read_common(&field, keys, report));
    if (report->kind == SS_REPORT_OUTLINE) {
        return read_outline(&field, &report->scan);
    }
    if (ss_field_given(ss_field_member(&field, "outline"))) {
        return ss_field_refuse(laser, "cannot be given with `outline`; send one of them");
    }
    SS_TRY(ss_field_number(ss_field_member(&field, "heading"), -MAX_ANGLE, MAX_ANGLE,
                           &report->scan.heading));
    return read_laser(laser, &report->scan.laser);
}

ss_code ss_blocked_report_read(ss_field field, ss_report *report) {
    static const char *const keys[] = {"robot", "seq", "position", "at", NULL};
    *report = (ss_report){.kind = SS_REPORT_BLOCKED};
    SS_TRY(read_common(&field, keys, report));
    return ss_field_point(ss_field_member(&field, "at"), &report->at);
}

static void write_laser(ss_buffer *out, const ss_laser *laser) {
    ss_json_begin_object(out, "laser");
    ss_json_put_number(out, "angle_min", laser->angle_min);
    ss_json_put_number(out, "angle_increment", laser->angle_increment);
    ss_json_put_number(out, "range_min", laser->range_min);
    ss_json_put_number(out, "range_max", laser->range_max);
    ss_json_begin_array(out, "ranges");
    for (size_t i = 0; i < laser->ranges.count; i++) {
        if (laser->ranges.items[i] == INFINITY) {
            ss_json_put_string(out, NULL, "inf");
        } else {
            ss_json_put_number(out, NULL, laser->ranges.items[i]);
        }
    }
    ss_json_end_array(out);
    ss_json_end_object(out);
}

void ss_report_write(ss_buffer *out, const char *key, const ss_report *report) {
    const ss_scan *scan = &report->scan;
    ss_json_begin_object(out, key);
    if (report->robot[0] != '\0') {
        ss_json_put_string(out, "robot", report->robot);
    }
    ss_json_put_count(out, "seq", report->seq);
    ss_json_put_point(out, "position", scan->position);
    if (report->kind == SS_REPORT_BLOCKED) {
        ss_json_put_point(out, "at", report->at);
    } else if (report->kind == SS_REPORT_RANGES) {
        ss_json_put_number(out, "heading", scan->heading);
        write_laser(out, &scan->laser);
    } else {
        ss_json_put_points(out, "outline", &scan->outline);
        ss_json_begin_array(out, "open");
        for (size_t i = 0; i < scan->open.count; i++) {
            ss_json_put_number(out, NULL, scan->open.items[i]);
        }
        ss_json_end_array(out);
    }
    ss_json_end_object(out);
}

void ss_report_free(ss_report *report) {
    ss_scan_free(&report->scan);
}
