#include <stdio.h>
#include <string.h>

#include "client/cli/bench.h"
#include "client/cli/svg.h"
#include "proto/json/setup.h"

enum {
    WIDTH = 760,
    TOP = 50,
    RIGHT = WIDTH - 40,
    ROW = 22,
};

/* Maps values to pixels. */
typedef struct {
    double low, high;
    double from, to;
    bool logarithmic;
} axis;

static double place(axis along, double value) {
    double share = along.high <= along.low ? 0.5
                   : along.logarithmic     ? log(value / along.low) / log(along.high / along.low)
                                           : (value - along.low) / (along.high - along.low);
    return along.from + share * (along.to - along.from);
}

/* A strategy has the same colour in every plot. The curve after the last is the optimum. */
static const char *colour_of(const ss_bench *bench, size_t curve) {
    if (curve == bench->strategies.count) {
        return "#000";
    }
    size_t index = 0;
    while (ss_strategy_names[index] != NULL &&
           strcmp(ss_strategy_names[index], bench->strategies.items[curve]) != 0) {
        index++;
    }
    return ss_strategy_names[index] != NULL ? ss_picture_colour(index) : "#555";
}

static void draw_line(ss_buffer *out, ss_point a, ss_point b, const char *colour, double width) {
    ss_buffer_format(out, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\" stroke-width=\"%g\"/>\n",
                     a.x, a.y, b.x, b.y, colour, width);
}

/* A grid line across the plot, with its value at `outer`. */
static void draw_tick(ss_buffer *out, ss_point inner, ss_point outer, double value) {
    char text[32];
    bool upright = inner.x == outer.x;
    (void)snprintf(text, sizeof text, "%.10g", value);
    draw_line(out, inner, outer, "#ddd", 1);
    ss_picture_label(out, ss_add(outer, upright ? (ss_point){0, 14} : (ss_point){-8, 0}),
                     upright ? "middle" : "end", text);
}

/* Round values that cover the axis in five to twelve steps. */
static size_t list_ticks(axis along, double ticks[16]) {
    size_t count = 0;
    bool decades = along.logarithmic && along.high >= 100 * along.low;
    double step = pow(10, floor(log10((along.high - along.low) / 2.4)));
    step *= (along.high - along.low) / step > 12  ? 2
            : (along.high - along.low) / step < 6 ? 0.5
                                                  : 1;
    for (int i = 0; count < 16 && i < 64; i++) {
        const double thirds[] = {1, 2, 5};
        int decade = decades ? i : i / 3;
        double tick = !along.logarithmic ? (floor(along.low / step) + i) * step
                                         : pow(10, floor(log10(along.low)) + decade) *
                                               (decades ? 1 : thirds[i % 3]);
        if (tick >= along.low * (1 - 1e-9) && tick <= along.high * (1 + 1e-9)) {
            ticks[count++] = tick;
        }
    }
    return count;
}

static void draw_legend(ss_buffer *out, const ss_bench *bench, double left, bool with_optimum) {
    for (size_t i = 0; i < bench->strategies.count + with_optimum; i++) {
        bool is_strategy = i < bench->strategies.count;
        ss_point at = {left + 110 * (double)i + 6, 22};
        ss_picture_dot(out, at, 5, colour_of(bench, i));
        ss_picture_label(out, ss_add(at, (ss_point){10, 0}), "start",
                         is_strategy ? bench->strategies.items[i] : "optimum");
    }
}

/* The curve after the strategies' is the least optimum of their runs. */
static ss_point curve_point(const ss_bench *bench, size_t value, size_t curve) {
    double cost = NAN;
    for (size_t i = 0; i < bench->strategies.count; i++) {
        ss_bench_mean mean = ss_bench_mean_of(bench, value, i);
        cost = curve == i                         ? mean.makespan
               : curve == bench->strategies.count ? fmin(cost, mean.optimum)
                                                  : cost;
    }
    return (ss_point){strtod(bench->values.items[value], NULL), cost};
}

static void draw_curve(ss_buffer *out, const ss_bench *bench, size_t curve, axis x, axis y) {
    const char *colour = colour_of(bench, curve);
    ss_point before = {NAN, NAN};
    for (size_t value = 0; value < bench->values.count; value++) {
        ss_point point = curve_point(bench, value, curve);
        point = (ss_point){place(x, point.x), place(y, point.y)};
        if (isfinite(point.y)) {
            ss_picture_dot(out, point, 4, colour);
        }
        if (isfinite(point.y) && isfinite(before.y)) {
            draw_line(out, before, point, colour, 2);
        }
        before = point;
    }
}

static void plot_sweep(ss_buffer *out, const ss_bench *bench) {
    axis x = {INFINITY, 0, 80, RIGHT, true}, y = {0, 1e-9, 390, TOP, false};
    for (size_t value = 0; value < bench->values.count; value++) {
        for (size_t curve = 0; curve < bench->strategies.count; curve++) {
            ss_point point = curve_point(bench, value, curve);
            x.low = fmin(x.low, point.x);
            x.high = fmax(x.high, point.x);
            y.high = fmax(y.high, 1.05 * point.y);
        }
    }
    double ticks[16];
    ss_picture_begin(out, WIDTH, y.from + 56);
    for (size_t i = 0, count = list_ticks(y, ticks); i < count; i++) {
        draw_tick(out, (ss_point){x.to, place(y, ticks[i])}, (ss_point){x.from, place(y, ticks[i])},
                  ticks[i]);
    }
    for (size_t i = 0; i < bench->values.count; i++) {
        double value = curve_point(bench, i, 0).x;
        draw_tick(out, (ss_point){place(x, value), y.to}, (ss_point){place(x, value), y.from},
                  value);
    }
    char title[64];
    (void)snprintf(title, sizeof title, "%s (logarithmic)", bench->swept);
    ss_picture_label(out, (ss_point){(x.from + x.to) / 2, y.from + 38}, "middle", title);
    ss_buffer_add(out, "<g transform=\"rotate(-90)\">");
    ss_picture_label(out, (ss_point){-(y.from + y.to) / 2, 16}, "middle",
                     strcmp(bench->swept, "fleet") == 0 ? "makespan" : "cost");
    ss_buffer_add(out, "</g>\n");
    for (size_t curve = bench->strategies.count + 1; curve-- > 0;) {
        draw_curve(out, bench, curve, x, y);
    }
    draw_legend(out, bench, x.from, isfinite(curve_point(bench, 0, bench->strategies.count).y));
}

/* NAN unless the run is complete. */
static double versus_best(const ss_bench *bench, const ss_bench_run *run) {
    double best = INFINITY;
    for (size_t strategy = 0; strategy < bench->strategies.count; strategy++) {
        const ss_bench_run *other = ss_bench_run_at(bench, run->plan, 0, strategy);
        best = other->complete ? ss_min(best, other->makespan) : best;
    }
    return run->complete ? run->makespan / best : NAN;
}

static void plot_plans(ss_buffer *out, const ss_bench *bench) {
    axis x = {1, 1.1, 200, RIGHT, false};
    for (size_t i = 0; i < bench->runs.count; i++) {
        x.high = fmax(x.high, 1.02 * versus_best(bench, &bench->runs.items[i]));
    }
    x.logarithmic = x.high > 5;
    double ticks[16], bottom = TOP + ROW * (double)bench->plans.count;
    ss_picture_begin(out, WIDTH, bottom + 56);
    for (size_t i = 0, count = list_ticks(x, ticks); i < count; i++) {
        draw_tick(out, (ss_point){place(x, ticks[i]), TOP}, (ss_point){place(x, ticks[i]), bottom},
                  ticks[i]);
    }
    for (size_t i = 0; i < bench->runs.count; i++) {
        const ss_bench_run *run = &bench->runs.items[i];
        ss_point at = {place(x, versus_best(bench, run)), TOP + ROW * ((double)run->plan + 0.5)};
        if (run->strategy == 0) {
            const char *name = bench->plans.items[run->plan], *slash = strrchr(name, '/');
            draw_line(out, (ss_point){x.from, at.y}, (ss_point){x.to, at.y}, "#eee", 1);
            ss_picture_label(out, (ss_point){x.from - 14, at.y}, "end", slash ? slash + 1 : name);
        }
        /* A little apart, so that equal costs do not hide each other. */
        at.y += 10 * (((double)run->strategy + 0.5) / (double)bench->strategies.count - 0.5);
        if (run->complete) {
            ss_picture_dot(out, at, 4.5, colour_of(bench, run->strategy));
        }
    }
    ss_picture_label(out, (ss_point){(x.from + x.to) / 2, bottom + 38}, "middle",
                     "cost, as a multiple of the plan's cheapest run");
    draw_legend(out, bench, x.from, false);
}

void ss_bench_write_plot(ss_buffer *out, const ss_bench *bench) {
    (bench->swept != NULL ? plot_sweep : plot_plans)(out, bench);
    ss_buffer_add(out, "</svg>\n");
}
