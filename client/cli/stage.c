#include "client/cli/stage.h"

#include <string.h>
#include <sys/stat.h>

#include "client/cli/setup_options.h"
#include "client/formats/input.h"
#include "client/formats/plan_file.h"
#include "client/samples/samples.h"
#include "proto/geometry/plan_check.h"

static bool is_file(const char *path) {
    struct stat about;
    return strcmp(path, "-") == 0 || (stat(path, &about) == 0 && !S_ISDIR(about.st_mode));
}

static int position_in(const char *const *names, const char *name) {
    for (int i = 0; names[i] != NULL; i++) {
        if (strcmp(names[i], name) == 0) {
            return i;
        }
    }
    return -1;
}

bool ss_names_family(const char *operand, ss_family *family) {
    int found = position_in(ss_family_names, operand);
    *family = found >= 0 ? (ss_family)found : SS_FAMILY_ROOMS;
    return found >= 0;
}

static ss_code read_seed(const ss_arguments *arguments, uint64_t *seed, ss_error *error) {
    size_t count = 1;
    SS_TRY(ss_option_count(arguments, SS_OPT_SEED, 0, SS_MAX_SEED, &count, error));
    *seed = count;
    return SS_OK;
}

ss_code ss_generate_from_options(const ss_arguments *arguments, ss_family family, ss_plan *plan,
                                 ss_error *error) {
    static const char *const places[] = {"floor", "wall", "corner", NULL};
    const char *place = arguments->last[SS_OPT_START_ON];
    int start = place != NULL ? position_in(places, place) : SS_START_INSIDE;
    if (start < 0) {
        return ss_option_refuse(SS_OPT_START_ON, place, "floor, wall or corner", error);
    }
    ss_recipe recipe = {.family = family,
                        .holes = arguments->last[SS_OPT_HOLES] != NULL,
                        .start = (ss_start_kind)start,
                        .mirror = arguments->last[SS_OPT_MIRROR] != NULL};
    double degrees = 0;
    SS_TRY(read_seed(arguments, &recipe.seed, error));
    SS_TRY(
        ss_option_count(arguments, SS_OPT_EDGES, 4, SS_MAX_GENERATED_EDGES, &recipe.edges, error));
    SS_TRY(ss_option_number(arguments, SS_OPT_ASPECT, 1, SS_MAX_ASPECT, &recipe.aspect, error));
    SS_TRY(
        ss_option_number(arguments, SS_OPT_SHORTEST_EDGE, 1e-9, 1e4, &recipe.shortest_edge, error));
    SS_TRY(ss_option_number(arguments, SS_OPT_ROTATE, -360, 360, &degrees, error));
    recipe.quarter_turns = (int)(degrees / 90) + 4;
    recipe.rotation = fmod(degrees, 90) / 180 * SS_PI;
    return ss_generate(&recipe, plan, error);
}

/* GeoJSON from a map tool has them, and they make a valid plan with meaningless costs. */
static void warn_of_degrees(const ss_plan *plan) {
    ss_box box = ss_ring_box(&plan->rings.items[0]);
    if (ss_box_extent(box) < 0.02 && fabs(box.low.x) <= 180 && fabs(box.low.y) <= 90 &&
        fabs(box.low.x) + fabs(box.low.y) > 1) {
        (void)fputs("scansearch: the plan seems to be in longitude and latitude, but is taken as "
                    "planar: project it to metres first\n",
                    stderr);
    }
}

static ss_code find_plan(const ss_arguments *arguments, const char *operand, const ss_point *start,
                         ss_plan *plan, ss_error *error) {
    ss_family family;
    if (ss_is_ros_map_path(operand)) {
        return ss_fail(error, SS_INVALID_PLAN, NULL,
                       "%s is a ROS map, which only a simulated laser can explore", operand);
    }
    if (is_file(operand)) {
        SS_TRY(ss_plan_read(operand, start, plan, error));
        warn_of_degrees(plan);
        return SS_OK;
    }
    if (ss_names_family(operand, &family)) {
        return ss_generate_from_options(arguments, family, plan, error);
    }
    return ss_sample_find(operand) != NULL
               ? ss_sample_plan(ss_sample_find(operand), plan, error)
               : ss_fail(error, SS_IO_FAILED, NULL,
                         "%s: no such file, sample or family. See scansearch samples", operand);
}

ss_code ss_load_plan(const ss_arguments *arguments, const char *operand, ss_plan *plan,
                     ss_error *error) {
    ss_points starts = {0};
    ss_code code = ss_option_points(arguments, SS_OPT_START, &starts, error);
    if (code == SS_OK) {
        code = find_plan(arguments, operand, starts.items, plan, error);
    }
    for (size_t i = starts.count; i-- > 0 && code == SS_OK;) {
        plan->start = starts.items[i];
        code = ss_error_within(error, ss_plan_normalize(plan, error), operand);
    }
    SS_FREE(&starts);
    return code;
}

static bool names_adversary(const char *operand) {
    return strcmp(operand, "adversary") == 0 && !is_file(operand);
}

ss_code ss_check_recipe_options(const ss_arguments *arguments, const char *operand,
                                ss_error *error) {
    ss_family family;
    if (ss_names_family(operand, &family) && !is_file(operand)) {
        return SS_OK;
    }
    return ss_options_forbid(arguments, names_adversary(operand) ? SS_OPT_EDGES : SS_OPT_ASPECT,
                             SS_OPT_ROTATE, "a generated family, such as rooms", error);
}

static ss_code read_model(const ss_arguments *arguments, ss_robot_model *model, ss_error *error) {
    SS_TRY(read_seed(arguments, &model->seed, error));
    SS_TRY(ss_option_number(arguments, SS_OPT_BEAMS, 0.01, 50, &model->beams_per_degree, error));
    SS_TRY(ss_option_number(arguments, SS_OPT_NOISE, 0, 1e6, &model->noise, error));
    SS_TRY(ss_option_number(arguments, SS_OPT_LOST_BEAMS, 0, 1, &model->dropouts, error));
    double degrees = 0;
    SS_TRY(ss_option_number(arguments, SS_OPT_HEADING_ERROR, 0, 180, &degrees, error));
    model->heading_error = degrees / 180 * SS_PI;
    SS_TRY(ss_option_number(arguments, SS_OPT_STOP_ERROR, 0, 1e6, &model->stop_error, error));
    return ss_option_number(arguments, SS_OPT_POSE_ERROR, 0, 1e6, &model->pose_error, error);
}

static ss_code open_laser_world(ss_stage *stage, const ss_arguments *arguments, const char *operand,
                                ss_error *error) {
    ss_settings *settings = &stage->setup.settings;
    if (arguments->last[SS_OPT_ROBOT_RADIUS] == NULL) {
        settings->robot_radius = 0.2;
    }
    ss_robot_model model = ss_robot_model_default(settings);
    ss_points starts = {0};
    SS_TRY(read_model(arguments, &model, error));
    if (ss_is_ros_map_path(operand)) {
        SS_TRY(ss_ros_map_read(operand, &stage->map, error));
    } else {
        SS_TRY(ss_load_plan(arguments, operand, &stage->plan, error));
        SS_TRY(ss_ros_map_of_plan(&stage->plan, settings->resolution / 2, &stage->map, error));
    }
    ss_code code = ss_option_points(arguments, SS_OPT_START, &starts, error);
    if (code == SS_OK && starts.count == 0 && stage->plan.rings.count > 0 &&
        ss_plan_clearance(&stage->plan, stage->plan.start) > 1.5 * settings->robot_radius) {
        code = SS_PUSH(&starts, stage->plan.start);
    }
    if (code == SS_OK) {
        code =
            ss_laser_world(&stage->map, &starts, settings, model, &stage->simulation.world, error);
    }
    SS_FREE(&starts);
    return code;
}

static ss_code open_world(ss_stage *stage, const ss_arguments *arguments, const char *operand,
                          ss_error *error) {
    const ss_settings *settings = &stage->setup.settings;
    if (settings->sensor.kind != SS_SENSOR_RANGES) {
        SS_TRY(ss_options_forbid(arguments, SS_OPT_BEAMS, SS_OPT_HEADING_ERROR,
                                 "a laser: add --sensor ranges", error));
    }
    if (names_adversary(operand)) {
        double aspect = 1000;
        if (settings->sensor.kind == SS_SENSOR_RANGES || arguments->last[SS_OPT_START] != NULL) {
            return ss_fail(error, SS_INVALID_REQUEST, NULL,
                           "the adversary takes outline scans, and chooses the start");
        }
        SS_TRY(ss_option_number(arguments, SS_OPT_ASPECT, 4, SS_MAX_ASPECT, &aspect, error));
        return ss_adversary_world(aspect, settings, &stage->simulation.world, error);
    }
    if (settings->sensor.kind == SS_SENSOR_RANGES) {
        return open_laser_world(stage, arguments, operand, error);
    }
    SS_TRY(ss_load_plan(arguments, operand, &stage->plan, error));
    return ss_outline_world(&stage->plan, settings, &stage->simulation.world);
}

static ss_code add_drop_out(ss_stage *stage, ss_given_option given, ss_error *error) {
    const char *colon = strchr(given.value, ':');
    double scans = -1;
    if (colon != NULL && ss_parse_numbers(colon + 1, &scans, 1) && scans >= 0 && scans < 1e9) {
        size_t length = (size_t)(colon - given.value);
        ss_robot_state how = given.option == SS_OPT_LEAVE ? SS_ROBOT_LEFT : SS_ROBOT_SILENT;
        for (size_t i = 0; i < stage->setup.robots.count; i++) {
            const char *id = stage->setup.robots.items[i].id;
            if (strlen(id) == length && strncmp(id, given.value, length) == 0) {
                return SS_PUSH(&stage->simulation.drop_outs, (ss_drop_out){i, (size_t)scans, how});
            }
        }
    }
    return ss_option_refuse(given.option, given.value,
                            "one of the --robots and a number of scans, such as r2:5", error);
}

ss_code ss_stage_open(ss_stage *stage, const ss_arguments *arguments, const char *operand,
                      ss_error *error) {
    *stage = (ss_stage){.setup = ss_setup_default(), .simulation.setup = &stage->setup};
    if (ss_is_ros_map_path(operand)) {
        ss_use_laser(&stage->setup.settings);
    }
    /* The others wait out a silent robot's lease in real time. */
    if (arguments->last[SS_OPT_DROP_OUT] != NULL) {
        stage->setup.lease = 2;
    }
    SS_TRY(ss_apply_setting_options(arguments, &stage->setup, error));
    SS_TRY(open_world(stage, arguments, operand, error));
    const ss_world *world = stage->simulation.world;
    SS_TRY(ss_apply_robot_options(arguments, &world->start, &stage->setup, error));
    if (stage->setup.settings.strategy == SS_STRATEGY_SCANSEARCH ||
        arguments->last[SS_OPT_DECLARE_EDGES] != NULL) {
        ss_declare_edges(&stage->setup.settings, world);
    }
    for (size_t i = 0; i < arguments->all.count; i++) {
        ss_given_option given = arguments->all.items[i];
        if (given.option == SS_OPT_DROP_OUT || given.option == SS_OPT_LEAVE) {
            SS_TRY(add_drop_out(stage, given, error));
        }
    }
    return SS_OK;
}

void ss_stage_close(ss_stage *stage) {
    if (stage->simulation.world != NULL) {
        stage->simulation.world->destroy(stage->simulation.world);
    }
    SS_FREE(&stage->simulation.drop_outs);
    ss_setup_free(&stage->setup);
    ss_ros_map_free(&stage->map);
    ss_plan_free(&stage->plan);
}
