/* GeoJSON, HouseExpo, and bare arrays of points or rings. */
#include <jansson.h>
#include <string.h>
#include <strings.h>

#include "client/formats/plan_readers.h"

bool ss_looks_like_json(const char *text) {
    text += strspn(text, " \t\n");
    return text[0] == '{' || (text[0] == '[' && text[1 + strspn(text + 1, " \t\n")] == '[');
}

static json_t *member(json_t *object, const char *name) {
    const char *key;
    json_t *value;
    json_object_foreach(object, key, value) {
        if (strcasecmp(key, name) == 0) {
            return json_is_null(value) ? NULL : value;
        }
    }
    return NULL;
}

static bool has_type(json_t *object, const char *name) {
    const char *type = json_string_value(member(object, "type"));
    return type != NULL && strcasecmp(type, name) == 0;
}

static bool read_number(const json_t *value, double *number) {
    const char *text = json_string_value(value);
    *number = json_number_value(value);
    return json_is_number(value) || (text != NULL && ss_take_number(&text, number) && !*text);
}

static bool read_point(const json_t *value, ss_point *point) {
    return read_number(json_array_get(value, 0), &point->x) &&
           read_number(json_array_get(value, 1), &point->y);
}

static ss_code read_ring(const json_t *ring, ss_plan *plan, ss_error *error) {
    SS_TRY(ss_plan_begin_ring(plan));
    for (size_t i = 0; i < json_array_size(ring); i++) {
        ss_point point;
        if (!read_point(json_array_get(ring, i), &point)) {
            return ss_fail(error, SS_INVALID_PLAN, NULL,
                           "point %zu of ring %zu is not two numbers [x, y]", i + 1,
                           plan->rings.count);
        }
        SS_TRY(ss_plan_add_point(plan, point));
    }
    return SS_OK;
}

/* A list of rings, or one ring. */
static ss_code read_polygon(const json_t *rings, ss_plan *plan, ss_error *error) {
    if (plan->rings.count > 0) {
        return ss_refuse_second_polygon(error);
    }
    if (!json_is_array(json_array_get(json_array_get(rings, 0), 0))) {
        return read_ring(rings, plan, error);
    }
    for (size_t i = 0; i < json_array_size(rings); i++) {
        SS_TRY(read_ring(json_array_get(rings, i), plan, error));
    }
    return SS_OK;
}

typedef struct {
    ss_plan *plan;
    json_t *start, *point, *line; /* a lone point is the start, and a lone line the outer wall */
    size_t points, lines;
} finds;

static ss_code search(json_t *value, finds *found, ss_error *error) {
    static const char *const containers[] = {"properties", "geometry", "features", "geometries"};
    json_t *coordinates = member(value, "coordinates");
    if (member(value, "start") != NULL) {
        found->start = member(value, "start");
    }
    if (member(value, "verts") != NULL) {
        return read_polygon(member(value, "verts"), found->plan, error);
    }
    if (has_type(value, "Polygon")) {
        return read_polygon(coordinates, found->plan, error);
    }
    for (size_t i = 0; has_type(value, "MultiPolygon") && i < json_array_size(coordinates); i++) {
        SS_TRY(read_polygon(json_array_get(coordinates, i), found->plan, error));
    }
    if (has_type(value, "Point")) {
        found->point = found->points++ == 0 ? coordinates : NULL;
    } else if (has_type(value, "LineString")) {
        found->line = found->lines++ == 0 ? coordinates : NULL;
    }
    for (size_t i = 0; i < SS_COUNT_OF(containers); i++) {
        json_t *inner = member(value, containers[i]);
        if (json_is_object(inner)) {
            SS_TRY(search(inner, found, error));
        }
        for (size_t k = 0; k < json_array_size(inner); k++) {
            SS_TRY(search(json_array_get(inner, k), found, error));
        }
    }
    return SS_OK;
}

static ss_code read_document(json_t *root, ss_plan *plan, ss_error *error) {
    if (json_is_array(root)) {
        return read_polygon(root, plan, error);
    }
    finds found = {.plan = plan};
    SS_TRY(search(root, &found, error));
    if (plan->rings.count == 0 && found.line != NULL) {
        SS_TRY(read_ring(found.line, plan, error));
    }
    json_t *start = found.start != NULL ? found.start : found.point;
    if (start != NULL && !read_point(start, &plan->start)) {
        return ss_fail(error, SS_INVALID_PLAN, NULL, "the start is not two numbers [x, y]");
    }
    return SS_OK;
}

ss_code ss_read_json_plan(const char *text, ss_plan *plan, ss_error *error) {
    json_error_t cause;
    json_t *root = json_loads(text, JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &cause);
    if (root == NULL) {
        return ss_fail(error, SS_INVALID_PLAN, NULL, "line %d, column %d is not JSON: %s",
                       cause.line, cause.column, cause.text);
    }
    ss_code code = read_document(root, plan, error);
    json_decref(root);
    return code;
}
