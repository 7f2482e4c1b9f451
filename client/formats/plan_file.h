/* Floor plans as users have them: GeoJSON, HouseExpo JSON, WKT, .pol, and lists of points. The
 * format and the encoding are told from the content. */
#ifndef SS_PLAN_FILE_H
#define SS_PLAN_FILE_H

#include "proto/geometry/plan.h"

#define SS_MAX_PLAN_BYTES ((size_t)8 << 20)

/* `plan` starts zeroed, is to be freed even after a failure, and comes out valid. It starts at
 * `start` unless that is NULL, else where the file says, else at a point with room around it. */
ss_code ss_plan_parse(const char *bytes, size_t size, const ss_point *start, ss_plan *plan,
                      ss_error *error);

/* The same from a file, which errors name. "-" is standard input. */
ss_code ss_plan_read(const char *path, const ss_point *start, ss_plan *plan, ss_error *error);

#endif
