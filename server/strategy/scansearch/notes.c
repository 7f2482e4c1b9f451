#include "server/strategy/scansearch/notes.h"

#include <limits.h>

enum {
    MEMO_TAG = -2001,
    COUNT_FIELDS = 9,
    POINT_FIELDS = 8,
    MEMO_SIZE = COUNT_FIELDS + 2 * POINT_FIELDS,
};

ss_code ss_notes_write(const ss_notes *notes, ss_doubles *memo) {
    const ss_round *round = &notes->round;
    double fields[MEMO_SIZE] = {MEMO_TAG,       notes->wall,  notes->whole_walls,
                                notes->idle,    round->name,  round->via,
                                round->outcome, round->phase, notes->scans};
    const ss_point points[POINT_FIELDS] = {
        round->extension.corner, round->first_leg.a,     round->first_leg.b,    round->last_leg.a,
        round->last_leg.b,       round->extension.along, round->extension.west, notes->goal};
    for (size_t i = 0; i < POINT_FIELDS; i++) {
        fields[COUNT_FIELDS + 2 * i] = points[i].x;
        fields[COUNT_FIELDS + 2 * i + 1] = points[i].y;
    }
    return SS_ASSIGN(memo, fields, MEMO_SIZE);
}

/* Clears `valid` unless the value lies in [0, limit). */
static int read_count(double value, int limit, bool *valid) {
    *valid = *valid && value >= 0 && value < limit;
    return *valid ? (int)value : 0;
}

static ss_point read_point(const double *fields, size_t index) {
    return (ss_point){fields[COUNT_FIELDS + 2 * index], fields[COUNT_FIELDS + 2 * index + 1]};
}

static bool is_well_formed(const ss_round *round, ss_box building) {
    ss_extension extension = round->extension;
    ss_segment first = round->first_leg, last = round->last_leg;
    /* A planned leg may reach into the unknown. */
    ss_box reach = ss_box_grown(building, 2 * ss_box_extent(building));
    return ss_same(extension.west, ss_axis_of(extension.west)) &&
           ss_same(extension.along, ss_axis_of(extension.along)) &&
           ss_dot(extension.along, extension.west) == 0 && ss_box_holds(reach, extension.corner) &&
           ss_box_holds(reach, first.a) && ss_box_holds(reach, first.b) &&
           ss_box_holds(reach, last.a) && ss_box_holds(reach, last.b);
}

ss_notes ss_notes_read(const ss_doubles *memo, ss_box building) {
    const ss_notes fresh = {.wall = -1};
    if (memo->count != MEMO_SIZE || memo->items[0] != MEMO_TAG) {
        return fresh;
    }
    const double *fields = memo->items;
    bool valid = true;
    ss_notes notes = {0};
    notes.wall = read_count(fields[1], INT_MAX, &valid);
    notes.whole_walls = read_count(fields[2], INT_MAX, &valid);
    notes.idle = read_count(fields[3], INT_MAX, &valid);
    ss_round *round = &notes.round;
    round->name = (ss_case)read_count(fields[4], SS_CASE_COUNT, &valid);
    round->via = (ss_via)read_count(fields[5], SS_VIA_COUNT, &valid);
    round->outcome = (ss_outcome)read_count(fields[6], SS_OUTCOME_COUNT, &valid);
    round->phase = (ss_phase)read_count(fields[7], SS_PHASE_COUNT, &valid);
    notes.scans = read_count(fields[8], INT_MAX, &valid);
    notes.goal = read_point(fields, 7);
    valid = valid && ss_box_holds(ss_box_grown(building, ss_box_extent(building)), notes.goal);
    round->extension =
        (ss_extension){read_point(fields, 0), read_point(fields, 5), read_point(fields, 6)};
    round->first_leg = (ss_segment){read_point(fields, 1), read_point(fields, 2)};
    round->last_leg = (ss_segment){read_point(fields, 3), read_point(fields, 4)};
    if (!is_well_formed(round, building)) {
        *round = fresh.round;
    }
    return valid ? notes : fresh;
}
