/* A session's map, now or as it was after some entry of its log. */
#include "server/http/routes.h"
#include "server/render/render.h"

typedef enum {
    GEOJSON,
    SVG,
    PNG,
    PGM,
    YAML,
} map_format;

static const char *const format_names[] = {"geojson", "svg", "png", "pgm", "yaml", NULL};
static const char *const content_types[] = {"application/geo+json", "image/svg+xml", "image/png",
                                            "image/x-portable-graymap", "application/yaml"};

typedef struct {
    ss_request *request;
    int format;
} map_order;

static ss_code render_vectors(ss_request *request, const ss_session *session, int format) {
    ss_drawing drawing = {0};
    ss_code code = ss_planner_draw(session->planner, &drawing);
    if (code == SS_OK) {
        code =
            (format == SVG ? ss_render_svg : ss_render_geojson)(&request->out, session, &drawing);
    }
    ss_drawing_free(&drawing);
    return code;
}

static ss_code render_cells(ss_request *request, const ss_session *session, int format) {
    ss_raster raster = {0};
    ss_code code = ss_planner_rasterize(session->planner, &raster, &request->error);
    if (code == SS_OK && format == YAML) {
        const char *image = ss_request_parameter(request, "image");
        code = ss_render_ros_yaml(&request->out, &raster, image != NULL ? image : "map.pgm");
    } else if (code == SS_OK) {
        code = (format == PNG ? ss_render_png : ss_render_pgm)(&request->out, &raster);
    }
    SS_FREE(&raster.cells);
    return code;
}

static ss_code render(const map_order *order, const ss_session *session) {
    bool vectors = order->format == GEOJSON || order->format == SVG;
    return (vectors ? render_vectors : render_cells)(order->request, session, order->format);
}

static ss_code render_present(ss_resident *resident, void *order, ss_error *error) {
    (void)error;
    return render(order, &resident->session);
}

static ss_code render_past(const map_order *order, size_t index, ss_session *then) {
    ss_registry *registry = &order->request->service->registry;
    ss_error *error = &order->request->error;
    ss_log_number log = 0;
    SS_TRY(ss_registry_find(registry, order->request->session, &log, error));
    SS_TRY(ss_registry_replay(registry, log, index + 1, then, error));
    /* The first robots join in the same moment as the session is created. */
    SS_TRY(ss_registry_replay(registry, log, then->setup.robots.count + 1, then, error));
    return render(order, then);
}

ss_code ss_get_map(ss_request *request) {
    map_order order = {request, GEOJSON};
    size_t index = SIZE_MAX;
    SS_TRY(ss_request_choice(request, "format", format_names, &order.format));
    SS_TRY(ss_request_count(request, "index", 0, INT32_MAX, &index));
    request->content_type = content_types[order.format];
    if (index == SIZE_MAX) {
        return ss_registry_visit(&request->service->registry, request->session, render_present,
                                 &order, &request->error);
    }
    ss_session then = {0};
    ss_code code = render_past(&order, index, &then);
    ss_session_free(&then);
    return code;
}
