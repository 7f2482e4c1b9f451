/* Seeded floor plans. The same recipe gives the same plan on every machine. */
#ifndef SS_GENERATE_H
#define SS_GENERATE_H

#include "proto/geometry/plan.h"

#define SS_MAX_GENERATED_EDGES 5000
#define SS_MAX_ASPECT 1e6

typedef enum {
    SS_FAMILY_ROOMS, /* an office floor in metres */
    SS_FAMILY_COMBS,
    SS_FAMILY_STAIRCASES,
    SS_FAMILY_SPIRALS,
    SS_FAMILY_RANDOM,
    SS_FAMILY_COUNT,
    /* The traps of the paper's section 3, sized for a scan cost of 1. The seed matters little. */
    SS_TRAP_EXTENSIONS = SS_FAMILY_COUNT,
    SS_TRAP_CORNERS,
    SS_TRAP_OVERSHOOT,
    SS_TRAP_TURNS,
    SS_TRAP_NICHES,
    SS_FAMILY_AND_TRAP_COUNT,
} ss_family;

typedef enum {
    SS_START_INSIDE,
    SS_START_ON_WALL,
    SS_START_ON_CORNER,
} ss_start_kind;

/* Zeroed, it is a small simple rectilinear office. */
typedef struct {
    ss_family family;
    uint64_t seed;
    size_t edges; /* roughly; 0: 60 */
    double
        aspect; /* longest edge / shortest edge, met where the shape allows; 0: the family's own */
    double shortest_edge; /* scales the plan; 0: it stays some tens of units wide */
    bool holes;           /* loops and pillars, in rooms and random */
    ss_start_kind start;
    bool mirror;
    int quarter_turns; /* exact */
    double rotation;   /* radians, for a building that is not aligned with the axes */
} ss_recipe;

/* Indexed by ss_family; ends in NULL. */
extern const char *const ss_family_names[];

/* `plan` starts zeroed, and is to be freed even after a failure. It comes out valid. */
ss_code ss_generate(const ss_recipe *recipe, ss_plan *plan, ss_error *error);

#endif
