#include "client/cli/setup_options.h"

#include <string.h>

#include "client/formats/plan_file.h"
#include "client/sim/simulate.h"

static ss_code read_zone(const char *value, ss_points *ring, ss_error *error) {
    double box[4];
    if (ss_parse_numbers(value, box, 4)) {
        ss_point corners[] = {
            {box[0], box[1]}, {box[2], box[1]}, {box[2], box[3]}, {box[0], box[3]}};
        return SS_ASSIGN(ring, corners, SS_COUNT_OF(corners));
    }
    ss_plan plan = {0};
    ss_code code = ss_plan_read(value, NULL, &plan, error);
    if (code == SS_OK) {
        code = plan.rings.count == 1
                   ? SS_ASSIGN(ring, plan.rings.items[0].items, plan.rings.items[0].count)
                   : ss_fail(error, SS_INVALID_PLAN, NULL, "%s: a zone has no holes", value);
    }
    ss_plan_free(&plan);
    return code;
}

static ss_code apply_zones(const ss_arguments *arguments, ss_settings *settings, ss_error *error) {
    for (size_t i = 0; i < arguments->all.count; i++) {
        ss_given_option given = arguments->all.items[i];
        if (given.option == SS_OPT_AREA) {
            SS_TRY(read_zone(given.value, &settings->area, error));
        } else if (given.option == SS_OPT_KEEP_OUT) {
            ss_rings *zones = &settings->keep_out;
            SS_TRY(SS_PUSH(zones, (ss_points){0}));
            SS_TRY(read_zone(given.value, &zones->items[zones->count - 1], error));
        }
    }
    return SS_OK;
}

static ss_code apply_sensor(const ss_arguments *arguments, ss_settings *settings, ss_error *error) {
    const char *kind = arguments->last[SS_OPT_SENSOR];
    bool laser = arguments->last[SS_OPT_RANGE] != NULL || arguments->last[SS_OPT_FOV] != NULL ||
                 settings->sensor.kind == SS_SENSOR_RANGES;
    if (kind != NULL && strcmp(kind, ss_sensor_names[SS_SENSOR_RANGES]) == 0) {
        laser = true;
    } else if (kind != NULL && (laser || strcmp(kind, ss_sensor_names[SS_SENSOR_OUTLINE]) != 0)) {
        return ss_option_refuse(SS_OPT_SENSOR, kind, laser ? "ranges here" : "outline or ranges",
                                error);
    }
    if (laser && settings->sensor.kind != SS_SENSOR_RANGES) {
        ss_use_laser(settings);
    }
    double degrees = 0;
    SS_TRY(ss_option_number(arguments, SS_OPT_FOV, 1, 360, &degrees, error));
    settings->sensor.fov = degrees > 0 ? degrees / 180 * SS_PI : settings->sensor.fov;
    return ss_option_number(arguments, SS_OPT_RANGE, 1e-6, 1e9, &settings->sensor.range_max, error);
}

/* The options that are settings under another spelling, for the protocol's own reader to check. */
static ss_code collect_settings(const ss_arguments *arguments, json_t *settings, ss_error *error) {
    for (ss_option option = 0; option < SS_OPT_COUNT; option++) {
        bool numeric = false;
        const char *key = ss_option_setting(option, &numeric), *text = arguments->last[option];
        double number = 0;
        if (key == NULL || text == NULL) {
            continue;
        }
        if (numeric && !ss_parse_numbers(text, &number, 1)) {
            return ss_option_refuse(option, text, "a number, with a decimal point if any", error);
        }
        if (json_object_set_new(settings, key, numeric ? json_real(number) : json_string(text))) {
            return ss_option_refuse(option, text, "text in UTF-8", error);
        }
    }
    return SS_OK;
}

static ss_code read_settings(ss_field given, ss_setup *setup) {
    ss_field name = ss_field_member(&given, "name"), lease = ss_field_member(&given, "lease");
    if (ss_field_given(name)) {
        SS_TRY(ss_field_string(name, setup->name, sizeof setup->name));
    }
    if (ss_field_given(lease)) {
        SS_TRY(ss_field_number(lease, 0, INFINITY, &setup->lease));
    }
    return ss_settings_read(given, &setup->settings);
}

ss_code ss_apply_setting_options(const ss_arguments *arguments, ss_setup *setup, ss_error *error) {
    SS_TRY(apply_sensor(arguments, &setup->settings, error));
    SS_TRY(apply_zones(arguments, &setup->settings, error));
    setup->settings.return_home &= arguments->last[SS_OPT_NO_RETURN_HOME] == NULL;
    json_t *given = json_object();
    ss_code code = given != NULL ? collect_settings(arguments, given, error) : SS_NO_MEMORY;
    if (code == SS_OK) {
        code = read_settings(ss_field_root(given, SS_INVALID_SETTING, error), setup);
    }
    json_decref(given);
    return code;
}

static ss_code add_robots(const ss_arguments *arguments, const ss_point *start, ss_points *starts,
                          ss_setup *setup, ss_error *error) {
    SS_TRY(ss_option_points(arguments, SS_OPT_START, starts, error));
    if (starts->count == 0 && start == NULL) {
        return ss_fail(error, SS_INVALID_REQUEST, NULL, "say where the robot is, with --start X,Y");
    }
    SS_TRY(starts->count == 0 ? SS_PUSH(starts, *start) : SS_OK);
    size_t count = starts->count;
    SS_TRY(ss_option_count(arguments, SS_OPT_ROBOTS, count, SS_MAX_ROBOTS, &count, error));
    for (size_t i = 0; i < count; i++) {
        SS_TRY(ss_add_robot(setup, starts->items[i % starts->count]));
    }
    return SS_OK;
}

ss_code ss_apply_robot_options(const ss_arguments *arguments, const ss_point *start,
                               ss_setup *setup, ss_error *error) {
    ss_points starts = {0};
    ss_code code = add_robots(arguments, start, &starts, setup, error);
    SS_FREE(&starts);
    return code;
}
