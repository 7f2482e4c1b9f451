#include "server/history/difference.h"

#include "proto/json/write.h"

static const char *const layer_names[SS_LAYER_COUNT] = {"floor_edges", "whole_walls",
                                                        "partial_walls", "open_edges"};

ss_code ss_lines_take(ss_drawing *drawing, ss_lines *lines) {
    *lines = (ss_lines){{{0}, drawing->whole_walls, drawing->partial_walls, drawing->open_edges}};
    drawing->whole_walls = drawing->partial_walls = drawing->open_edges = (ss_segments){0};
    for (size_t i = 0; i < drawing->floor.count; i++) {
        for (size_t edge = 0; edge < drawing->floor.items[i].count; edge++) {
            SS_TRY(SS_PUSH(&lines->layers[0], ss_ring_edge(&drawing->floor.items[i], edge)));
        }
    }
    return SS_OK;
}

static int compare_points(ss_point a, ss_point b) {
    return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}

static int compare_segments(const void *first, const void *second) {
    const ss_segment *a = first, *b = second;
    int order = compare_points(a->a, b->a);
    return order != 0 ? order : compare_points(a->b, b->b);
}

/* Leaves in each sorted list what the other lacks. */
static void drop_common(ss_segments *first, ss_segments *second) {
    size_t i = 0, j = 0, kept_first = 0, kept_second = 0;
    while (i < first->count || j < second->count) {
        int order = i == first->count    ? 1
                    : j == second->count ? -1
                                         : compare_segments(&first->items[i], &second->items[j]);
        if (order < 0) {
            first->items[kept_first++] = first->items[i];
        } else if (order > 0) {
            second->items[kept_second++] = second->items[j];
        }
        i += order <= 0;
        j += order >= 0;
    }
    first->count = kept_first;
    second->count = kept_second;
}

static ss_code sort_rest(const ss_segments *segments, size_t from, ss_segments *rest) {
    const ss_segment *first = from < segments->count ? &segments->items[from] : NULL;
    SS_TRY(SS_ASSIGN(rest, first, segments->count - from));
    SS_SORT(rest, compare_segments);
    return SS_OK;
}

static ss_code subtract(const ss_segments *before, const ss_segments *after, ss_segments *removed,
                        ss_segments *added) {
    /* A map mostly grows at its lists' ends, which spares sorting all that came before. */
    size_t same = 0;
    while (same < before->count && same < after->count &&
           compare_segments(&before->items[same], &after->items[same]) == 0) {
        same++;
    }
    SS_TRY(sort_rest(before, same, removed));
    SS_TRY(sort_rest(after, same, added));
    drop_common(removed, added);
    return SS_OK;
}

ss_code ss_difference_write(ss_buffer *out, const ss_lines *before, const ss_lines *after) {
    ss_segments removed = {0}, added = {0};
    ss_code code = SS_OK;
    for (size_t i = 0; i < SS_LAYER_COUNT && code == SS_OK; i++) {
        code = subtract(&before->layers[i], &after->layers[i], &removed, &added);
        if (code == SS_OK && removed.count + added.count > 0) {
            ss_json_begin_object(out, layer_names[i]);
            ss_json_put_segments(out, "removed", &removed);
            ss_json_put_segments(out, "added", &added);
            ss_json_end_object(out);
        }
    }
    SS_FREE(&removed);
    SS_FREE(&added);
    return code;
}

void ss_lines_free(ss_lines *lines) {
    for (size_t i = 0; i < SS_LAYER_COUNT; i++) {
        SS_FREE(&lines->layers[i]);
    }
}
