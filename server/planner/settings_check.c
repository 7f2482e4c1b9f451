#include "server/planner/settings_check.h"

#include "proto/geometry/tolerance.h"

static ss_code check_fence(const ss_points *ring, const char *pointer, ss_error *error) {
    if (ring->count < 3 || ss_ring_area(ring) == 0) {
        return ss_fail(error, SS_INVALID_SETTING, pointer,
                       "The ring encloses nothing. Give at least 3 points that are not in line.");
    }
    for (size_t i = 0; i < ring->count; i++) {
        ss_segment first = ss_ring_edge(ring, i);
        for (size_t j = i + 2; j < ring->count; j++) {
            ss_segment second = ss_ring_edge(ring, j);
            if (!ss_same(first.b, second.a) && !ss_same(first.a, second.b) &&
                !ss_same(first.a, first.b) && !ss_same(second.a, second.b) &&
                ss_segments_gap(first, second) == 0) {
                return ss_fail(
                    error, SS_INVALID_SETTING, pointer,
                    "The ring crosses itself at its edges %zu and %zu. List its points in order.",
                    i, j);
            }
        }
    }
    return SS_OK;
}

ss_code ss_check_settings(const ss_settings *settings, ss_error *error) {
    if (!(settings->scan_cost > 0) || !isfinite(settings->scan_cost)) {
        return ss_fail(error, SS_INVALID_SETTING, "/scan_cost",
                       "The scan cost must be a positive distance.");
    }
    if (settings->budget < settings->scan_cost) {
        return ss_fail(error, SS_INVALID_SETTING, "/budget",
                       "A budget of %g does not pay for the first scan, which costs %g.",
                       settings->budget, settings->scan_cost);
    }
    if (settings->sensor.kind == SS_SENSOR_RANGES &&
        settings->coverage == SS_COVERAGE_WHOLE_EDGES) {
        return ss_fail(
            error, SS_INVALID_SETTING, "/coverage",
            "Range scans show no whole edges. Use \"stitched\" coverage, or outline scans.");
    }
    if (settings->area.count > 0) {
        SS_TRY(check_fence(&settings->area, "/area", error));
    }
    for (size_t i = 0; i < settings->keep_out.count; i++) {
        SS_TRY(check_fence(&settings->keep_out.items[i], "/keep_out", error));
    }
    return SS_OK;
}

ss_code ss_check_start(const ss_settings *settings, ss_point start, ss_error *error) {
    if (!(fabs(start.x) <= SS_MAX_COORDINATE && fabs(start.y) <= SS_MAX_COORDINATE)) {
        return ss_fail(error, SS_LIMIT_EXCEEDED, "/start",
                       "Coordinates must lie within %g of the origin.", SS_MAX_COORDINATE);
    }
    if (settings->area.count > 0 && !ss_ring_holds(&settings->area, start) &&
        ss_ring_distance(&settings->area, start) > 0) {
        return ss_fail(error, SS_INVALID_SETTING, "/start",
                       "The start (%.10g, %.10g) lies outside the area. Move one of them.", start.x,
                       start.y);
    }
    for (size_t i = 0; i < settings->keep_out.count; i++) {
        if (ss_ring_holds(&settings->keep_out.items[i], start) &&
            ss_ring_distance(&settings->keep_out.items[i], start) > 0) {
            return ss_fail(error, SS_INVALID_SETTING, "/start",
                           "The start (%.10g, %.10g) lies in keep-out ring %zu. Move one of them.",
                           start.x, start.y, i);
        }
    }
    return SS_OK;
}
