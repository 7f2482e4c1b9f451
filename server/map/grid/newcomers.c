#include "server/map/grid/newcomers.h"

enum {
    CLEAR_AROUND = 3, /* a return nearer to an old wall is that wall, seen with pose error */
    LEAST_WIDTH = 3,  /* a thinner thing may have stood between the beams all along */
    THICKEST = 4,     /* wall cells along the line of sight */
};

static bool is_on_clear_floor(const ss_grid *grid, const ss_fan *fan, int beam) {
    if (!ss_fan_beam(fan, beam).hits) {
        return false;
    }
    ss_spot spot = ss_spot_at(ss_fan_return(fan, beam));
    return ss_evidence_at(grid, spot) == SS_FLOOR &&
           !ss_grid_has_wall_near(grid, spot, CLEAR_AROUND);
}

ss_code ss_grid_note_newcomers(ss_grid *grid, const ss_fan *fan) {
    for (int first = 0, end; first < (int)fan->beams.count; first = end + 1) {
        for (end = first; end < (int)fan->beams.count && is_on_clear_floor(grid, fan, end);) {
            end++;
        }
        if (end - first > 2 &&
            ss_distance(ss_fan_return(fan, first), ss_fan_return(fan, end - 1)) >= LEAST_WIDTH) {
            ss_point at = ss_fan_return(fan, (first + end) / 2);
            SS_TRY(SS_PUSH(&grid->newcomers, (ss_newcomer){at, ss_direction(fan->origin, at)}));
        }
    }
    return SS_OK;
}

bool ss_newcomer_side(const ss_grid *grid, ss_newcomer newcomer, int side, ss_layer layer,
                      ss_spot *spot) {
    double reach = 2 * ss_max(grid->min_gap, 2 * grid->radius) + THICKEST;
    ss_walk walk =
        ss_walk_begin(newcomer.at, ss_step_from(newcomer.at, newcomer.away, side * reach));
    for (int along = 1; ss_walk_on(&walk); along++) {
        *spot = walk.spot;
        if (ss_is_of_layer(grid, layer, walk.spot)) {
            return true;
        }
        if (along > THICKEST && ss_evidence_at(grid, walk.spot) != SS_FLOOR) {
            break;
        }
    }
    return false;
}
