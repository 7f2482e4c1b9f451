/* The commands that need no daemon. */
#include "client/cli/command.h"
#include "client/cli/output.h"
#include "client/cli/stage.h"
#include "client/samples/samples.h"
#include "proto/geometry/plan_check.h"
#include "proto/json/geojson.h"

static ss_code save_plan(const ss_cli *cli, const ss_plan *plan) {
    ss_buffer out = {0};
    ss_plan_write_geojson(&out, NULL, plan);
    ss_buffer_add(&out, "\n");
    return ss_save(cli->arguments.last[SS_OPT_OUTPUT], &out, cli->error);
}

ss_code ss_run_generate(ss_cli *cli) {
    const char *name = cli->arguments.operands[0];
    ss_family family;
    if (!ss_names_family(name, &family)) {
        return ss_fail(cli->error, SS_INVALID_REQUEST, NULL,
                       "%s is no family. Did you mean %s? See scansearch generate --help", name,
                       ss_nearest_name(name, ss_family_names));
    }
    ss_plan plan = {0};
    ss_code code = ss_generate_from_options(&cli->arguments, family, &plan, cli->error);
    if (code == SS_OK) {
        code = save_plan(cli, &plan);
    }
    ss_plan_free(&plan);
    return code;
}

static ss_code describe(const ss_cli *cli, const ss_plan *plan) {
    ss_plan_measures measures;
    SS_TRY(ss_plan_measure(plan, &measures));
    size_t edges = ss_plan_edge_count(plan), holes = plan->rings.count - 1;
    double aspect = measures.longest_edge / measures.shortest_edge;
    if (!cli->json) {
        printf("edges         %zu, %s\nholes         %zu\nfloor area    %.6g\n"
               "min edge      %.6g\nmin corridor  %.6g\naspect ratio  %.6g\n"
               "start         %.10g,%.10g\n",
               edges, measures.rectilinear ? "all along the axes" : "some slanted", holes,
               measures.area, measures.shortest_edge, measures.narrowest_gap, aspect, plan->start.x,
               plan->start.y);
        return SS_OK;
    }
    ss_buffer out = {0};
    ss_json_begin_object(&out, NULL);
    ss_json_put_count(&out, "edges", edges);
    ss_json_put_bool(&out, "rectilinear", measures.rectilinear);
    ss_json_put_count(&out, "holes", holes);
    ss_json_put_number(&out, "floor_area", measures.area);
    ss_json_put_number(&out, "min_edge", measures.shortest_edge);
    ss_json_put_number(&out, "min_corridor", measures.narrowest_gap);
    ss_json_put_number(&out, "aspect_ratio", aspect);
    ss_json_put_point(&out, "start", plan->start);
    ss_json_end_object(&out);
    ss_buffer_add(&out, "\n");
    return ss_save(NULL, &out, cli->error);
}

ss_code ss_run_plan(ss_cli *cli) {
    ss_plan plan = {0};
    ss_code code = ss_load_plan(&cli->arguments, cli->arguments.operands[0], &plan, cli->error);
    if (code == SS_OK) {
        code = cli->arguments.last[SS_OPT_OUTPUT] ? save_plan(cli, &plan) : describe(cli, &plan);
    }
    ss_plan_free(&plan);
    return code;
}

ss_code ss_run_samples(ss_cli *cli) {
    ss_buffer out = {0};
    for (const ss_sample *sample = ss_samples; sample->name != NULL; sample++) {
        if (cli->json) {
            ss_json_begin_object(&out, NULL);
            ss_json_put_string(&out, "name", sample->name);
            ss_json_put_string(&out, "description", sample->description);
            ss_json_end_object(&out);
        } else {
            ss_buffer_format(&out, "%-10s %s", sample->name, sample->description);
        }
        ss_buffer_add(&out, "\n");
    }
    return ss_save(NULL, &out, cli->error);
}
