/* The dashboard's static files, which bundle.sh turns into C. */
#ifndef SS_DASHBOARD_FILES_H
#define SS_DASHBOARD_FILES_H

#include <stddef.h>

typedef struct {
    const char *name; /* below this folder; NULL ends the list */
    const unsigned char *bytes;
    size_t size;
} ss_dashboard_file;

extern const ss_dashboard_file ss_dashboard_files[];

#endif
