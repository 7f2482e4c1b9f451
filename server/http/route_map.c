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
    size_t index; /* of the last entry that counts */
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

static ss_code visit_for_map(ss_resident *resident, void *context, ss_error *error) {
    const map_order *order = context;
    const ss_session *now = &resident->session;
    if (order->index >= now->length - 1) {
        return render(order, now);
    }
    /* The first robots join in the same moment as the session is created. */
    size_t joined = now->setup.robots.count;
    ss_session then = {0};
    ss_code code =
        ss_registry_replay(&order->request->service->registry, resident->log,
                           1 + (order->index > joined ? order->index : joined), &then, error);
    if (code == SS_OK) {
        code = render(order, &then);
    }
    ss_session_free(&then);
    return code;
}

ss_code ss_get_map(ss_request *request) {
    map_order order = {request, GEOJSON, SIZE_MAX};
    SS_TRY(ss_request_choice(request, "format", format_names, &order.format));
    SS_TRY(ss_request_count(request, "index", 0, INT32_MAX, &order.index));
    request->content_type = content_types[order.format];
    return ss_registry_visit(&request->service->registry, request->session, visit_for_map, &order,
                             &request->error);
}
