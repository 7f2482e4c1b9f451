#include "client/formats/ros_map.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>
#include <yaml.h>

#include "client/formats/image.h"
#include "client/formats/input.h"
#include "proto/geometry/tolerance.h"

enum {
    UNKNOWN_GREY = 205,
    MAX_YAML_BYTES = 1 << 20,
    MAX_YAML_BRACKETS = 1000, /* libyaml takes quadratic time in the depth of nesting */
    MAX_IMAGE_BYTES = 400 << 20,
};

typedef struct {
    ss_buffer image_path;
    double free_thresh, occupied_thresh;
    bool negate, raw;
} description;

bool ss_is_ros_map_path(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot != NULL && (strcasecmp(dot, ".yaml") == 0 || strcasecmp(dot, ".yml") == 0);
}

static const char *scalar(const yaml_node_t *node) {
    return node != NULL && node->type == YAML_SCALAR_NODE ? (char *)node->data.scalar.value : "";
}

static yaml_node_t *member(yaml_document_t *document, const char *key) {
    yaml_node_t *root = yaml_document_get_root_node(document);
    if (root == NULL || root->type != YAML_MAPPING_NODE) {
        return NULL;
    }
    for (yaml_node_pair_t *pair = root->data.mapping.pairs.start;
         pair < root->data.mapping.pairs.top; pair++) {
        if (strcasecmp(scalar(yaml_document_get_node(document, pair->key)), key) == 0) {
            return yaml_document_get_node(document, pair->value);
        }
    }
    return NULL;
}

static ss_code read_number(const yaml_node_t *node, const char *key, double low, double high,
                           double *value, ss_error *error) {
    const char *text = scalar(node);
    if (!ss_take_number(&text, value) || *text != '\0' || *value < low || *value > high) {
        return ss_fail(error, SS_INVALID_PLAN, NULL,
                       "`%s` must be a number from %g to %g, with a decimal point", key, low, high);
    }
    return SS_OK;
}

static ss_code read_origin(yaml_document_t *document, ss_ros_map *map, ss_error *error) {
    const yaml_node_t *origin = member(document, "origin");
    double *parts[] = {&map->raster.origin.x, &map->raster.origin.y, &map->yaw};
    if (origin == NULL || origin->type != YAML_SEQUENCE_NODE ||
        origin->data.sequence.items.top - origin->data.sequence.items.start != 3) {
        return ss_fail(error, SS_INVALID_PLAN, NULL, "`origin` must be [x, y, yaw]");
    }
    for (size_t i = 0; i < SS_COUNT_OF(parts); i++) {
        yaml_node_t *part = yaml_document_get_node(document, origin->data.sequence.items.start[i]);
        /* Some SLAM packages save a yaw of nan, and mean none. */
        if (i < 2 || strstr(scalar(part), "nan") == NULL) {
            SS_TRY(read_number(part, "origin", -SS_MAX_COORDINATE, SS_MAX_COORDINATE, parts[i],
                               error));
        }
    }
    return SS_OK;
}

/* A map that was moved keeps the path that it was saved with, so its image is also sought beside
 * the YAML file. */
static ss_code locate_image(const char *yaml_path, const char *name, ss_buffer *path) {
    const char *slash = strrchr(yaml_path, '/'), *base = name + strlen(name);
    int folder = slash != NULL ? (int)(slash + 1 - yaml_path) : 0;
    ss_buffer_format(path, "%.*s%s", name[0] == '/' ? 0 : folder, yaml_path, name);
    SS_TRY(ss_buffer_status(path));
    if (access(path->items, F_OK) != 0) {
        while (base > name && base[-1] != '/' && base[-1] != '\\') {
            base--;
        }
        ss_buffer_truncate(path, 0);
        ss_buffer_format(path, "%.*s%s", folder, yaml_path, base);
    }
    return ss_buffer_status(path);
}

static ss_code read_fields(yaml_document_t *document, const char *path, description *about,
                           ss_ros_map *map, ss_error *error) {
    const char *image = scalar(member(document, "image"));
    const char *negate = scalar(member(document, "negate"));
    if (*image == '\0') {
        return ss_fail(error, SS_INVALID_PLAN, NULL, "a ROS map names its picture in `image`");
    }
    about->negate = strtod(negate, NULL) != 0 || strcasecmp(negate, "true") == 0;
    about->raw = strcasecmp(scalar(member(document, "mode")), "raw") == 0;
    SS_TRY(read_number(member(document, "resolution"), "resolution", 1e-6, 1e6,
                       &map->raster.resolution, error));
    SS_TRY(read_origin(document, map, error));
    SS_TRY(read_number(member(document, "free_thresh"), "free_thresh", 0, 1, &about->free_thresh,
                       error));
    SS_TRY(read_number(member(document, "occupied_thresh"), "occupied_thresh", 0, 1,
                       &about->occupied_thresh, error));
    return locate_image(path, image, &about->image_path);
}

static ss_code read_yaml(const ss_buffer *text, const char *path, description *about,
                         ss_ros_map *map, ss_error *error) {
    size_t brackets = 0;
    for (size_t i = 0; i < text->count; i++) {
        brackets += text->items[i] == '[' || text->items[i] == '{';
    }
    if (brackets > MAX_YAML_BRACKETS) {
        return ss_fail(error, SS_LIMIT_EXCEEDED, NULL, "too many brackets for a ROS map");
    }
    yaml_parser_t parser;
    yaml_document_t document;
    if (!yaml_parser_initialize(&parser)) {
        return SS_NO_MEMORY;
    }
    yaml_parser_set_input_string(&parser, (const unsigned char *)text->items, text->count);
    ss_code code;
    if (yaml_parser_load(&parser, &document)) {
        code = read_fields(&document, path, about, map, error);
        yaml_document_delete(&document);
    } else {
        code = ss_fail(error, SS_INVALID_PLAN, NULL, "line %zu is not YAML: %s",
                       parser.problem_mark.line + 1, parser.problem ? parser.problem : "");
    }
    yaml_parser_delete(&parser);
    return code;
}

static ss_cell classify(const description *about, int grey) {
    double darkness = about->raw ? grey / 100.0 : (about->negate ? grey : 255 - grey) / 255.0;
    if (about->raw ? grey > 100 : grey == UNKNOWN_GREY && !about->negate) {
        return SS_CELL_UNKNOWN;
    }
    return darkness > about->occupied_thresh ? SS_CELL_OCCUPIED
           : darkness < about->free_thresh   ? SS_CELL_FREE
                                             : SS_CELL_UNKNOWN;
}

static ss_code fill_cells(const description *about, const ss_grey_image *image, ss_raster *raster) {
    raster->columns = image->width;
    raster->rows = image->height;
    SS_TRY(SS_ASSIGN(&raster->cells, NULL, image->grey.count));
    for (size_t row = 0; row < raster->rows; row++) {
        const uint8_t *grey = &image->grey.items[(raster->rows - 1 - row) * raster->columns];
        for (size_t column = 0; column < raster->columns; column++) {
            raster->cells.items[row * raster->columns + column] = classify(about, grey[column]);
        }
    }
    return SS_OK;
}

static ss_code read_image(const description *about, ss_raster *raster, ss_error *error) {
    ss_buffer bytes = {0};
    ss_grey_image image = {0};
    uint8_t unknown = about->negate ? 128 : UNKNOWN_GREY;
    ss_code code = ss_file_read(about->image_path.items, MAX_IMAGE_BYTES, &bytes, error);
    if (code == SS_OK) {
        code = ss_grey_image_parse(&bytes, SS_MAX_MAP_CELLS, unknown, &image, error);
        code = ss_error_within(error, code, about->image_path.items);
    }
    if (code == SS_OK) {
        code = fill_cells(about, &image, raster);
    }
    SS_FREE(&image.grey);
    ss_buffer_free(&bytes);
    return code;
}

ss_code ss_ros_map_read(const char *path, ss_ros_map *map, ss_error *error) {
    ss_buffer text = {0};
    description about = {0};
    ss_code code = ss_file_read_text(path, MAX_YAML_BYTES, &text, error);
    if (code == SS_OK) {
        code = ss_error_within(error, read_yaml(&text, path, &about, map, error), path);
    }
    if (code == SS_OK) {
        code = read_image(&about, &map->raster, error);
    }
    ss_buffer_free(&about.image_path);
    ss_buffer_free(&text);
    return code;
}
