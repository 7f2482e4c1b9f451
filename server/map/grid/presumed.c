#include "server/map/grid/presumed.h"

/* In cells. */
enum {
    THICKNESS = 3,
    SHORTEST_RUN = 10,
    LONGEST_RUN = 40,
    FARTHEST = 40,       /* beyond the last return */
    MAX_RUN_BEAMS = 200, /* beams */
};

#define STRAIGHT 1.5 /* cells that a return may stray from its run */

static bool is_straight(const ss_point *returns, int count) {
    for (int i = 1; i < count - 1; i++) {
        if (ss_segment_distance((ss_segment){returns[0], returns[count - 1]}, returns[i]) >
            STRAIGHT) {
            return false;
        }
    }
    return true;
}

/* The straight run of returns that ends with the beam's, going towards `side`. Of no length if
 * there is none. */
static ss_segment find_run(const ss_fan *fan, int beam, int side) {
    ss_point returns[MAX_RUN_BEAMS] = {ss_fan_return(fan, beam)};
    ss_segment run = {returns[0], returns[0]};
    for (int i = 1, count = 1; i < MAX_RUN_BEAMS && ss_segment_length(run) < LONGEST_RUN; i++) {
        ss_beam next = ss_fan_beam(fan, beam - side * i);
        if (next.bridged) {
            continue;
        }
        if (!next.hits) {
            break;
        }
        ss_point point = returns[count++] = ss_fan_return(fan, beam - side * i);
        if (count >= 3 && ss_distance(point, run.b) >= SHORTEST_RUN) {
            if (!is_straight(returns, count)) {
                break;
            }
            run.a = point;
        }
    }
    return run;
}

/* Goes on until there is seen floor behind it. */
static void continue_run(ss_grid *grid, ss_segment run, int side) {
    ss_point along = ss_direction(run.a, run.b), behind = ss_scale(ss_left_of(along), -side);
    int half_cells = (int)(2 * ss_min(3 * ss_segment_length(run), FARTHEST));
    for (int i = 0; i < half_cells; i++) {
        ss_point point = ss_step_from(run.b, along, i / 2.0);
        if (ss_evidence_at(grid, ss_spot_at(ss_step_from(point, behind, THICKNESS))) == SS_FLOOR) {
            break;
        }
        for (int depth = 0; depth < 2 * THICKNESS; depth++) {
            ss_spot spot = ss_spot_at(ss_step_from(point, behind, depth / 2.0));
            ss_tile *tile = ss_tile_at(grid, spot);
            if (tile != NULL) {
                tile->marks[ss_slot(spot)] |= SS_MARK_PRESUMED;
            }
        }
    }
}

void ss_grid_presume_walls(ss_grid *grid, const ss_fan *fan) {
    for (int beam = 0; beam < (int)fan->beams.count; beam++) {
        ss_beam here = fan->beams.items[beam];
        for (int side = -1; side <= 1 && here.hits; side += 2) {
            ss_beam next = ss_fan_beam(fan, beam + side);
            if (!next.hits || fabs(next.length - here.length) > THICKNESS) {
                continue_run(grid, find_run(fan, beam, side), side);
            }
        }
    }
}
