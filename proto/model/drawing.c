#include "proto/model/drawing.h"

void ss_drawing_free(ss_drawing *drawing) {
    ss_rings_free(&drawing->floor);
    SS_FREE(&drawing->whole_walls);
    SS_FREE(&drawing->partial_walls);
    SS_FREE(&drawing->open_edges);
}
