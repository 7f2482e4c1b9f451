/* What a robot answers a step with: the bodies of POST .../scans and POST .../blocked. */
#ifndef SS_JSON_REPORT_H
#define SS_JSON_REPORT_H

#include "proto/geometry/scan.h"
#include "proto/json/setup.h"

typedef enum {
    SS_REPORT_OUTLINE,
    SS_REPORT_RANGES,
    SS_REPORT_BLOCKED,
} ss_report_kind;

typedef struct {
    ss_report_kind kind;
    char robot[SS_ROBOT_ID_SIZE]; /* may be empty in a session created with one robot */
    size_t seq;
    ss_scan scan; /* a blocked report uses only its position */
    ss_point at;  /* blocked only: what could not be passed */
} ss_report;

/* Tells the two kinds of scan apart by `laser`. Unknown fields inside `laser` are ignored. */
ss_code ss_scan_report_read(ss_field field, ss_report *report);
ss_code ss_blocked_report_read(ss_field field, ss_report *report);

/* Reports that mean the same give the same text. */
void ss_report_write(ss_buffer *out, const char *key, const ss_report *report);

void ss_report_free(ss_report *report);

#endif
