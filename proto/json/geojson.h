/* A floor plan as GeoJSON. */
#ifndef SS_JSON_GEOJSON_H
#define SS_JSON_GEOJSON_H

#include "proto/geometry/plan.h"
#include "proto/json/field.h"
#include "proto/json/write.h"

#define SS_MAX_GEOJSON_POINTS 200000

/* Takes a Polygon, a MultiPolygon of one polygon, a Feature of either, or a FeatureCollection with
 * one such Feature. The start is `properties.start`, or else a collection's first Point. The rings
 * come as they were given, less their closing points: check and orient them before use. */
ss_code ss_plan_read_geojson(ss_field field, ss_plan *plan, bool *has_start);

/* A Feature with `properties.start`. */
void ss_plan_write_geojson(ss_buffer *out, const char *key, const ss_plan *plan);

#endif
