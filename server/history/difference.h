/* How one drawing of a map differs from the one before. */
#ifndef SS_DIFFERENCE_H
#define SS_DIFFERENCE_H

#include "proto/json/buffer.h"
#include "proto/model/drawing.h"

#define SS_LAYER_COUNT 4

/* A drawing as lists of segments; the floor is its rings' edges. Zeroed, it is empty. */
typedef struct {
    ss_segments layers[SS_LAYER_COUNT];
} ss_lines;

/* Takes the drawing's segments. `lines` starts zeroed, and is to be freed even after a failure. */
ss_code ss_lines_take(ss_drawing *drawing, ss_lines *lines);

/* Writes, into an object that the caller has begun, `added` and `removed` for each layer that
 * differs. */
ss_code ss_difference_write(ss_buffer *out, const ss_lines *before, const ss_lines *after);

void ss_lines_free(ss_lines *lines);

#endif
