#include "client/samples/samples.h"

#include <string.h>

#include "client/formats/plan_file.h"

const ss_sample ss_samples[] = {
    {.name = "flat",
     .description = "Five rooms off a hall",
     .wkt = "POINT(0.8 4.7) POLYGON((0 4.1, 2.8 4.1, 2.8 4, 0 4, 0 0, 4 0, 4 4, 3.7 4, 3.7 4.1, "
            "4.6 4.1, 4.6 4, 4.1 4, 4.1 0, 7.4 0, 7.4 4, 5.5 4, 5.5 4.1, 7.5 4.1, 7.5 0, 12 0, "
            "12 2, 13 2, 13 6, 12 6, 12 8.6, 7.5 8.6, 7.5 5.4, 6.4 5.4, 6.4 5.5, 7.4 5.5, 7.4 8.6, "
            "3.1 8.6, 3.1 5.5, 5.5 5.5, 5.5 5.4, 2.6 5.4, 2.6 5.5, 3 5.5, 3 8.6, 0.6 8.6, 0.6 8, "
            "0 8, 0 5.5, 1.7 5.5, 1.7 5.4, 0 5.4))"},
    {.name = "office",
     .description = "An office floor without loops",
     .recipe = {.family = SS_FAMILY_ROOMS, .seed = 3, .edges = 220}},
    {.name = "campus",
     .description = "A large office floor with loops and pillars",
     .recipe = {.family = SS_FAMILY_ROOMS, .seed = 5, .edges = 600, .holes = true}},
    {.name = "warehouse",
     .description = "Racks, a loading bay and a side office",
     .wkt = "POINT(3 2) POLYGON((0 0, 8 0, 8 -3, 20 -3, 20 0, 30 0, 30 3, 30.2 3, 30.2 0, 35 0, "
            "35 7, 30.2 7, 30.2 4.2, 30 4.2, 30 20, 0 20), (3 5, 14 5, 14 6.2, 3 6.2), "
            "(17 5, 27 5, 27 6.2, 17 6.2), (3 9, 11 9, 11 10.2, 3 10.2), "
            "(14 9, 27 9, 27 10.2, 14 10.2), (3 13, 18 13, 18 14.2, 3 14.2), "
            "(21 13, 27 13, 27 17.5, 25.8 17.5, 25.8 14.2, 21 14.2), "
            "(3 16.6, 22 16.6, 22 17.8, 3 17.8))"},
    {.name = "museum",
     .description = "Wings at odd angles around a courtyard",
     .wkt = "POINT(13 -2) POLYGON((11 -4, 15 -4, 15 0, 20 0, 22 2, 27 -2, 32 4, 26 9, 23 5.5, "
            "22.5 6, 25 10, 25 15, 30 17, 28 23, 21 20.5, 21.5 19, 18 21, 15 21, 15 23, 17 25, "
            "13 28, 9 25, 12 23, 12 21, 8 21, 3 17, -1 21, -6 16, -2 11, 1 14, 1 9, 4 3.5, 2 2, "
            "0 5, -4 2, 0 -3, 6 1.5, 8 0, 11 0), (9 6, 17 6, 20 11, 16 16, 10 16, 6 11), "
            "(26 3, 27.5 2, 28.5 3.5, 27 4.5), (-3 16, -1.5 15, -1 17.5))"},
    {.name = "comb",
     .description = "A corridor with dead ends",
     .recipe = {.family = SS_FAMILY_COMBS, .seed = 2}},
    {.name = "spiral",
     .description = "One winding corridor",
     .recipe = {.family = SS_FAMILY_SPIRALS, .seed = 1, .edges = 36}},
    {.name = "cave",
     .description = "A ragged rectilinear polygon",
     .recipe = {.family = SS_FAMILY_RANDOM, .seed = 4, .edges = 140}},
    {.name = NULL},
};

const ss_sample *ss_sample_find(const char *name) {
    for (const ss_sample *sample = ss_samples; sample->name != NULL; sample++) {
        if (strcmp(sample->name, name) == 0) {
            return sample;
        }
    }
    return NULL;
}

ss_code ss_sample_plan(const ss_sample *sample, ss_plan *plan, ss_error *error) {
    return sample->wkt != NULL ? ss_plan_parse(sample->wkt, strlen(sample->wkt), NULL, plan, error)
                               : ss_generate(&sample->recipe, plan, error);
}
