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

static void draw_tour(ss_buffer *out, const ss_plan *plan, const ss_tour *tour) {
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
        printf("\n%s: %.0f%%, ", setup->robots.items[i].id,
               100 * robot->cost.total / tour->cost.total);
        ss_print_cost(robot->cost);
        for (size_t k = 0; k < robot->steps.count; k++) {
            const ss_step *step = &robot->steps.items[k];
            printf("  %-6s %.10g,%.10g\n", ss_action_names[step->action], step->point.x,
                   step->point.y);
        }
    }
}

static ss_code make_tour(ss_cli *cli, ss_setup *setup, ss_plan *plan, ss_tour *tour) {
    const ss_arguments *arguments = &cli->arguments;
    if ((arguments->last[SS_OPT_SESSION] != NULL) == (arguments->operand_count > 0)) {
        return ss_fail(cli->error, SS_INVALID_REQUEST, NULL,
                       "tour takes either a PLAN or --session");
    }
    SS_TRY(ss_load_plan(arguments, arguments->operands[0], plan, cli->error));
    SS_TRY(ss_apply_setting_options(arguments, setup, cli->error));
    SS_TRY(ss_apply_robot_options(arguments, &plan->start, setup, cli->error));
    SS_TRY(ss_tour_request(&cli->link.transport, setup, plan, tour, cli->error));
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
    draw_tour(&picture, plan, tour);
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
