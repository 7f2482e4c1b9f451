/* The greys and thresholds are those with which every release of ROS reads unknown as unknown. */
#include <png.h>

#include "server/render/render.h"

/* Adds a byte for each cell, beginning with the top row. */
static void add_pixels(ss_buffer *out, const ss_raster *raster) {
    static const unsigned char greys[] = {
        [SS_CELL_UNKNOWN] = 205, [SS_CELL_FREE] = 254, [SS_CELL_OCCUPIED] = 0};
    size_t start = out->count;
    for (size_t row = raster->rows; row-- > 0;) {
        ss_buffer_append(out, (const char *)raster->cells.items + row * raster->columns,
                         raster->columns);
    }
    for (size_t i = start; i < out->count; i++) {
        out->items[i] = (char)greys[(unsigned char)out->items[i]];
    }
}

ss_code ss_render_pgm(ss_buffer *out, const ss_raster *raster) {
    ss_buffer_format(out, "P5\n%zu %zu\n255\n", raster->columns, raster->rows);
    add_pixels(out, raster);
    return ss_buffer_status(out);
}

ss_code ss_render_png(ss_buffer *out, const ss_raster *raster) {
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)raster->columns,
                       .height = (png_uint_32)raster->rows,
                       .format = PNG_FORMAT_GRAY};
    ss_buffer pixels = {0};
    add_pixels(&pixels, raster);
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    char *file = pixels.failed ? NULL : malloc(size);
    bool written =
        file != NULL && png_image_write_to_memory(&image, file, &size, 0, pixels.items, 0, NULL);
    if (written) {
        ss_buffer_append(out, file, size);
    }
    free(file);
    ss_buffer_free(&pixels);
    return written ? ss_buffer_status(out) : SS_NO_MEMORY;
}

ss_code ss_render_ros_yaml(ss_buffer *out, const ss_raster *raster, const char *image_name) {
    /* A JSON string is a YAML string too. */
    ss_buffer quoted = {0};
    ss_json_put_string(&quoted, NULL, image_name);
    ss_code code = ss_buffer_status(&quoted);
    ss_buffer_add(out, "image: ");
    ss_buffer_append(out, quoted.items, quoted.count);
    ss_buffer_free(&quoted);
    ss_buffer_add(out, "\nmode: trinary\nresolution: ");
    ss_buffer_number(out, raster->resolution);
    ss_buffer_add(out, "\norigin: [");
    ss_buffer_number(out, raster->origin.x);
    ss_buffer_add(out, ", ");
    ss_buffer_number(out, raster->origin.y);
    ss_buffer_add(out, ", 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n");
    return code == SS_OK ? ss_buffer_status(out) : code;
}
