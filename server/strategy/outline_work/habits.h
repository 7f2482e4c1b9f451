/* What the walls seen so far say about the walls not seen yet. */
#ifndef SS_HABITS_H
#define SS_HABITS_H

#include "server/map/outline/outline_map.h"

typedef struct {
    bool is_square;   /* every corner so far is a right angle */
    bool has_doors;   /* a wall that ends in a reflex corner usually ends in a jamb */
    ss_doubles jambs; /* their lengths, ascending: the thicknesses of walls */
} ss_habits;

ss_code ss_learn_habits(const ss_outline_map *map, ss_habits *habits);

/* Whether the wall is the end face of a partition: short, between two reflex corners. */
bool ss_is_jamb(const ss_outline_map *map, const ss_wall *wall);

/* Whether the wall is known to end in a reflex corner at `b`, or else at `a`. */
bool ss_ends_reflex(const ss_outline_map *map, const ss_wall *wall, bool at_b);

/* The likely length of a jamb that is known to be longer than `seen`; 0 if none is. */
double ss_likely_thickness(const ss_habits *habits, double seen);

#endif
