/* GeoJSON, HouseExpo, and bare arrays of points or rings. */
#include <string.h>

#include "client/formats/plan_readers.h"
#include "proto/json/geojson.h"
#include "proto/json/parse.h"

bool ss_looks_like_json(const char *text) {
    text += strspn(text, " \t\n");
    return text[0] == '{' || (text[0] == '[' && text[1 + strspn(text + 1, " \t\n")] == '[');
}

/* A list of rings, or one ring. */
static ss_code read_array(ss_field array, ss_plan *plan) {
    if (json_is_array(json_array_get(json_array_get(array.value, 0), 0))) {
        return ss_field_rings(array, SS_MAX_GEOJSON_POINTS, &plan->rings);
    }
    SS_TRY(ss_plan_begin_ring(plan));
    return ss_field_ring(array, SS_MAX_GEOJSON_POINTS, &plan->rings.items[0]);
}

static ss_code read_document(ss_field root, ss_plan *plan) {
    ss_field house_expo = ss_field_member(&root, "verts");
    if (json_is_array(root.value) || ss_field_given(house_expo)) {
        return read_array(ss_field_given(house_expo) ? house_expo : root, plan);
    }
    bool has_start = false;
    SS_TRY(ss_plan_read_geojson(root, plan, &has_start));
    plan->start.x = has_start ? plan->start.x : NAN;
    return SS_OK;
}

ss_code ss_read_json_plan(const char *text, ss_plan *plan, ss_error *error) {
    json_t *document = NULL;
    SS_TRY(ss_json_parse(text, strlen(text), 5 * SS_MAX_GEOJSON_POINTS, &document, error));
    ss_code code = read_document(ss_field_root(document, SS_INVALID_PLAN, error), plan);
    json_decref(document);
    return code;
}
