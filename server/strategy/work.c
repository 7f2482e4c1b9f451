#include "server/strategy/work.h"

void ss_work_free(ss_work *work) {
    SS_FREE(&work->targets);
    SS_FREE(&work->viewpoints);
    SS_FREE(&work->seen);
}
