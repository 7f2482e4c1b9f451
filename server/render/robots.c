/* What the vector formats show of a robot. */
#include "server/render/render.h"

const char *ss_robot_colour(size_t robot) {
    static const char *const colours[] = {"#1f6fd6", "#d6336c", "#0b8f62", "#8a4fd8",
                                          "#a66a00", "#0e93a8", "#c92a2a", "#5c8a0a",
                                          "#3b3fa8", "#c23fb8", "#6d4c41", "#51707f"};
    return colours[robot % SS_COUNT_OF(colours)];
}

ss_code ss_whole_route(const ss_member *member, ss_points *route) {
    SS_TRY(SS_ASSIGN(route, member->route.items, member->route.count));
    for (size_t i = 1; member->step.action == SS_ACTION_FINISH && i < member->step.path.count;
         i++) {
        SS_TRY(SS_PUSH(route, member->step.path.items[i]));
    }
    return SS_OK;
}
