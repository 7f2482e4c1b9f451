#include "proto/json/geojson.h"

#include <strings.h>

static bool has_type(const ss_field *field, const char *type) {
    const char *name = json_string_value(ss_field_member(field, "type").value);
    return name != NULL && strcasecmp(name, type) == 0;
}

static bool is_area(const ss_field *geometry) {
    return has_type(geometry, "Polygon") || has_type(geometry, "MultiPolygon");
}

static ss_code read_polygon(ss_field rings, ss_plan *plan) {
    SS_TRY(ss_field_rings(rings, SS_MAX_GEOJSON_POINTS, &plan->rings));
    return plan->rings.count > 0 ? SS_OK : ss_field_refuse(rings, "must hold the outer wall");
}

static ss_code read_geometry(ss_field geometry, ss_plan *plan) {
    if (!is_area(&geometry)) {
        return ss_field_refuse(geometry, "must be a GeoJSON Polygon, or a Feature that has one");
    }
    ss_field coordinates = ss_field_member(&geometry, "coordinates");
    if (has_type(&geometry, "Polygon")) {
        return read_polygon(coordinates, plan);
    }
    size_t count = 0;
    SS_TRY(ss_field_array(coordinates, SIZE_MAX, &count));
    if (count != 1) {
        return ss_field_refuse(coordinates, "has %zu polygons; a plan is one connected floor",
                               count);
    }
    return read_polygon(ss_field_element(&coordinates, 0), plan);
}

static ss_code read_feature(ss_field feature, ss_plan *plan, bool *has_start) {
    SS_TRY(read_geometry(ss_field_member(&feature, "geometry"), plan));
    ss_field properties = ss_field_member(&feature, "properties");
    ss_field start = ss_field_member(&properties, "start");
    if (!ss_field_given(start)) {
        return SS_OK;
    }
    *has_start = true;
    return ss_field_point(start, &plan->start);
}

static ss_code read_collection(ss_field features, ss_plan *plan, bool *has_start) {
    size_t count = 0;
    SS_TRY(ss_field_array(features, SIZE_MAX, &count));
    for (size_t i = 0; i < count; i++) {
        ss_field feature = ss_field_element(&features, i);
        ss_field geometry = ss_field_member(&feature, "geometry");
        if (is_area(&geometry) && plan->rings.count > 0) {
            return ss_field_refuse(feature, "is a second polygon; a plan is one connected floor");
        }
        if (is_area(&geometry)) {
            SS_TRY(read_feature(feature, plan, has_start));
        } else if (has_type(&geometry, "Point") && !*has_start) {
            *has_start = true;
            SS_TRY(ss_field_point(ss_field_member(&geometry, "coordinates"), &plan->start));
        }
    }
    return plan->rings.count > 0 ? SS_OK : ss_field_refuse(features, "must hold a Polygon");
}

ss_code ss_plan_read_geojson(ss_field field, ss_plan *plan, bool *has_start) {
    *plan = (ss_plan){0};
    *has_start = false;
    field.code = SS_INVALID_PLAN;
    if (has_type(&field, "FeatureCollection")) {
        return read_collection(ss_field_member(&field, "features"), plan, has_start);
    }
    return has_type(&field, "Feature") ? read_feature(field, plan, has_start)
                                       : read_geometry(field, plan);
}

void ss_plan_write_geojson(ss_buffer *out, const char *key, const ss_plan *plan) {
    ss_json_begin_object(out, key);
    ss_json_put_string(out, "type", "Feature");
    ss_json_begin_object(out, "properties");
    ss_json_put_point(out, "start", plan->start);
    ss_json_end_object(out);
    ss_json_begin_object(out, "geometry");
    ss_json_put_string(out, "type", "Polygon");
    ss_json_begin_array(out, "coordinates");
    for (size_t i = 0; i < plan->rings.count; i++) {
        ss_json_put_closed_ring(out, NULL, &plan->rings.items[i]);
    }
    ss_json_end_array(out);
    ss_json_end_object(out);
    ss_json_end_object(out);
}
