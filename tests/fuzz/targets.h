/* What the fuzzers drive. Each takes any bytes, and aborts if the product breaks a promise. */
#ifndef SS_FUZZ_TARGETS_H
#define SS_FUZZ_TARGETS_H

#include "server/store/store.h"

void fuzz_requests(ss_span input);
void fuzz_scans(ss_span input);
void fuzz_plans(ss_span input);

/* Its seeds are in the folder of its name. */
typedef struct {
    const char *name;
    void (*run)(ss_span input);
} fuzz_target;

static const fuzz_target fuzz_targets[] = {
    {"requests", fuzz_requests}, {"scans", fuzz_scans}, {"plans", fuzz_plans}};

#endif
