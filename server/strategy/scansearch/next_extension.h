/* The next extension in clockwise order, as GREEDY-ONLINE (Deng, Kameda and Papadimitriou) finds
 * it, and the straight connection to it. */
#ifndef SS_NEXT_EXTENSION_H
#define SS_NEXT_EXTENSION_H

#include "server/strategy/scansearch/survey.h"

typedef struct {
    /* Where C, the boundary that is known whole and without a gap, ends; -1 if all walls are so. */
    int wall;
    bool has_extension;
    /* The extension's own side is yet to be seen. Otherwise only `wall` is: it has been seen in
     * part or in pieces, and a corner whose sides are known stands in its way. */
    bool is_unseen;
    ss_extension extension;
} ss_next;

/* Follows C clockwise from the wall `from`; from the wall nearest the robot if that is none. */
ss_code ss_find_next(const ss_survey *survey, int from, ss_next *next);

/* The shortest way to an extension without a change of direction. */
typedef struct {
    ss_point from, to;
    bool axis_parallel;
    ss_point blocker; /* otherwise the sight-blocking corner that it grazes */
} ss_connection;

/* `from` sees the extension's corner, or can reach the extension parallel to an axis. */
ss_connection ss_connect(const ss_survey *survey, ss_extension extension, ss_point from);

/* Fills `road` with the way over seen floor from the robot to the first point that ss_connect
 * accepts. It stays empty if an obstacle bars the way. */
ss_code ss_approach(const ss_survey *survey, ss_extension extension, ss_points *road);

/* Makes `road`, which starts at the robot, a short path to `point`; empty if there is none. */
ss_code ss_finish_road(const ss_survey *survey, ss_point point, ss_points *road);

#endif
