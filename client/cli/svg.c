#include "client/cli/svg.h"

#include <jansson.h>
#include <string.h>

void ss_picture_begin(ss_buffer *out, double width, double height) {
    ss_buffer_format(out,
                     "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
                     "viewBox=\"0 0 %.0f %.0f\" font-family=\"sans-serif\" font-size=\"13\">\n"
                     "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
                     width, height, width, height);
}

const char *ss_picture_colour(size_t index) {
    static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                          "#e69f00", "#56b4e9", "#555555"};
    return colours[index % SS_COUNT_OF(colours)];
}

void ss_picture_label(ss_buffer *out, ss_point at, const char *anchor, const char *text) {
    ss_buffer_format(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">", at.x, at.y + 4,
                     anchor);
    json_t *valid = json_string(text); /* NULL unless it is UTF-8 */
    for (; *text != '\0'; text++) {
        unsigned char byte = (unsigned char)*text;
        if (strchr("<>&", byte) != NULL || (byte >= 0x80 && valid == NULL)) {
            ss_buffer_format(out, "&#%d;", byte);
        } else {
            ss_buffer_append(out, byte < ' ' ? "?" : text, 1);
        }
    }
    json_decref(valid);
    ss_buffer_add(out, "</text>\n");
}

void ss_picture_dot(ss_buffer *out, ss_point at, double radius, const char *colour) {
    ss_buffer_format(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%g\" fill=\"%s\"/>\n", at.x, at.y,
                     radius, colour);
}
