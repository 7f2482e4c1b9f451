/* Guesses how much floor lies behind each opening. The numbers were fitted in simulation, on real
 * floors with random starts; the cost of a session is flat around them. */
#include "server/map/grid/openings.h"
#include "server/strategy/grid_work/survey.h"

enum {
    PROBE_STRIDE = 2,
    BANDS = 3, /* of depth, each with one probe on a ray */
};

/* Depths, in the survey's unit. */
#define FIRST_BAND 1.4
#define EVEN_ODDS 10 /* that the floor goes on this far */
#define DEEPEST 14
#define OWN_DEPTH 0.4 /* that the opening itself stands for */

#define DEEPEST_SHARE 0.6 /* of the range */
#define SIDE_RAY_ANGLE 0.8
#define SIDE_RAY_SHARE 0.28

static bool could_be_floor(const ss_grid *grid, ss_point point) {
    ss_spot spot = ss_spot_at(point);
    const ss_tile *tile = ss_tile_at(grid, spot);
    return tile == NULL ||
           (ss_grid_is_hidden(grid, spot) && (tile->marks[ss_slot(spot)] & SS_MARK_PRESUMED) == 0);
}

static void add_probe(ss_lead *lead, ss_point point, double area) {
    lead->probes[lead->probe_count] = point;
    lead->areas[lead->probe_count++] = area;
}

static void probe_along(const ss_survey *survey, ss_lead *lead, ss_point direction, double width) {
    ss_point middle = lead->probes[0];
    double unit = survey->unit, limit = ss_min(DEEPEST * unit, DEEPEST_SHARE * survey->range),
           depth = 0;
    while (depth < limit &&
           could_be_floor(survey->grid, ss_step_from(middle, direction, depth + PROBE_STRIDE))) {
        depth += PROBE_STRIDE;
    }
    double from = 0, to = FIRST_BAND * unit;
    for (int band = 1; from < depth; band++) {
        to = band == BANDS || 1.3 * to > depth ? depth : to;
        double odds = 1 / (1 + (from + to) / 2 / (EVEN_ODDS * unit));
        add_probe(lead, ss_step_from(middle, direction, from + 0.75 * (to - from)),
                  odds * width * (to - from));
        from = to;
        to *= 3;
    }
}

static ss_lead probe(const ss_survey *survey, const ss_tile *tile, const ss_opening *opening) {
    ss_lead lead = {.opening = opening, .region = tile->region[SS_LAYER_WIDE][opening->part]};
    ss_point inward = {opening->inward_x, opening->inward_y};
    double width = opening->length + survey->unit / 3;
    add_probe(&lead, ss_spot_centre(opening->middle), width * OWN_DEPTH * survey->unit);
    for (int side = -1; side <= 1; side++) {
        ss_point turn = ss_unit_vector(side * SIDE_RAY_ANGLE);
        probe_along(survey, &lead,
                    ss_step_from(ss_scale(inward, turn.x), ss_left_of(inward), turn.y),
                    width * (side == 0 ? 1 - 2 * SIDE_RAY_SHARE : SIDE_RAY_SHARE));
    }
    return lead;
}

ss_code ss_survey_find_leads(ss_survey *survey) {
    const ss_grid *grid = survey->grid;
    for (size_t i = 0; i < grid->tiles.count; i++) {
        const ss_tile *tile = grid->tiles.items[i];
        SS_TRY(SS_PUSH(&survey->first_lead, (int)survey->leads.count));
        for (int j = 0; j < tile->opening_count; j++) {
            if (ss_opening_counts(grid, &tile->openings[j])) {
                SS_TRY(SS_PUSH(&survey->leads, probe(survey, tile, &tile->openings[j])));
            }
        }
    }
    return SS_PUSH(&survey->first_lead, (int)survey->leads.count);
}
