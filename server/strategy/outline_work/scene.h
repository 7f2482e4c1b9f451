/* The map together with guesses at its nearest pockets, and what has to be seen in it. */
#ifndef SS_SCENE_H
#define SS_SCENE_H

#include "server/strategy/outline_work/guess.h"
#include "server/strategy/strategy.h"

typedef enum {
    SS_TARGET_WALL,  /* all of `line`, from its floor side */
    SS_TARGET_FLOOR, /* the point `line.a`, just behind an open edge */
    SS_TARGET_VISIT, /* only from `sure_point`: work that is not planned in detail */
} ss_target_kind;

typedef struct {
    ss_target_kind kind;
    ss_segment line;
    int pockets[2];  /* that its ends lie in; -1 for an end that was seen */
    bool is_certain; /* it exists, and a scan at `sure_point` sees it */
    ss_point sure_point;
    bool extends[2]; /* a wall's line goes on over floor beyond this end */
    double skew;     /* the angle by which a wall's guessed direction may be wrong */
    const char *reason;
} ss_target;

/* Zeroed, it is empty. */
typedef struct {
    const ss_situation *situation;
    const ss_outline_map *map;
    bool is_square;
    ss_pockets pockets;
    SS_ARRAY(ss_guess) guesses; /* for the nearest pockets */
    ss_points obstacles;        /* a point of each run of walls that could stand free */
    SS_ARRAY(ss_target) targets;
    bool has_claims; /* scans that are under way are expected to see some targets */
} ss_scene;

/* Guessed targets for the work near the robot, and a few visits for the rest. */
ss_code ss_scene_guess(ss_scene *scene);

/* A visit to the middle of each open edge. */
ss_code ss_scene_add_open_edges(ss_scene *scene);

/* A visit to each wall that is not whole, and each corner that hides one. Every such scan makes
 * one more wall whole. */
ss_code ss_scene_add_unfinished_walls(ss_scene *scene);

void ss_scene_free(ss_scene *scene);

#endif
