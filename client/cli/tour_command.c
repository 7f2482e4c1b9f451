#include "client/cli/command.h"
#include "client/cli/output.h"
#include "client/cli/setup_options.h"
#include "client/cli/stage.h"
#include "client/cli/svg.h"
#include "client/sim/tour.h"

enum {
    PICTURE_SIDE = 1000,
    MARGIN = 20,
};

typedef struct {
    ss_box box;
    double scale;
} frame;

static ss_point in_picture(frame view, ss_point point) {
    return (ss_point){MARGIN + (point.x - view.box.low.x) * view.scale,
                      MARGIN + (view.box.high.y - point.y) * view.scale};
}

static void trace(ss_buffer *out, frame view, const ss_points *points) {
    for (size_t i = 0; i < points->count; i++) {
        ss_point at = in_picture(view, points->items[i]);
        ss_buffer_format(out, "%c%.2f %.2f", i == 0 ? 'M' : 'L', at.x, at.y);
    }
}

static void draw_share(ss_buffer *out, frame view, const ss_tour_share *robot, const char *colour) {
    ss_buffer_format(out,
                     "<path fill=\"none\" stroke=\"%s\" stroke-width=\"2\" "
                     "stroke-linejoin=\"round\" d=\"",
                     colour);
    for (size_t i = 0; i < robot->steps.count; i++) {
        trace(out, view, &robot->steps.items[i].path);
    }
    ss_buffer_add(out, "\"/>\n");
    for (size_t i = 0; i < robot->steps.count; i++) {
        if (robot->steps.items[i].action == SS_ACTION_SCAN) {
            ss_picture_dot(out, in_picture(view, robot->steps.items[i].point), i == 0 ? 8 : 4,
                           colour);
        }
    }
}

static void draw_tour(ss_buffer *out, const ss_tour *tour) {
    const ss_plan *plan = &tour->plan;
    frame view = {ss_ring_box(&plan->rings.items[0]), 0};
    view.scale = PICTURE_SIDE / ss_box_extent(view.box);
    ss_point far = in_picture(view, (ss_point){view.box.high.x, view.box.low.y});
    ss_picture_begin(out, ss_max(far.x + MARGIN, 420), far.y + 2 * MARGIN);
    ss_buffer_add(out, "<path fill=\"#f1f4f8\" stroke=\"#222\" stroke-width=\"1.5\" d=\"");
    for (size_t i = 0; i < plan->rings.count; i++) {
        trace(out, view, &plan->rings.items[i]);
        ss_buffer_add(out, "Z");
    }
    ss_buffer_add(out, "\"/>\n");
    for (size_t i = 0; i < tour->robots.count; i++) {
        draw_share(out, view, &tour->robots.items[i], ss_picture_colour(i));
    }
    char caption[128];
    (void)snprintf(caption, sizeof caption, "%zu scans, travel %.6g, makespan %.6g",
                   tour->cost.scans, tour->cost.travel, tour->makespan);
    ss_picture_label(out, (ss_point){MARGIN, far.y + MARGIN}, "start", caption);
    ss_buffer_add(out, "</svg>\n");
}

static void print_tour(const ss_setup *setup, const ss_tour *tour) {
    printf("status       %s\ncost         ", ss_status_names[tour->status]);
    ss_print_cost(tour->cost);
    if (tour->robots.count > 1) {
        printf("makespan     %.6g\n", tour->makespan);
    }
    printf("lower bound  %.6g\n", tour->lower_bound);
    for (size_t i = 0; i < tour->robots.count; i++) {
        const ss_tour_share *robot = &tour->robots.items[i];
        putchar('\n');
        ss_print_text(stdout, setup->robots.items[i].id);
        printf(": %.0f%%, ", 100 * robot->cost.total / tour->cost.total);
        ss_print_cost(robot->cost);
        for (size_t k = 0; k < robot->steps.count; k++) {
            const ss_step *step = &robot->steps.items[k];
            printf("  %-6s %.10g,%.10g\n", ss_action_names[step->action], step->point.x,
                   step->point.y);
        }
    }
}

static ss_code read_session_setup(ss_cli *cli, const char *id, ss_setup *setup) {
    ss_buffer path = {0};
    json_t *state = NULL;
    ss_session_path(&path, id, "");
    ss_code code = ss_buffer_status(&path);
    if (code == SS_OK) {
        code = ss_http_call_json(&cli->link.transport,
                                 &(ss_http_request){"GET", path.items, NULL, NULL}, &state,
                                 cli->error);
    }
    if (code == SS_OK) {
        ss_field root = ss_field_root(state, SS_RULE_BROKEN, cli->error);
        code = ss_setup_read(ss_field_member(&root, "settings"), setup);
    }
    json_decref(state);
    ss_buffer_free(&path);
    return code;
}

/* A session's own settings and robots hold unless the options say otherwise. */
static ss_code prepare(ss_cli *cli, ss_building building, ss_setup *setup, ss_plan *plan) {
    const ss_arguments *arguments = &cli->arguments;
    if (building.session == NULL) {
        SS_TRY(ss_check_recipe_options(arguments, arguments->operands[0], cli->error));
        SS_TRY(ss_load_plan(arguments, arguments->operands[0], plan, cli->error));
    } else {
        SS_TRY(ss_check_recipe_options(arguments, "", cli->error));
        SS_TRY(read_session_setup(cli, building.session, setup));
        plan->start = setup->robots.items[0].start;
    }
    if (arguments->last[SS_OPT_START] != NULL || arguments->last[SS_OPT_ROBOTS] != NULL) {
        setup->robots.count = 0;
    }
    SS_TRY(ss_apply_setting_options(arguments, setup, cli->error));
    return setup->robots.count == 0
               ? ss_apply_robot_options(arguments, &plan->start, setup, cli->error)
               : SS_OK;
}

static ss_code make_tour(ss_cli *cli, ss_setup *setup, ss_plan *plan, ss_tour *tour) {
    const ss_arguments *arguments = &cli->arguments;
    ss_building building = {arguments->operand_count > 0 ? plan : NULL,
                            arguments->last[SS_OPT_SESSION]};
    if ((building.plan != NULL) == (building.session != NULL)) {
        return ss_fail(cli->error, SS_INVALID_REQUEST, NULL,
                       "tour takes either a PLAN or --session");
    }
    SS_TRY(prepare(cli, building, setup, plan));
    SS_TRY(ss_tour_request(&cli->link.transport, setup, building, tour, cli->error));
    cli->incomplete = tour->status != SS_STATUS_COMPLETE;
    if (cli->json) {
        SS_TRY(ss_print_json(tour->answer));
    } else {
        print_tour(setup, tour);
    }
    if (arguments->last[SS_OPT_PLOT] == NULL) {
        return SS_OK;
    }
    ss_buffer picture = {0};
    draw_tour(&picture, tour);
    return ss_save(arguments->last[SS_OPT_PLOT], &picture, cli->error);
}

ss_code ss_run_tour(ss_cli *cli) {
    ss_setup setup = ss_setup_default();
    ss_plan plan = {0};
    ss_tour tour = {0};
    ss_code code = make_tour(cli, &setup, &plan, &tour);
    ss_tour_free(&tour);
    ss_plan_free(&plan);
    ss_setup_free(&setup);
    return code;
}
