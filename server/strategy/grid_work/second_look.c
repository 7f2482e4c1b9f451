/* Before a robot gives up on an opening or on its home, it looks once more at what is in the way:
 * a few unseen cells in a door, a passer-by on its trail, or an obstacle that may have gone. */
#include "server/map/grid/newcomers.h"
#include "server/map/grid/regions.h"
#include "server/strategy/grid_work/survey.h"

enum {
    AIMING_STEPS = 8 /* the look is aimed this far along the way */
};

typedef struct {
    ss_spot spot;
    int from; /* in the queue */
    int target;
    int unseen; /* cells in a row that led here */
} step;

typedef struct {
    const ss_survey *survey;
    ss_work *work;
    SS_ARRAY(step) queue;
    SS_ARRAY(bool) visited; /* by tile and slot */
} flood;

/* Whether a scan nearby has faced that way and shown nothing. */
static bool was_in_vain(const ss_survey *survey, ss_point place, int heading) {
    const ss_grid *grid = survey->grid;
    for (size_t i = 0; i < grid->stations.count; i++) {
        const ss_station *station = &grid->stations.items[i];
        if (station->in_vain &&
            ss_distance(station->position, place) <= 2 * grid->radius + grid->min_gap &&
            ss_has_heading(ss_survey_headings_near(survey, station->facing, survey->half_view / 2),
                           heading)) {
            return true;
        }
    }
    return false;
}

static ss_code offer_look(const ss_survey *survey, ss_point place, ss_point aim, int target,
                          ss_work *work) {
    int heading = ss_survey_nearest_heading(survey, atan2(aim.y - place.y, aim.x - place.x));
    ss_viewpoint viewpoint = ss_survey_viewpoint(survey, place, heading);
    viewpoint.reason = "second_look";
    bool is_new = !was_in_vain(survey, place, heading);
    for (size_t i = 0; i < work->viewpoints.count && is_new; i++) {
        is_new = !ss_near(ss_grid_from_world(survey->grid, work->viewpoints.items[i].point), place,
                          2 * survey->grid->min_gap);
    }
    return is_new ? ss_survey_offer(work, viewpoint, &target, 1) : SS_OK;
}

/* Sets `aim` to the nearest unseen cell that keeps the robot off the spot, if there is one. */
static void aim_at_unseen(const ss_grid *grid, ss_spot spot, ss_point *aim) {
    int reach = grid->clearance_reach;
    double least = reach + 1;
    for (int dy = -reach; dy <= reach; dy++) {
        for (int dx = -reach; dx <= reach; dx++) {
            ss_spot other = ss_spot_moved(spot, dx, dy);
            double distance = ss_norm((ss_point){dx, dy});
            if (distance < least && ss_evidence_at(grid, other) == SS_UNSEEN) {
                least = distance;
                *aim = ss_spot_centre(other);
            }
        }
    }
}

/* The flood has come to the robot's side. */
static ss_code arrive(flood *fill, step last) {
    step ahead = last;
    for (int i = 0; i < AIMING_STEPS; i++) {
        ahead = fill->queue.items[ahead.from];
    }
    ss_point aim = ss_spot_centre(ahead.spot);
    aim_at_unseen(fill->survey->grid, fill->queue.items[last.from].spot, &aim);
    return offer_look(fill->survey, ss_spot_centre(last.spot), aim, last.target, fill->work);
}

/* Takes the step if the robot has been there, or if no wall would keep it out. */
static ss_code try_step(flood *fill, step next) {
    const ss_grid *grid = fill->survey->grid;
    const ss_tile *tile = ss_tile_at(grid, next.spot);
    int slot = ss_slot(next.spot);
    if (tile == NULL || fill->visited.items[tile->index * SS_TILE_CELLS + slot]) {
        return SS_OK;
    }
    next.unseen = tile->evidence[slot] == SS_UNSEEN ? next.unseen + 1 : 0;
    bool fits = tile->wall_gap[slot] >= grid->standing_gap && next.unseen <= grid->min_gap / 2 &&
                (tile->marks[slot] & (SS_MARK_OUTSIDE | SS_MARK_KEEP_OUT)) == 0;
    if (!fits && (tile->marks[slot] & SS_MARK_DRIVEN) == 0) {
        return SS_OK;
    }
    fill->visited.items[tile->index * SS_TILE_CELLS + slot] = true;
    return ss_survey_can_reach(fill->survey, next.spot) ? arrive(fill, next)
                                                        : SS_PUSH(&fill->queue, next);
}

static ss_code add_source(flood *fill, ss_spot spot, int target) {
    step first = {spot, (int)fill->queue.count, target, 0};
    return SS_PUSH(&fill->queue, first);
}

/* A home that the robot is cut off from becomes a target. */
static ss_code add_home(flood *fill) {
    const ss_situation *situation = fill->survey->situation;
    ss_point world = situation->robots[situation->robot].home;
    ss_point home = ss_grid_from_world(fill->survey->grid, world);
    ss_spot exits[SS_MAX_EXITS];
    int count = ss_grid_find_exits(fill->survey->grid, home, exits);
    bool cut_off = situation->settings->return_home && ss_grid_spans(home) &&
                   !ss_near(home, fill->survey->robot, 1);
    for (int i = 0; i < count; i++) {
        cut_off = cut_off && !ss_survey_can_reach(fill->survey, exits[i]);
    }
    if (!cut_off) {
        return SS_OK;
    }
    SS_TRY(add_source(fill, ss_spot_at(home), (int)fill->work->targets.count));
    return SS_PUSH(&fill->work->targets, world);
}

static ss_code flood_towards_robot(flood *fill) {
    const ss_survey *survey = fill->survey;
    for (int i = 0; i < (int)survey->leads.count; i++) {
        const ss_lead *lead = &survey->leads.items[i];
        if (!lead->taken && !lead->opening->silent) {
            SS_TRY(add_source(fill, lead->opening->middle, i));
        }
    }
    SS_TRY(add_home(fill));
    if (fill->queue.count > 0) {
        SS_TRY(SS_ASSIGN(&fill->visited, NULL, survey->grid->tiles.count * SS_TILE_CELLS));
    }
    for (int i = 0; i < (int)fill->queue.count; i++) {
        for (int side = 0; side < 4; side++) {
            step next = fill->queue.items[i];
            next.spot = ss_spot_beside(next.spot, side);
            next.from = i;
            SS_TRY(try_step(fill, next));
        }
    }
    return SS_OK;
}

/* Each newcomer that has floor behind it where the robot cannot go may have left since. */
static ss_code look_at_newcomers(const ss_survey *survey, ss_work *work) {
    const ss_grid *grid = survey->grid;
    for (size_t i = 0; i < grid->newcomers.count; i++) {
        ss_newcomer newcomer = grid->newcomers.items[i];
        ss_spot before, behind;
        if (!ss_newcomer_side(grid, newcomer, -1, SS_LAYER_STANDING, &before) ||
            !ss_survey_can_reach(survey, before) ||
            !ss_newcomer_side(grid, newcomer, 1, SS_LAYER_WIDE, &behind)) {
            continue;
        }
        int region = ss_region_at(grid, SS_LAYER_WIDE, behind);
        int lead = 0;
        while (lead < (int)survey->leads.count &&
               (survey->leads.items[lead].region != region || survey->leads.items[lead].taken)) {
            lead++;
        }
        if (lead < (int)survey->leads.count && !ss_survey_can_reach(survey, behind)) {
            SS_TRY(offer_look(survey, ss_spot_centre(before), newcomer.at, lead, work));
        }
    }
    return SS_OK;
}

/* A narrow laser that starts facing a wall has shown no opening yet. */
static ss_code look_around(const ss_survey *survey, ss_work *work) {
    const ss_grid *grid = survey->grid;
    uint32_t unseen = UINT32_MAX;
    bool has_moved = false;
    for (size_t i = 0; i < grid->stations.count; i++) {
        const ss_station *station = &grid->stations.items[i];
        if (ss_distance(station->position, survey->robot) <= grid->min_gap / 2) {
            unseen &= ~ss_survey_headings_near(survey, station->facing, survey->half_view);
        } else {
            has_moved = true;
        }
    }
    if (survey->heading_count == 1 || unseen == 0 || (has_moved && survey->region_count > 0)) {
        return SS_OK;
    }
    int best = 0, most = 0;
    for (int heading = 0; heading < SS_HEADINGS; heading++) {
        int count = __builtin_popcount(
            unseen & ss_survey_headings_near(survey, ss_heading_angle(heading), survey->half_view));
        if (count > most &&
            ss_has_heading(ss_survey_untried_headings(survey, survey->robot), heading)) {
            most = count;
            best = heading;
        }
    }
    if (most == 0) {
        return SS_OK;
    }
    ss_viewpoint viewpoint = ss_survey_viewpoint(survey, survey->robot, best);
    SS_TRY(ss_survey_offer(work, viewpoint, &(int){(int)work->targets.count}, 1));
    return SS_PUSH(&work->targets, viewpoint.point);
}

ss_code ss_survey_offer_second_looks(const ss_survey *survey, ss_work *work) {
    flood fill = {.survey = survey, .work = work};
    ss_code code = flood_towards_robot(&fill);
    SS_FREE(&fill.queue);
    SS_FREE(&fill.visited);
    SS_TRY(code);
    SS_TRY(look_at_newcomers(survey, work));
    return look_around(survey, work);
}
