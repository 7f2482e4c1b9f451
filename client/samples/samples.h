/* The bundled plans, in metres. They are part of the program, so they need no files. */
#ifndef SS_SAMPLES_H
#define SS_SAMPLES_H

#include "client/generate/generate.h"

typedef struct {
    const char *name; /* NULL ends the list */
    const char *description;
    const char *wkt; /* NULL: it is generated */
    ss_recipe recipe;
} ss_sample;

extern const ss_sample ss_samples[];

/* NULL if there is none of that name. */
const ss_sample *ss_sample_find(const char *name);

/* `plan` starts zeroed, and is to be freed even after a failure. */
ss_code ss_sample_plan(const ss_sample *sample, ss_plan *plan, ss_error *error);

#endif
