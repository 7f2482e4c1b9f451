#include "server/strategy/grid_work/survey.h"

#include "server/map/grid/grid_map.h"
#include "server/map/grid/regions.h"

enum {
    RANGE_MARGIN = 3, /* cells */
    LEAST_UNIT = 6,   /* cells */
};

#define VIEW_MARGIN 0.025 /* radians, at each edge of the field of view */

bool ss_survey_can_reach(const ss_survey *survey, ss_spot spot) {
    int region = ss_region_at(survey->grid, SS_LAYER_STANDING, spot);
    for (int i = 0; i < survey->region_count; i++) {
        if (survey->regions[i] == region) {
            return true;
        }
    }
    return false;
}

ss_viewpoint ss_survey_viewpoint(const ss_survey *survey, ss_point point, int heading) {
    const ss_situation *situation = survey->situation;
    bool in_place = ss_same(point, survey->robot);
    return (ss_viewpoint){
        .point = in_place ? situation->robots[situation->robot].position
                          : ss_grid_to_world(survey->grid, point),
        .heading =
            survey->heading_count == 1
                ? 0
                : remainder(ss_heading_angle(heading) - survey->grid->laser_angle, 2 * SS_PI),
        .reason = in_place ? "turn_on_the_spot" : "open_edge",
    };
}

ss_code ss_survey_offer(ss_work *work, ss_viewpoint viewpoint, const int *targets, size_t count) {
    viewpoint.first_seen = work->seen.count;
    viewpoint.seen_count = count;
    for (size_t i = 0; i < count; i++) {
        SS_TRY(SS_PUSH(&work->seen, targets[i]));
    }
    return SS_PUSH(&work->viewpoints, viewpoint);
}

static void count_on_scan(ss_survey *survey, const ss_robot_state *other) {
    ss_point point = ss_grid_from_world(survey->grid, other->position);
    int heading = ss_survey_nearest_heading(survey, other->heading + survey->grid->laser_angle);
    for (int lead = 0; lead < (int)survey->leads.count; lead++) {
        ss_sighting sighting;
        if (ss_survey_sight(survey, point, lead, &sighting) &&
            ss_has_heading(sighting.headings[0], heading)) {
            survey->leads.items[lead].taken = true;
        }
    }
}

static ss_code find_work(ss_survey *survey, ss_work_kind kind, const ss_points *planned,
                         ss_work *work) {
    const ss_situation *situation = survey->situation;
    ss_spot exits[SS_MAX_EXITS];
    survey->region_count = ss_grid_find_exits(survey->grid, survey->robot, exits);
    for (int i = 0; i < survey->region_count; i++) {
        survey->regions[i] = ss_region_at(survey->grid, SS_LAYER_STANDING, exits[i]);
    }
    SS_TRY(ss_survey_find_leads(survey));
    for (size_t i = 0; i < survey->leads.count; i++) {
        SS_TRY(SS_PUSH(&work->targets,
                       ss_grid_to_world(survey->grid, survey->leads.items[i].probes[0])));
    }
    for (size_t i = 0; i < situation->robot_count; i++) {
        if (situation->robots[i].scan_pending) {
            count_on_scan(survey, &situation->robots[i]);
        }
    }
    if (kind == SS_WORK_FRONTIERS) {
        SS_TRY(ss_survey_offer_frontiers(survey, work));
    } else {
        SS_TRY(ss_survey_find_stands(survey, planned));
        SS_TRY(ss_survey_offer_covering(survey, work));
    }
    return work->viewpoints.count == 0 ? ss_survey_offer_second_looks(survey, work) : SS_OK;
}

ss_code ss_grid_find_work(const ss_situation *situation, ss_work_kind kind,
                          const ss_points *planned, ss_work *work) {
    const ss_grid *grid = ss_grid_of(situation->map);
    ss_sensor sensor = situation->settings->sensor;
    ss_survey survey = {
        .situation = situation,
        .grid = grid,
        .robot = ss_grid_from_world(grid, situation->robots[situation->robot].position),
        .unit = ss_max(grid->min_gap, ss_max(3 * grid->radius, LEAST_UNIT)),
        .range = grid->range - RANGE_MARGIN,
        .half_view = ss_sensor_has_heading(sensor) ? sensor.fov / 2 - VIEW_MARGIN : SS_PI,
        .heading_count = ss_sensor_has_heading(sensor) ? SS_HEADINGS : 1,
    };
    ss_code code = find_work(&survey, kind, planned, work);
    SS_FREE(&survey.leads);
    SS_FREE(&survey.first_lead);
    SS_FREE(&survey.stands);
    SS_FREE(&survey.sightings);
    return code;
}
