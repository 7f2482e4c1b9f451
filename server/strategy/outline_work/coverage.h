/* Which station sees which target. */
#ifndef SS_COVERAGE_H
#define SS_COVERAGE_H

#include "server/strategy/outline_work/stations.h"

/* Zeroed, it is empty. */
typedef struct {
    ss_stations stations;
    size_t words;            /* in each station's row */
    SS_ARRAY(uint64_t) rows; /* a bit for each target */
} ss_sightings;

ss_code ss_find_sightings(const ss_scene *scene, ss_sightings *sightings);

static inline uint64_t *ss_sightings_row(const ss_sightings *sightings, size_t station) {
    return &sightings->rows.items[station * sightings->words];
}

#endif
