#include "server/simulation/order.h"

#include <stdio.h>

#include "client/samples/samples.h"
#include "client/sim/simulate.h"
#include "proto/geometry/plan_check.h"
#include "proto/json/geojson.h"

static ss_code read_sample(ss_field field, ss_plan *plan) {
    char name[64];
    SS_TRY(ss_field_string(field, name, sizeof name));
    const ss_sample *sample = ss_sample_find(name);
    return sample != NULL ? ss_sample_plan(sample, plan, field.error)
                          : ss_field_refuse(field, "is no bundled plan. See GET /v1/samples");
}

static ss_code read_plan(const ss_field *field, ss_plan *plan) {
    ss_field given = ss_field_member(field, "plan"), sample = ss_field_member(field, "sample");
    if (ss_field_given(given) == ss_field_given(sample)) {
        return ss_field_refuse(*field, "must have either `plan` or `sample`");
    }
    if (ss_field_given(sample)) {
        return read_sample(sample, plan);
    }
    bool has_start = false;
    SS_TRY(ss_plan_read_geojson(given, plan, &has_start));
    plan->start = has_start ? plan->start : (ss_point){NAN, NAN};
    SS_TRY(ss_plan_normalize(plan, field->error));
    if (ss_plan_edge_count(plan) > SS_MAX_SIMULATED_EDGES) {
        return ss_fail(field->error, SS_LIMIT_EXCEEDED, "/plan",
                       "The plan has %zu edges, and the daemon simulates at most %d. Use "
                       "`scansearch simulate`.",
                       ss_plan_edge_count(plan), SS_MAX_SIMULATED_EDGES);
    }
    return SS_OK;
}

/* Settings that place no robot get one at the plan's start. */
static ss_code read_setup(ss_field field, ss_point start, ss_setup *setup) {
    SS_TRY(ss_field_given(field) ? ss_field_object(field, NULL) : SS_OK);
    field.value = ss_field_given(field) ? json_copy(field.value) : json_object();
    ss_code code = field.value != NULL ? SS_OK : SS_NO_MEMORY;
    if (code == SS_OK && !ss_field_given(ss_field_member(&field, "start")) &&
        !ss_field_given(ss_field_member(&field, "robots")) &&
        json_object_set_new(field.value, "start", json_pack("[ff]", start.x, start.y)) != 0) {
        code = SS_NO_MEMORY;
    }
    if (code == SS_OK) {
        code = ss_setup_read(field, setup);
    }
    json_decref(field.value);
    return code;
}

static ss_code list_starts(const ss_order *order, ss_points *starts, ss_error *error) {
    for (size_t i = 0; i < order->setup.robots.count; i++) {
        ss_point start = order->setup.robots.items[i].start;
        if (!ss_plan_holds(&order->plan, start)) {
            return ss_fail(error, SS_INVALID_SETTING, "/settings",
                           "The start (%.10g, %.10g) is not on the plan's floor. Choose another.",
                           start.x, start.y);
        }
        SS_TRY(SS_PUSH(starts, start));
    }
    return SS_OK;
}

static ss_code open_laser_world(ss_order *order, const ss_points *starts, ss_error *error) {
    const ss_settings *settings = &order->setup.settings;
    double cell = settings->resolution / 2;
    ss_box box = ss_box_grown(ss_ring_box(&order->plan.rings.items[0]), 2 * cell);
    ss_point size = ss_sub(box.high, box.low);
    if (size.x / cell * size.y / cell > SS_MAX_SIMULATED_CELLS) {
        return ss_fail(error, SS_LIMIT_EXCEEDED, "/settings/resolution",
                       "A plan of %.4g by %.4g is too large for a simulated laser at a resolution "
                       "of %g. Use outline scans, a coarser resolution, or `scansearch simulate`.",
                       size.x, size.y, settings->resolution);
    }
    SS_TRY(ss_ros_map_of_plan(&order->plan, cell, &order->map, error));
    return ss_laser_world(&order->map, starts, settings, ss_robot_model_default(settings),
                          &order->world, error);
}

static ss_code open_world(ss_order *order, ss_points *starts, ss_error *error) {
    ss_settings *settings = &order->setup.settings;
    SS_TRY(list_starts(order, starts, error));
    order->plan.start = order->setup.robots.items[0].start;
    SS_TRY(settings->sensor.kind == SS_SENSOR_RANGES
               ? open_laser_world(order, starts, error)
               : ss_outline_world(&order->plan, settings, &order->world));
    if (settings->strategy == SS_STRATEGY_SCANSEARCH) {
        ss_declare_edges(settings, order->world);
    }
    return SS_OK;
}

ss_code ss_order_read(ss_field field, ss_order *order) {
    static const char *const keys[] = {"plan", "sample", "settings", "pace", NULL};
    SS_TRY(ss_field_object(field, keys));
    ss_field pace = ss_field_member(&field, "pace");
    SS_TRY(ss_field_given(pace) ? ss_field_number(pace, 0, SS_MAX_PACE, &order->pace) : SS_OK);
    SS_TRY(read_plan(&field, &order->plan));
    SS_TRY(read_setup(ss_field_member(&field, "settings"), order->plan.start, &order->setup));
    ss_points starts = {0};
    ss_code code = open_world(order, &starts, field.error);
    SS_FREE(&starts);
    return code;
}

ss_code ss_order_blame_settings(ss_code code, ss_error *error) {
    if (code == SS_OK || error->pointer[0] == '\0') {
        return code;
    }
    ss_error cause = *error;
    (void)snprintf(error->pointer, sizeof error->pointer, "/settings%.100s", cause.pointer);
    return code;
}

void ss_order_free(ss_order *order) {
    if (order->world != NULL) {
        order->world->destroy(order->world);
        order->world = NULL;
    }
    ss_setup_free(&order->setup);
    ss_ros_map_free(&order->map);
    ss_plan_free(&order->plan);
}
