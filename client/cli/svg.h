/* What the client's own pictures have in common. */
#ifndef SS_CLI_SVG_H
#define SS_CLI_SVG_H

#include "proto/geometry/point.h"
#include "proto/json/buffer.h"

/* Opens a white picture of that many pixels. End it with "</svg>". */
void ss_picture_begin(ss_buffer *out, double width, double height);

/* Colours that stay apart under colour blindness. They repeat. */
const char *ss_picture_colour(size_t index);

/* `anchor` is start, middle or end. Any text stays text. */
void ss_picture_label(ss_buffer *out, ss_point at, const char *anchor, const char *text);

void ss_picture_dot(ss_buffer *out, ss_point at, double radius, const char *colour);

#endif
