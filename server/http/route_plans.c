/* Floor plans to simulate in: the bundled ones, and a user's file as the client would read it. */
#include "client/formats/plan_file.h"
#include "client/samples/samples.h"
#include "proto/geometry/plan_check.h"
#include "proto/json/geojson.h"
#include "server/http/routes.h"

static ss_code write_members(ss_buffer *out, const ss_plan *plan) {
    ss_plan_measures measures;
    SS_TRY(ss_plan_measure(plan, &measures));
    ss_json_put_count(out, "edges", ss_plan_edge_count(plan));
    ss_json_put_count(out, "holes", plan->rings.count - 1);
    ss_json_put_bool(out, "rectilinear", measures.rectilinear);
    ss_json_put_number(out, "floor_area", measures.area);
    ss_plan_write_geojson(out, "plan", plan);
    return SS_OK;
}

static ss_code write_sample(ss_buffer *out, const ss_sample *sample, ss_error *error) {
    ss_plan plan = {0};
    ss_code code = ss_sample_plan(sample, &plan, error);
    ss_json_begin_object(out, NULL);
    ss_json_put_string(out, "name", sample->name);
    ss_json_put_string(out, "description", sample->description);
    code = code == SS_OK ? write_members(out, &plan) : code;
    ss_json_end_object(out);
    ss_plan_free(&plan);
    return code;
}

ss_code ss_get_samples(ss_request *request) {
    ss_json_begin_object(&request->out, NULL);
    ss_json_begin_array(&request->out, "samples");
    for (const ss_sample *sample = ss_samples; sample->name != NULL; sample++) {
        SS_TRY(write_sample(&request->out, sample, &request->error));
    }
    ss_json_end_array(&request->out);
    ss_json_end_object(&request->out);
    return SS_OK;
}

ss_code ss_post_plan_file(ss_request *request) {
    ss_plan plan = {0};
    const char *bytes = request->body.count > 0 ? request->body.items : "";
    ss_code code = ss_plan_parse(bytes, request->body.count, NULL, &plan, &request->error);
    ss_json_begin_object(&request->out, NULL);
    code = code == SS_OK ? write_members(&request->out, &plan) : code;
    ss_json_end_object(&request->out);
    ss_plan_free(&plan);
    return code;
}
