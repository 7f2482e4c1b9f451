/* Which points are expected to see a target, if the guesses hold. */
#ifndef SS_SIGHT_H
#define SS_SIGHT_H

#include "proto/geometry/shadow.h"
#include "server/strategy/outline_work/scene.h"

/* Rays run from the target, because the walls around it hide it from most eyes. */
typedef struct {
    const ss_scene *scene;
    const ss_target *target;
    ss_point along;
    ss_shadows ends[2];
} ss_sight;

void ss_sight_begin(ss_sight *sight, const ss_scene *scene, const ss_target *target);

bool ss_is_seen_from(ss_sight *sight, ss_point eye);

#endif
