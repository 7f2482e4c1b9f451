/* All that the clockwise strategies keep from one step to the next, and its form as a memo. */
#ifndef SS_NOTES_H
#define SS_NOTES_H

#include "server/strategy/scansearch/round.h"

typedef struct {
    int wall; /* where C ended */
    int scans, whole_walls;
    int idle; /* the steps since the number of whole walls last grew */
    ss_point goal;
    ss_round round;
} ss_notes;

/* Without usable notes in the memo: a wall of -1, and a round that is over. */
ss_notes ss_notes_read(const ss_doubles *memo, ss_box building);
ss_code ss_notes_write(const ss_notes *notes, ss_doubles *memo);

#endif
