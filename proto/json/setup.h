/* The body of POST /v1/sessions, and of POST /v1/sessions/ID/robots.
 *
 * In every message's codec, the reader overwrites its result, which is to be freed even after a
 * failure, and the writer takes a `key` as in write.h. */
#ifndef SS_JSON_SETUP_H
#define SS_JSON_SETUP_H

#include "proto/json/field.h"
#include "proto/json/write.h"
#include "proto/model/settings.h"

#define SS_ROBOT_ID_SIZE 65
#define SS_NAME_SIZE 257
#define SS_MAX_ZONE_POINTS 5000 /* in `area`, and in all of `keep_out` */
#define SS_SOLE_ROBOT "r1"      /* the robot of a session created with `start` */

typedef struct {
    char id[SS_ROBOT_ID_SIZE];
    ss_point start;
} ss_recruit;

typedef struct {
    ss_settings settings;
    char name[SS_NAME_SIZE];
    SS_ARRAY(ss_recruit) robots;
    double lease; /* seconds that a robot of a fleet has to answer a step */
} ss_setup;

/* Names on the wire, indexed by their enums. Each list ends in NULL. */
extern const char *const ss_strategy_names[];
extern const char *const ss_metric_names[];
extern const char *const ss_sensor_names[];
extern const char *const ss_coverage_names[];

/* Default settings, and no robot yet. */
ss_setup ss_setup_default(void);

ss_code ss_setup_read(ss_field field, ss_setup *setup);
void ss_setup_write(ss_buffer *out, const char *key, const ss_setup *setup);
void ss_setup_free(ss_setup *setup);

/* Reads those settings that the object gives, and leaves the others. Ignores other keys. */
ss_code ss_settings_read(ss_field field, ss_settings *settings);

/* Writes `area` and `keep_out`, where set, into an object that the caller has begun. */
void ss_zones_write(ss_buffer *out, const ss_settings *settings);

/* Replaces the robots by the object's `start` or `robots`. */
ss_code ss_robots_read(const ss_field *field, ss_setup *setup);

ss_code ss_robot_id_read(ss_field field, char id[SS_ROBOT_ID_SIZE]);
ss_code ss_recruit_read(ss_field field, ss_recruit *recruit);
void ss_recruit_write(ss_buffer *out, const char *key, const ss_recruit *recruit);

#endif
