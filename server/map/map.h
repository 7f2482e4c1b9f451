/* What the scans have shown, behind one interface: exact walls (outline/) or a grid (grid/).
 * A map is a function of its settings and the reports added. Queries may fill caches, but no answer
 * depends on which queries came before. */
#ifndef SS_MAP_H
#define SS_MAP_H

#include "proto/geometry/scan.h"
#include "proto/model/drawing.h"
#include "proto/model/settings.h"
#include "proto/model/step.h"
#include "server/map/graph.h"

typedef struct ss_map ss_map;

typedef struct {
    void (*destroy)(ss_map *map);
    /* Refusal changes nothing. `overlap` gets the share of the scan's walls that was known. */
    ss_code (*add_scan)(ss_map *map, const ss_scan *scan, double *overlap, ss_error *error);
    /* A robot at `position` could not pass `at`. */
    ss_code (*add_obstacle)(ss_map *map, ss_point position, ss_point at);
    /* A robot has driven this leg of its path. May be NULL. */
    ss_code (*add_drive)(ss_map *map, ss_segment leg);
    /* Whether the robot may drive straight from one point to the other: over seen floor, with its
     * clearance, inside `area` and out of `keep_out`. */
    bool (*is_drivable)(ss_map *map, ss_point from, ss_point to);
    /* Fills the empty `graph`'s nodes and links: first the places, in order, then waypoints. Every
     * link is drivable, except that a robot that stands too near a wall may drive away from it. */
    ss_code (*connect)(ss_map *map, const ss_points *places, ss_graph *graph);
    bool has_loose_waypoints; /* they are not at the corners, so paths need pulling taut */
    ss_progress (*progress)(const ss_map *map);
    ss_code (*draw)(const ss_map *map, ss_drawing *drawing);
    ss_code (*rasterize)(const ss_map *map, ss_raster *raster, ss_error *error);
} ss_map_model;

/* The first member of each model's own struct. */
struct ss_map {
    const ss_map_model *model;
    const ss_settings *settings; /* outlives the map */
};

/* Replaces `graph` by one that is ready to search, with the places as its first nodes. */
ss_code ss_map_connect(ss_map *map, const ss_points *places, ss_graph *graph);

/* Drops every bend of `path` that the robot can cut. */
void ss_map_straighten(ss_map *map, ss_points *path);

/* A short path of few straight legs; empty if there is no way. */
ss_code ss_map_route(ss_map *map, ss_point from, ss_point to, ss_points *path);

#endif
