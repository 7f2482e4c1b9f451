#include "client/generate/sketch.h"

static ss_code stroke(ss_sketch *sketch, int x0, int y0, int x1, int y1, bool floor) {
    ss_box box = ss_box_of((ss_point){x0, y0}, (ss_point){x1, y1});
    return SS_PUSH(&sketch->strokes, (ss_stroke){box, floor});
}

ss_code ss_sketch_floor(ss_sketch *sketch, int x0, int y0, int x1, int y1) {
    return stroke(sketch, x0, y0, x1, y1, true);
}

ss_code ss_sketch_solid(ss_sketch *sketch, int x0, int y0, int x1, int y1) {
    return stroke(sketch, x0, y0, x1, y1, false);
}

int ss_sketch_roll(ss_sketch *sketch, int low, int high) {
    return low + (int)ss_random_below(&sketch->random, (size_t)(high - low) + 1);
}

static int compare_doubles(const void *first, const void *second) {
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

ss_code ss_distinct_coordinates(const ss_points *points, int axis, ss_doubles *values) {
    SS_TRY(SS_ASSIGN(values, NULL, points->count));
    for (size_t i = 0; i < points->count; i++) {
        values->items[i] = axis == 0 ? points->items[i].x : points->items[i].y;
    }
    SS_SORT(values, compare_doubles);
    values->count = 0;
    for (size_t i = 0; i < points->count; i++) {
        if (i == 0 || values->items[i] != values->items[values->count - 1]) {
            values->items[values->count++] = values->items[i];
        }
    }
    return SS_OK;
}

size_t ss_coordinate_rank(const ss_doubles *values, double value) {
    size_t low = 0, high = values->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (values->items[middle] < value) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

enum {
    FLOOR = 1,
    TRACED = 2, /* the wall along the cell's lower side */
};

/* Cell (x, y) has the corner (xs[x], ys[y]) at its lower left. */
typedef struct {
    ss_points corners;
    ss_doubles xs, ys;
    SS_ARRAY(uint8_t) cells;
} canvas;

static bool is_floor(const canvas *sheet, int x, int y) {
    return x >= 0 && y >= 0 && (sheet->cells.items[y * sheet->xs.count + x] & FLOOR) != 0;
}

static ss_code paint(const ss_sketch *sketch, canvas *sheet) {
    for (size_t i = 0; i < sketch->strokes.count; i++) {
        SS_TRY(SS_PUSH(&sheet->corners, sketch->strokes.items[i].box.low));
        SS_TRY(SS_PUSH(&sheet->corners, sketch->strokes.items[i].box.high));
    }
    SS_TRY(ss_distinct_coordinates(&sheet->corners, 0, &sheet->xs));
    SS_TRY(ss_distinct_coordinates(&sheet->corners, 1, &sheet->ys));
    SS_TRY(SS_ASSIGN(&sheet->cells, NULL, sheet->xs.count * sheet->ys.count));
    for (size_t i = 0; i < sketch->strokes.count; i++) {
        ss_box box = sketch->strokes.items[i].box;
        size_t left = ss_coordinate_rank(&sheet->xs, box.low.x);
        size_t right = ss_coordinate_rank(&sheet->xs, box.high.x);
        size_t top = ss_coordinate_rank(&sheet->ys, box.high.y);
        for (size_t y = ss_coordinate_rank(&sheet->ys, box.low.y); y < top; y++) {
            for (size_t x = left; x < right; x++) {
                sheet->cells.items[y * sheet->xs.count + x] = sketch->strokes.items[i].floor;
            }
        }
    }
    return SS_OK;
}

/* Walks east from the corner (x, y), and on with the floor to the left until it is back. */
static ss_code trace_ring(canvas *sheet, int x, int y, ss_points *ring) {
    static const int forward[4][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    static const int ahead_left[4][2] = {{0, 0}, {-1, 0}, {-1, -1}, {0, -1}};
    int heading = 0;
    while (heading != 0 || (sheet->cells.items[y * sheet->xs.count + x] & TRACED) == 0) {
        if (heading == 0) {
            sheet->cells.items[y * sheet->xs.count + x] |= TRACED;
        }
        x += forward[heading][0];
        y += forward[heading][1];
        int right = (heading + 3) % 4, before = heading;
        if (!is_floor(sheet, x + ahead_left[heading][0], y + ahead_left[heading][1])) {
            heading = (heading + 1) % 4;
        } else if (is_floor(sheet, x + ahead_left[right][0], y + ahead_left[right][1])) {
            heading = right;
        }
        if (heading != before) {
            SS_TRY(SS_PUSH(ring, (ss_point){sheet->xs.items[x], sheet->ys.items[y]}));
        }
    }
    return SS_OK;
}

static ss_code trace_rings(canvas *sheet, ss_rings *rings) {
    for (int y = 0; y < (int)sheet->ys.count; y++) {
        for (int x = 0; x < (int)sheet->xs.count; x++) {
            if (sheet->cells.items[y * sheet->xs.count + x] == FLOOR &&
                !is_floor(sheet, x, y - 1)) {
                SS_TRY(SS_PUSH(rings, (ss_points){0}));
                SS_TRY(trace_ring(sheet, x, y, &rings->items[rings->count - 1]));
            }
        }
    }
    return SS_OK;
}

ss_code ss_sketch_trace(const ss_sketch *sketch, ss_rings *rings) {
    canvas sheet = {0};
    ss_code code = paint(sketch, &sheet);
    if (code == SS_OK) {
        code = trace_rings(&sheet, rings);
    }
    SS_FREE(&sheet.corners);
    SS_FREE(&sheet.xs);
    SS_FREE(&sheet.ys);
    SS_FREE(&sheet.cells);
    return code;
}
