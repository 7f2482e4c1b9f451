#include "proto/json/setup.h"

#include <string.h>

#include "proto/geometry/tolerance.h"

#define SMALLEST 1e-9 /* stands for "positive" */
#define DEFAULT_LEASE 900

const char *const ss_strategy_names[] = {"auto", "scansearch", "greedy", "frontier", NULL};
const char *const ss_metric_names[] = {"l1", "l2", NULL};
const char *const ss_sensor_names[] = {"outline", "ranges", NULL};
const char *const ss_coverage_names[] = {"whole_edges", "stitched", NULL};

/* The settings that are plain numbers. */
static const struct {
    const char *name;
    size_t offset;
    double low, high;
    bool zero_is_unset;
} numbers[] = {
    {"scan_cost", offsetof(ss_settings, scan_cost), SMALLEST, SS_MAX_COORDINATE, false},
    {"min_edge", offsetof(ss_settings, min_edge), SMALLEST, SS_MAX_COORDINATE, true},
    {"min_corridor", offsetof(ss_settings, min_corridor), SMALLEST, SS_MAX_COORDINATE, true},
    {"resolution", offsetof(ss_settings, resolution), SMALLEST, SS_MAX_COORDINATE, false},
    {"min_gap", offsetof(ss_settings, min_gap), 0, SS_MAX_COORDINATE, true},
    {"min_overlap", offsetof(ss_settings, min_overlap), 0, 1, true},
    {"robot_radius", offsetof(ss_settings, robot_radius), 0, SS_MAX_COORDINATE, false},
    {"budget", offsetof(ss_settings, budget), 0, 1e18, false},
};

ss_setup ss_setup_default(void) {
    return (ss_setup){.settings = ss_settings_default(), .lease = DEFAULT_LEASE};
}

static ss_code read_optional(ss_field field, double low, double high, double *number) {
    return ss_field_given(field) ? ss_field_number(field, low, high, number) : SS_OK;
}

/* Returns the choice in `choice`, which holds the default on entry. */
static ss_code read_optional_choice(ss_field field, const char *const *names, int *choice) {
    return ss_field_given(field) ? ss_field_choice(field, names, choice) : SS_OK;
}

static ss_code read_sensor(ss_field field, ss_sensor *sensor) {
    static const char *const keys[] = {"type", "range_max", "fov", NULL};
    int kind = 0;
    SS_TRY(ss_field_object(field, keys));
    SS_TRY(ss_field_choice(ss_field_member(&field, "type"), ss_sensor_names, &kind));
    sensor->kind = (ss_sensor_kind)kind;
    ss_field range = ss_field_member(&field, "range_max");
    ss_field fov = ss_field_member(&field, "fov");
    if (kind == SS_SENSOR_OUTLINE && (ss_field_given(range) || ss_field_given(fov))) {
        return ss_field_refuse(ss_field_given(range) ? range : fov,
                               "applies only to a sensor of type \"ranges\"");
    }
    SS_TRY(read_optional(range, SMALLEST, SS_MAX_COORDINATE, &sensor->range_max));
    SS_TRY(read_optional(fov, SMALLEST, INFINITY, &sensor->fov));
    if (sensor->fov > 6.3) {
        return ss_field_refuse(fov, "is %g; it must be in radians, at most 2 pi", sensor->fov);
    }
    /* People round a full turn to 6.28 or 6.3. */
    sensor->fov = sensor->fov >= 6.28 ? 2 * SS_PI : sensor->fov;
    return SS_OK;
}

static ss_code read_choices(const ss_field *field, ss_settings *settings) {
    int strategy = (int)settings->strategy;
    int metric = (int)settings->metric;
    int coverage =
        settings->sensor.kind == SS_SENSOR_RANGES ? SS_COVERAGE_STITCHED : (int)settings->coverage;
    SS_TRY(read_optional_choice(ss_field_member(field, "strategy"), ss_strategy_names, &strategy));
    SS_TRY(read_optional_choice(ss_field_member(field, "metric"), ss_metric_names, &metric));
    SS_TRY(read_optional_choice(ss_field_member(field, "coverage"), ss_coverage_names, &coverage));
    settings->strategy = (ss_strategy_kind)strategy;
    settings->metric = (ss_metric)metric;
    settings->coverage = (ss_coverage)coverage;
    return SS_OK;
}

ss_code ss_settings_read(ss_field field, ss_settings *settings) {
    ss_field sensor = ss_field_member(&field, "sensor");
    ss_field area = ss_field_member(&field, "area");
    ss_field keep_out = ss_field_member(&field, "keep_out");
    ss_field return_home = ss_field_member(&field, "return_home");
    if (ss_field_given(sensor)) {
        SS_TRY(read_sensor(sensor, &settings->sensor));
    }
    SS_TRY(read_choices(&field, settings));
    for (size_t i = 0; i < SS_COUNT_OF(numbers); i++) {
        SS_TRY(read_optional(ss_field_member(&field, numbers[i].name), numbers[i].low,
                             numbers[i].high, (double *)((char *)settings + numbers[i].offset)));
    }
    if (settings->min_corridor == 0) {
        settings->min_corridor = settings->min_edge;
    }
    if (ss_field_given(area)) {
        SS_FREE(&settings->area);
        SS_TRY(ss_field_ring(area, SS_MAX_ZONE_POINTS, &settings->area));
    }
    if (ss_field_given(keep_out)) {
        ss_rings_free(&settings->keep_out);
        SS_TRY(ss_field_rings(keep_out, SS_MAX_ZONE_POINTS, &settings->keep_out));
    }
    return ss_field_given(return_home) ? ss_field_bool(return_home, &settings->return_home) : SS_OK;
}

ss_code ss_robot_id_read(ss_field field, char id[SS_ROBOT_ID_SIZE]) {
    SS_TRY(ss_field_string(field, id, SS_ROBOT_ID_SIZE));
    return id[0] != '\0' ? SS_OK : ss_field_refuse(field, "must not be empty");
}

ss_code ss_recruit_read(ss_field field, ss_recruit *recruit) {
    static const char *const keys[] = {"id", "start", NULL};
    SS_TRY(ss_field_object(field, keys));
    SS_TRY(ss_robot_id_read(ss_field_member(&field, "id"), recruit->id));
    return ss_field_point(ss_field_member(&field, "start"), &recruit->start);
}

ss_code ss_robots_read(const ss_field *field, ss_setup *setup) {
    setup->robots.count = 0;
    ss_field start = ss_field_member(field, "start");
    ss_field robots = ss_field_member(field, "robots");
    ss_recruit recruit = {.id = SS_SOLE_ROBOT};
    if (!ss_field_given(robots)) {
        SS_TRY(ss_field_point(start, &recruit.start));
        return SS_PUSH(&setup->robots, recruit);
    }
    if (ss_field_given(start)) {
        return ss_field_refuse(start, "cannot be given with `robots`, which have their own starts");
    }
    size_t count = 0;
    SS_TRY(ss_field_array(robots, SS_MAX_ROBOTS, &count));
    for (size_t i = 0; i < count; i++) {
        ss_field robot = ss_field_element(&robots, i);
        SS_TRY(ss_recruit_read(robot, &recruit));
        for (size_t j = 0; j < i; j++) {
            if (strcmp(setup->robots.items[j].id, recruit.id) == 0) {
                return ss_field_refuse(ss_field_member(&robot, "id"),
                                       "is a duplicate of \"%s\"; give each robot its own id",
                                       recruit.id);
            }
        }
        SS_TRY(SS_PUSH(&setup->robots, recruit));
    }
    return count > 0 ? SS_OK : ss_field_refuse(robots, "must list at least one robot");
}

ss_code ss_setup_read(ss_field field, ss_setup *setup) {
    static const char *const keys[] = {"start",       "robots",       "name",       "strategy",
                                       "scan_cost",   "metric",       "min_edge",   "min_corridor",
                                       "sensor",      "coverage",     "resolution", "min_gap",
                                       "min_overlap", "robot_radius", "area",       "keep_out",
                                       "budget",      "return_home",  "lease",      NULL};
    *setup = ss_setup_default();
    field.code = SS_INVALID_SETTING;
    SS_TRY(ss_field_object(field, keys));
    SS_TRY(ss_settings_read(field, &setup->settings));
    ss_field name = ss_field_member(&field, "name");
    if (ss_field_given(name)) {
        SS_TRY(ss_field_string(name, setup->name, sizeof setup->name));
    }
    SS_TRY(read_optional(ss_field_member(&field, "lease"), 0.01, 1e9, &setup->lease));
    return ss_robots_read(&field, setup);
}

void ss_recruit_write(ss_buffer *out, const char *key, const ss_recruit *recruit) {
    ss_json_begin_object(out, key);
    ss_json_put_string(out, "id", recruit->id);
    ss_json_put_point(out, "start", recruit->start);
    ss_json_end_object(out);
}

void ss_zones_write(ss_buffer *out, const ss_settings *settings) {
    if (settings->area.count > 0) {
        ss_json_put_points(out, "area", &settings->area);
    }
    if (settings->keep_out.count > 0) {
        ss_json_begin_array(out, "keep_out");
        for (size_t i = 0; i < settings->keep_out.count; i++) {
            ss_json_put_points(out, NULL, &settings->keep_out.items[i]);
        }
        ss_json_end_array(out);
    }
}

static void write_settings(ss_buffer *out, const ss_settings *settings) {
    ss_json_put_string(out, "strategy", ss_strategy_names[settings->strategy]);
    ss_json_put_string(out, "metric", ss_metric_names[settings->metric]);
    ss_json_put_string(out, "coverage", ss_coverage_names[settings->coverage]);
    ss_json_begin_object(out, "sensor");
    ss_json_put_string(out, "type", ss_sensor_names[settings->sensor.kind]);
    if (settings->sensor.kind == SS_SENSOR_RANGES) {
        ss_json_put_number(out, "range_max", settings->sensor.range_max);
        ss_json_put_number(out, "fov", settings->sensor.fov);
    }
    ss_json_end_object(out);
    for (size_t i = 0; i < SS_COUNT_OF(numbers); i++) {
        double number = *(const double *)((const char *)settings + numbers[i].offset);
        if (isfinite(number) && (number != 0 || !numbers[i].zero_is_unset)) {
            ss_json_put_number(out, numbers[i].name, number);
        }
    }
    ss_zones_write(out, settings);
    ss_json_put_bool(out, "return_home", settings->return_home);
}

void ss_setup_write(ss_buffer *out, const char *key, const ss_setup *setup) {
    ss_json_begin_object(out, key);
    if (setup->name[0] != '\0') {
        ss_json_put_string(out, "name", setup->name);
    }
    if (setup->robots.count == 1 && strcmp(setup->robots.items[0].id, SS_SOLE_ROBOT) == 0) {
        ss_json_put_point(out, "start", setup->robots.items[0].start);
    } else {
        ss_json_begin_array(out, "robots");
        for (size_t i = 0; i < setup->robots.count; i++) {
            ss_recruit_write(out, NULL, &setup->robots.items[i]);
        }
        ss_json_end_array(out);
    }
    write_settings(out, &setup->settings);
    ss_json_put_number(out, "lease", setup->lease);
    ss_json_end_object(out);
}

void ss_setup_free(ss_setup *setup) {
    ss_settings_free(&setup->settings);
    SS_FREE(&setup->robots);
}
