/* Maps as ROS's map_server saves them: a YAML file that names a PGM or PNG image. */
#ifndef SS_ROS_MAP_H
#define SS_ROS_MAP_H

#include "proto/geometry/plan.h"
#include "proto/model/drawing.h"

#define SS_MAX_MAP_CELLS 100000000

typedef struct {
    ss_raster raster;
    double yaw; /* of the raster around its origin */
} ss_ros_map;

/* Whether the file's name ends as a map's does. */
bool ss_is_ros_map_path(const char *path);

/* `map` starts zeroed, and is to be freed even after a failure. Grey 205 is unknown, whatever the
 * thresholds. */
ss_code ss_ros_map_read(const char *path, ss_ros_map *map, ss_error *error);

/* Draws a plan with cells of that side. No wall is too thin to show. */
ss_code ss_ros_map_of_plan(const ss_plan *plan, double resolution, ss_ros_map *map,
                           ss_error *error);

static inline void ss_ros_map_free(ss_ros_map *map) {
    SS_FREE(&map->raster.cells);
}

#endif
