/* The map as a picture with a heading, a scale bar and a legend. Everything is in pixels, because
 * viewers draw in single precision, which is too coarse for a national grid's coordinates. */
#include <string.h>

#include "server/render/render.h"
#include "server/session/describe.h"

#define WIDTH 1000.0
#define MARGIN 32.0
#define HEADING_HEIGHT 88.0
#define MAX_MAP_HEIGHT 900.0
#define LEGEND_ROW 24.0
#define LEGEND_COLUMNS 4
#define LEGEND_COLUMN ((WIDTH - 2 * MARGIN) / LEGEND_COLUMNS)

#define PAPER "#eef1f5"
#define INK "#1d2733"
#define FAINT_INK "#5b6877"
#define WHOLE_WALL "stroke='" INK "' stroke-width='2.2' stroke-linecap='square'"
#define PARTIAL_WALL "stroke='#94a0ae' stroke-width='2.2'"
#define OPEN_EDGE "stroke='#f08c00' stroke-width='1.8' stroke-dasharray='5 3'"

typedef struct {
    ss_buffer *out;
    ss_point top_left; /* the place in the building that is drawn at `corner` */
    ss_point corner;
    double scale;
    double map_bottom;
} canvas;

static ss_box with_points(ss_box box, const ss_points *points) {
    for (size_t i = 0; i < points->count; i++) {
        box = ss_box_with(box, points->items[i]);
    }
    return box;
}

static ss_box with_segments(ss_box box, const ss_segments *segments) {
    for (size_t i = 0; i < segments->count; i++) {
        box = ss_box_with(ss_box_with(box, segments->items[i].a), segments->items[i].b);
    }
    return box;
}

static canvas lay_out(ss_buffer *out, const ss_session *session, const ss_drawing *drawing) {
    ss_box box = with_segments(ss_box_empty(), &drawing->whole_walls);
    for (size_t i = 0; i < drawing->floor.count; i++) {
        box = with_points(box, &drawing->floor.items[i]);
    }
    for (size_t i = 0; i < session->members.count; i++) {
        box = with_points(box, &session->members.items[i].route);
    }
    box = ss_box_extent(box) > 1e-12 ? box : ss_box_grown(box, 1);
    ss_point size = ss_sub(box.high, box.low);
    double scale = 1 / ss_max(size.x / (WIDTH - 2 * MARGIN), size.y / MAX_MAP_HEIGHT);
    return (canvas){out,
                    {box.low.x, box.high.y},
                    {(WIDTH - size.x * scale) / 2, HEADING_HEIGHT},
                    scale,
                    HEADING_HEIGHT + ceil(size.y * scale)};
}

static ss_point project(const canvas *self, ss_point point) {
    ss_point offset = ss_scale(ss_sub(point, self->top_left), self->scale);
    return (ss_point){round((self->corner.x + offset.x) * 100) / 100,
                      round((self->corner.y - offset.y) * 100) / 100};
}

static void add_vertex(const canvas *self, const char *command, ss_point point) {
    ss_point pixel = project(self, point);
    ss_buffer_add(self->out, command);
    ss_buffer_number(self->out, pixel.x);
    ss_buffer_add(self->out, " ");
    ss_buffer_number(self->out, pixel.y);
}

static void add_chain(const canvas *self, const ss_points *points) {
    for (size_t i = 0; i < points->count; i++) {
        add_vertex(self, i == 0 ? "M" : "L", points->items[i]);
    }
}

/* Adds at most `limit` characters of a user's text, as text. */
static void add_escaped(ss_buffer *out, const char *text, size_t limit) {
    for (size_t characters = 0; *text != '\0'; text++) {
        characters += (*text & 0xc0) != 0x80;
        if (characters > limit) {
            ss_buffer_add(out, "&#8230;");
            return;
        }
        if (strchr("<>&'\"", *text) != NULL) {
            ss_buffer_format(out, "&#%d;", *text);
        } else if (strncmp(text, "\xef\xbf\xbe", 3) == 0 || strncmp(text, "\xef\xbf\xbf", 3) == 0) {
            ss_buffer_add(out, "&#65533;"); /* XML forbids U+FFFE and U+FFFF */
            text += 2;
        } else {
            ss_buffer_append(out, text, 1);
        }
    }
}

static void draw_rings(const canvas *self, const char *name, const ss_points *rings, size_t count,
                       const char *style) {
    ss_buffer_format(self->out, "<path class='%s' %s d='", name, style);
    for (size_t i = 0; i < count; i++) {
        add_chain(self, &rings[i]);
        ss_buffer_add(self->out, rings[i].count > 0 ? "Z" : "");
    }
    ss_buffer_add(self->out, "'/>\n");
}

static void draw_lines(const canvas *self, const char *name, const ss_segments *segments,
                       const char *style) {
    ss_buffer_format(self->out, "<path class='%s' %s d='", name, style);
    for (size_t i = 0; i < segments->count; i++) {
        add_vertex(self, "M", segments->items[i].a);
        add_vertex(self, "L", segments->items[i].b);
    }
    ss_buffer_add(self->out, "'/>\n");
}

static void draw_path(const canvas *self, const char *name, const ss_points *path,
                      const char *style) {
    ss_buffer_format(self->out, "<path class='%s' %s d='", name, style);
    add_chain(self, path);
    ss_buffer_add(self->out, "'/>\n");
}

static void draw_dot(const canvas *self, const char *name, ss_point point, double radius,
                     const char *fill, const char *style) {
    ss_point pixel = project(self, point);
    ss_buffer_format(self->out, "<circle class='%s' cx='%g' cy='%g' r='%g' fill='%s' %s/>\n", name,
                     pixel.x, pixel.y, radius, fill, style);
}

static ss_code draw_robot(const canvas *self, const ss_member *member, const char *colour,
                          double dot) {
    ss_points route = {0};
    ss_code code = ss_whole_route(member, &route);
    ss_buffer_format(self->out, "<g stroke='%s' stroke-width='1.6' stroke-linejoin='round'><title>",
                     colour);
    add_escaped(self->out, member->recruit.id, SIZE_MAX);
    ss_buffer_add(self->out, "</title>\n");
    draw_path(self, "route", &route, "stroke-opacity='.75'");
    SS_FREE(&route);
    draw_dot(self, "start", member->recruit.start, 7.5, "#fff", "stroke-width='2.4'");
    for (size_t i = 0; i < member->scan_points.count; i++) {
        draw_dot(self, "scan", member->scan_points.items[i], dot, colour,
                 "stroke='#fff' stroke-width='.8'");
    }
    for (size_t i = 0; i < member->obstacles.count; i++) {
        ss_point pixel = project(self, member->obstacles.items[i]);
        ss_buffer_format(self->out,
                         "<path class='obstacle' stroke='#c92a2a' d='M%g %gl8 8m0-8l-8 8'/>\n",
                         pixel.x - 4, pixel.y - 4);
    }
    if (member->step.action == SS_ACTION_SCAN && !member->left) {
        draw_path(self, "next", &member->step.path,
                  "stroke-dasharray='2 4' stroke-linecap='round'");
        draw_dot(self, "goal", member->step.point, 4.5, "#fff", "");
    }
    ss_buffer_add(self->out, "</g>\n");
    return code;
}

/* Two decimals, or three digits for small figures. */
static void add_figure(ss_buffer *out, const char *label, double figure) {
    ss_buffer_format(out, figure >= 1 ? " &#183; %s %.2f" : " &#183; %s %.3g", label, figure);
}

static void draw_heading(ss_buffer *out, const ss_session *session, const ss_summary *summary) {
    ss_buffer_format(out, "<text x='%g' y='38' font-size='19' font-weight='600' fill='" INK "'>",
                     MARGIN);
    add_escaped(out, session->setup.name[0] != '\0' ? session->setup.name : "Exploration", 80);
    ss_buffer_format(
        out, "</text>\n<text x='%g' y='61' fill='" FAINT_INK "'>%s &#183; %s &#183; %zu scan%s",
        MARGIN, ss_strategy_names[session->setup.settings.strategy],
        ss_status_names[summary->status], summary->cost.scans, summary->cost.scans == 1 ? "" : "s");
    add_figure(out, "travel", summary->cost.travel);
    add_figure(out, "cost", summary->cost.total);
    if (summary->lower_bound > 0) {
        add_figure(out, "lower bound", summary->lower_bound);
    }
    if (session->members.count > 1) {
        add_figure(out, "makespan", summary->makespan);
    }
    ss_buffer_add(out, "</text>\n");
}

/* Draws a sample line in the legend's place of that number, and begins its label. */
static void begin_key(const canvas *self, size_t place, const char *style, const char *colour,
                      double length) {
    size_t row = place / LEGEND_COLUMNS;
    double x = MARGIN + LEGEND_COLUMN * (double)(place % LEGEND_COLUMNS);
    double y = self->map_bottom + MARGIN + LEGEND_ROW * (double)row;
    ss_buffer_format(self->out, "<g stroke='%s' stroke-width='2'><path %s d='M%g %gh%g'/></g>",
                     colour, style, x, y, length);
    ss_buffer_format(self->out, "<text x='%g' y='%g' fill='" FAINT_INK "'>", x + length + 8,
                     y + 4.5);
}

static void draw_legend(const canvas *self, const ss_session *session) {
    static const char *const keys[][2] = {
        {WHOLE_WALL, "wall"}, {PARTIAL_WALL, "wall seen in part"}, {OPEN_EDGE, "open edge"}};
    for (size_t i = 0; i < SS_COUNT_OF(keys); i++) {
        begin_key(self, i, keys[i][0], INK, 24);
        ss_buffer_format(self->out, "%s</text>\n", keys[i][1]);
    }
    double longest = 150 / self->scale;
    double unit = pow(10, floor(log10(longest)));
    double length = unit * (5 * unit <= longest ? 5 : 2 * unit <= longest ? 2 : 1);
    begin_key(self, SS_COUNT_OF(keys), "class='scale' stroke-width='5'", FAINT_INK,
              length * self->scale);
    ss_buffer_format(self->out, "%g unit%s</text>\n", length, length == 1 ? "" : "s");
    for (size_t i = 0; i < session->members.count; i++) {
        ss_cost cost = ss_planner_robot_cost(session->planner, i);
        begin_key(self, LEGEND_COLUMNS + i, "", ss_robot_colour(i), 24);
        add_escaped(self->out, session->members.items[i].recruit.id, 14);
        add_figure(self->out, "cost", cost.total);
        ss_buffer_add(self->out, "</text>\n");
    }
}

static void draw_building(const canvas *self, const ss_settings *settings,
                          const ss_drawing *drawing) {
    draw_rings(self, "floor", drawing->floor.items, drawing->floor.count,
               "fill='#fff' stroke='#fff' stroke-width='.5'");
    draw_rings(self, "keep-out", settings->keep_out.items, settings->keep_out.count,
               "fill='#c92a2a' fill-opacity='.12' stroke='#c92a2a' stroke-opacity='.5'");
    draw_rings(self, "area", &settings->area, 1, "stroke='#0b8f62' stroke-dasharray='9 5'");
    draw_lines(self, "open-edges", &drawing->open_edges, OPEN_EDGE);
    draw_lines(self, "partial-walls", &drawing->partial_walls, PARTIAL_WALL);
    draw_lines(self, "whole-walls", &drawing->whole_walls, WHOLE_WALL);
}

ss_code ss_render_svg(ss_buffer *out, const ss_session *session, const ss_drawing *drawing) {
    canvas self = lay_out(out, session, drawing);
    ss_summary summary = ss_session_summary(session);
    size_t robot_rows = (session->members.count + LEGEND_COLUMNS - 1) / LEGEND_COLUMNS;
    double height = self.map_bottom + 2 * MARGIN + LEGEND_ROW * (double)robot_rows;
    ss_buffer_format(out,
                     "<svg xmlns='http://www.w3.org/2000/svg' width='%g' height='%g' "
                     "viewBox='0 0 %g %g' fill='none' font-family='system-ui, sans-serif' "
                     "font-size='13'>\n<rect width='100%%' height='100%%' fill='" PAPER "'/>\n",
                     WIDTH, height, WIDTH, height);
    draw_building(&self, &session->setup.settings, drawing);
    double dot = summary.cost.scans > 400 ? 2.2 : 3.4;
    for (size_t i = 0; i < session->members.count; i++) {
        SS_TRY(draw_robot(&self, &session->members.items[i], ss_robot_colour(i), dot));
    }
    draw_heading(out, session, &summary);
    draw_legend(&self, session);
    ss_buffer_add(out, "</svg>\n");
    return ss_buffer_status(out);
}
