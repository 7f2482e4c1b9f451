#include "server/map/grid/openings.h"
#include "server/map/grid/walk.h"
#include "server/strategy/grid_work/survey.h"

enum {
    PROBE_STRIDE = 2
};

/* How far the ray runs through cells that could be hidden floor. */
static double hidden_depth(const ss_grid *grid, ss_point from, ss_point direction, double limit) {
    double depth = 0;
    while (depth < limit && ss_grid_is_hidden(grid, ss_spot_at(ss_step_from(
                                                        from, direction, depth + PROBE_STRIDE)))) {
        depth += PROBE_STRIDE;
    }
    return depth;
}

static void add_probe(ss_lead *lead, ss_point point, double area) {
    lead->probes[lead->probe_count] = point;
    lead->areas[lead->probe_count++] = area;
}

static ss_lead probe(const ss_survey *survey, const ss_opening *opening) {
    ss_lead lead = {.opening = opening};
    ss_point middle = ss_spot_centre(opening->middle);
    ss_point inward = {opening->inward_x, opening->inward_y};
    double width = opening->length + 0;
    add_probe(&lead, middle, width * 4);
    for (int side = -1; side <= 1; side++) {
        ss_point turn = ss_unit_vector(side * 1.0);
        ss_point direction = ss_step_from(ss_scale(inward, turn.x), ss_left_of(inward), turn.y);
        double depth = hidden_depth(survey->grid, middle, direction,
                                    ss_min(0.4 * survey->range, 5 * survey->grid->min_gap));
        int count = (depth > 0) + (depth > survey->grid->min_gap);
        for (int i = 0; i < count; i++) {
            add_probe(&lead, ss_step_from(middle, direction, depth * (i + 0.7) / count),
                      width * depth / (3 * count));
        }
    }
    return lead;
}

ss_code ss_survey_find_leads(ss_survey *survey) {
    const ss_grid *grid = survey->grid;
    for (size_t i = 0; i < grid->tiles.count; i++) {
        const ss_tile *tile = grid->tiles.items[i];
        for (int j = 0; j < tile->opening_count; j++) {
            if (tile->openings[j].counts) {
                SS_TRY(SS_PUSH(&survey->leads, probe(survey, &tile->openings[j])));
            }
        }
    }
    return SS_OK;
}
