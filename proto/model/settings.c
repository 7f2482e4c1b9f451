#include "proto/model/settings.h"

ss_settings ss_settings_default(void) {
    return (ss_settings){
        .scan_cost = 1,
        .sensor = {.kind = SS_SENSOR_OUTLINE, .range_max = 12, .fov = 2 * SS_PI},
        .resolution = 0.05,
        .budget = INFINITY,
        .return_home = true,
    };
}

ss_code ss_settings_copy(ss_settings *copy, const ss_settings *settings) {
    *copy = *settings;
    copy->area = (ss_points){0};
    copy->keep_out = (ss_rings){0};
    SS_TRY(SS_ASSIGN(&copy->area, settings->area.items, settings->area.count));
    for (size_t i = 0; i < settings->keep_out.count; i++) {
        SS_TRY(ss_rings_add(&copy->keep_out, &settings->keep_out.items[i]));
    }
    return SS_OK;
}

void ss_settings_free(ss_settings *settings) {
    SS_FREE(&settings->area);
    ss_rings_free(&settings->keep_out);
}
