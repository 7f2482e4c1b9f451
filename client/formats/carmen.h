/* The laser scans of a CARMEN log. */
#ifndef SS_CARMEN_H
#define SS_CARMEN_H

#include "proto/geometry/scan.h"

typedef SS_ARRAY(ss_scan) ss_scans;

/* Reads the FLASER lines of decoded text, which it cuts up, or else the ROBOTLASER1 lines. A
 * reading at the scanner's limit says nothing, because glass and dark surfaces give it too. `scans`
 * is to be freed even after a failure. */
ss_code ss_carmen_parse(char *text, ss_scans *scans, ss_error *error);

void ss_scans_free(ss_scans *scans);

#endif
