/* One FeatureCollection. Each feature's `kind` says what it is; empty ones are left out. */
#include "server/render/render.h"

static void begin_feature(ss_buffer *out, const char *kind, const ss_session *session,
                          const ss_member *member, const char *geometry) {
    ss_json_begin_object(out, NULL);
    ss_json_put_string(out, "type", "Feature");
    ss_json_begin_object(out, "properties");
    ss_json_put_string(out, "kind", kind);
    if (member != NULL) {
        ss_json_put_string(out, "robot", member->recruit.id);
        ss_json_put_string(out, "stroke",
                           ss_robot_colour((size_t)(member - session->members.items)));
    }
    ss_json_end_object(out);
    ss_json_begin_object(out, "geometry");
    ss_json_put_string(out, "type", geometry);
}

static void end_feature(ss_buffer *out) {
    ss_json_end_object(out);
    ss_json_end_object(out);
}

/* For a clockwise ring, the smallest counter-clockwise ring around it; -1 for any other. */
static int find_shell(const ss_rings *rings, const ss_doubles *areas, size_t hole) {
    int shell = -1;
    for (size_t i = 0; areas->items[hole] < 0 && i < rings->count; i++) {
        ss_segment edge = ss_ring_edge(&rings->items[hole], 0);
        if (areas->items[i] > -areas->items[hole] &&
            (shell < 0 || areas->items[i] < areas->items[shell]) &&
            ss_ring_holds(&rings->items[i], ss_between(edge.a, edge.b, 0.5))) {
            shell = (int)i;
        }
    }
    return shell;
}

static void write_polygon(ss_buffer *out, const ss_rings *rings, const ss_ints *shells,
                          size_t shell) {
    ss_json_begin_object(out, NULL);
    ss_json_put_string(out, "type", "Polygon");
    ss_json_begin_array(out, "coordinates");
    ss_json_put_closed_ring(out, NULL, &rings->items[shell]);
    for (size_t i = 0; i < shells->count; i++) {
        if (shells->items[i] == (int)shell) {
            ss_json_put_closed_ring(out, NULL, &rings->items[i]);
        }
    }
    ss_json_end_array(out);
    ss_json_end_object(out);
}

/* A collection, because the polygons may overlap and those of a MultiPolygon may not. */
static ss_code write_floor(ss_buffer *out, const ss_rings *rings, ss_doubles *areas,
                           ss_ints *shells) {
    SS_TRY(SS_ASSIGN(areas, NULL, rings->count));
    SS_TRY(SS_ASSIGN(shells, NULL, rings->count));
    for (size_t i = 0; i < rings->count; i++) {
        areas->items[i] = ss_ring_area(&rings->items[i]);
    }
    size_t holes_end = 0;
    for (size_t i = 0; i < rings->count; i++) {
        shells->items[i] = find_shell(rings, areas, i);
        holes_end = shells->items[i] >= 0 ? i + 1 : holes_end;
    }
    shells->count = holes_end;
    begin_feature(out, "floor", NULL, NULL, "GeometryCollection");
    ss_json_begin_array(out, "geometries");
    for (size_t i = 0; i < rings->count; i++) {
        if (areas->items[i] > 0) {
            write_polygon(out, rings, shells, i);
        }
    }
    ss_json_end_array(out);
    end_feature(out);
    return SS_OK;
}

static void write_lines(ss_buffer *out, const char *kind, const ss_segments *segments) {
    if (segments->count > 0) {
        begin_feature(out, kind, NULL, NULL, "MultiLineString");
        ss_json_put_segments(out, "coordinates", segments);
        end_feature(out);
    }
}

static void write_points(ss_buffer *out, const char *kind, const ss_session *session,
                         const ss_member *member, bool joined, const ss_points *points) {
    if (points->count > (joined ? 1 : 0)) {
        begin_feature(out, kind, session, member, joined ? "LineString" : "MultiPoint");
        ss_json_put_points(out, "coordinates", points);
        end_feature(out);
    }
}

static ss_code write_robot(ss_buffer *out, const ss_session *session, const ss_member *member) {
    begin_feature(out, "start", session, member, "Point");
    ss_json_put_point(out, "coordinates", member->recruit.start);
    end_feature(out);
    ss_points route = {0};
    ss_code code = ss_whole_route(member, &route);
    write_points(out, "route", session, member, true, &route);
    SS_FREE(&route);
    write_points(out, "scan_points", session, member, false, &member->scan_points);
    write_points(out, "obstacles", session, member, false, &member->obstacles);
    if (member->step.action == SS_ACTION_SCAN && !member->left) {
        write_points(out, "next", session, member, true, &member->step.path);
    }
    return code;
}

ss_code ss_render_geojson(ss_buffer *out, const ss_session *session, const ss_drawing *drawing) {
    ss_json_begin_object(out, NULL);
    ss_json_put_string(out, "type", "FeatureCollection");
    ss_json_put_count(out, "log_length", session->length);
    ss_json_begin_array(out, "features");
    ss_doubles areas = {0};
    ss_ints shells = {0};
    ss_code code =
        drawing->floor.count > 0 ? write_floor(out, &drawing->floor, &areas, &shells) : SS_OK;
    SS_FREE(&areas);
    SS_FREE(&shells);
    write_lines(out, "whole_walls", &drawing->whole_walls);
    write_lines(out, "partial_walls", &drawing->partial_walls);
    write_lines(out, "open_edges", &drawing->open_edges);
    for (size_t i = 0; code == SS_OK && i < session->members.count; i++) {
        code = write_robot(out, session, &session->members.items[i]);
    }
    ss_json_end_array(out);
    ss_json_end_object(out);
    return code == SS_OK ? ss_buffer_status(out) : code;
}
