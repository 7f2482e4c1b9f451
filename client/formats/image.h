/* Grey pictures from PGM (plain or raw) and PNG. */
#ifndef SS_IMAGE_H
#define SS_IMAGE_H

#include "proto/json/buffer.h"

typedef struct {
    size_t width, height;
    SS_ARRAY(uint8_t) grey; /* row by row from the top; colours are averaged */
} ss_grey_image;

/* What is transparent in a PNG comes out as `background`. Free `grey` even after a failure. */
ss_code ss_grey_image_parse(const ss_buffer *bytes, size_t max_pixels, uint8_t background,
                            ss_grey_image *image, ss_error *error);

#endif
