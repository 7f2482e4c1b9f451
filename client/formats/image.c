#include "client/formats/image.h"

#include <ctype.h>
#include <png.h>
#include <string.h>

static ss_code check_size(const ss_grey_image *image, size_t max_pixels, ss_error *error) {
    if (image->width == 0 || image->height == 0 || image->width > max_pixels / image->height) {
        return ss_fail(error, SS_LIMIT_EXCEEDED, NULL,
                       "the image is %zu by %zu pixels, and must have between 1 and %zu",
                       image->width, image->height, max_pixels);
    }
    return SS_OK;
}

/* The next number of a PGM's header or plain body, or -1. */
static long take_integer(const char **cursor) {
    const char *at = *cursor + strspn(*cursor, " \t\r\n");
    while (*at == '#') {
        at += strcspn(at, "\r\n");
        at += strspn(at, " \t\r\n");
    }
    char *end = NULL;
    long value = isdigit((unsigned char)*at) ? strtol(at, &end, 10) : -1;
    *cursor = end != NULL ? end : at;
    return value;
}

static ss_code parse_pgm(const ss_buffer *bytes, size_t max_pixels, ss_grey_image *image,
                         ss_error *error) {
    const char *cursor = bytes->items + 2;
    long width = take_integer(&cursor), height = take_integer(&cursor);
    long white = take_integer(&cursor);
    if (width < 0 || height < 0 || white < 1 || white > 65535 || *cursor++ == '\0') {
        return ss_fail(error, SS_INVALID_PLAN, NULL, "the PGM header is damaged");
    }
    *image = (ss_grey_image){.width = (size_t)width, .height = (size_t)height};
    SS_TRY(check_size(image, max_pixels, error));
    bool plain = bytes->items[1] == '2';
    size_t count = image->width * image->height, depth = white > 255 && !plain ? 2 : 1;
    size_t left = bytes->count - (size_t)(cursor - bytes->items);
    if (left == count * depth + 1 && cursor[-1] == '\r' && cursor[0] == '\n') {
        cursor++;
    }
    SS_TRY(SS_RESERVE(&image->grey, left < count * depth ? 0 : count));
    for (const uint8_t *raw = (const uint8_t *)cursor; image->grey.count < count; raw += depth) {
        long value = left < count * depth ? -1
                     : plain              ? take_integer(&cursor)
                     : depth == 2         ? raw[0] << 8 | raw[1]
                                          : raw[0];
        if (value < 0 || value > white) {
            return ss_fail(error, SS_INVALID_PLAN, NULL, "the PGM's pixels are cut off or damaged");
        }
        image->grey.items[image->grey.count++] = (uint8_t)((value * 255 + white / 2) / white);
    }
    return SS_OK;
}

static ss_code refuse_png(const png_image *png, ss_error *error) {
    return ss_fail(error, SS_INVALID_PLAN, NULL, "the PNG is damaged: %s", png->message);
}

static ss_code finish_png(png_image *png, size_t max_pixels, uint8_t background,
                          ss_grey_image *image, ss_error *error) {
    *image = (ss_grey_image){.width = png->width, .height = png->height};
    SS_TRY(check_size(image, max_pixels, error));
    size_t count = image->width * image->height;
    SS_TRY(SS_RESERVE(&image->grey, 3 * count));
    uint8_t *pixels = image->grey.items;
    png->format = PNG_FORMAT_RGB;
    png->flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    if (!png_image_finish_read(png, &(png_color){background, background, background}, pixels, 0,
                               NULL)) {
        return refuse_png(png, error);
    }
    for (size_t i = 0; i < count; i++) {
        pixels[i] = (uint8_t)((pixels[3 * i] + pixels[3 * i + 1] + pixels[3 * i + 2] + 1) / 3);
    }
    image->grey.count = count;
    return SS_OK;
}

ss_code ss_grey_image_parse(const ss_buffer *bytes, size_t max_pixels, uint8_t background,
                            ss_grey_image *image, ss_error *error) {
    if (strncmp(bytes->items, "P2", 2) == 0 || strncmp(bytes->items, "P5", 2) == 0) {
        return parse_pgm(bytes, max_pixels, image, error);
    }
    if (strncmp(bytes->items, "\x89PNG", 4) != 0) {
        return ss_fail(error, SS_INVALID_PLAN, NULL, "neither PGM nor PNG: convert it to one");
    }
    png_image png = {.version = PNG_IMAGE_VERSION};
    ss_code code = png_image_begin_read_from_memory(&png, bytes->items, bytes->count)
                       ? finish_png(&png, max_pixels, background, image, error)
                       : refuse_png(&png, error);
    png_image_free(&png);
    return code;
}
