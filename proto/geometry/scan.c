#include "proto/geometry/scan.h"

void ss_scan_free(ss_scan *scan) {
    SS_FREE(&scan->outline);
    SS_FREE(&scan->open);
    SS_FREE(&scan->laser.ranges);
}
