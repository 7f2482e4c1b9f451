/* The truth that simulated robots move in, and that the planner never sees. */
#ifndef SS_WORLD_H
#define SS_WORLD_H

#include "client/formats/ros_map.h"
#include "proto/geometry/plan.h"
#include "proto/geometry/scan.h"
#include "proto/model/settings.h"
#include "proto/model/step.h"

typedef struct {
    ss_point position; /* where the robot came to stand */
    double travel;
    bool blocked;
    ss_point at; /* what it could not pass */
} ss_drive;

typedef struct ss_world ss_world;

/* A fault of the service comes back from these as SS_RULE_BROKEN. */
struct ss_world {
    ss_code (*drive)(ss_world *world, ss_point from, const ss_step *step, ss_drive *outcome,
                     ss_error *error);
    /* The scan's position may be a little off `position`. `*scan` lasts until the next one. */
    ss_code (*scan)(ss_world *world, ss_point position, const ss_step *step, const ss_scan **scan,
                    ss_error *error);
    /* Fails if too little was seen. Sets `coverage` to the share seen, or NAN if it is not known.
     */
    ss_code (*check_coverage)(ss_world *world, double *coverage, ss_error *error);
    void (*destroy)(ss_world *world);
    ss_point start;
    double home_radius;            /* a robot this near to its start is home */
    double step_limit;             /* a session that takes more steps has no end */
    double min_edge, min_corridor; /* true of the building; 0 if it has no edges to speak of */
    double optimum;                /* the cost of the best tour of one robot; 0 if unknown */
};

/* Then the worlds cannot tell what ought to have been seen. */
static inline bool ss_is_fenced(const ss_settings *settings) {
    return settings->area.count > 0 || settings->keep_out.count > 0;
}

/* In all of these, the arguments must outlive the world. */

/* A point robot with a perfect scanner. */
ss_code ss_outline_world(const ss_plan *plan, const ss_settings *settings, ss_world **world);

/* The same in the niche of the paper's Theorem 1, which is built as the robot looks into it. */
ss_code ss_adversary_world(double aspect, const ss_settings *settings, ss_world **world,
                           ss_error *error);

typedef struct {
    uint64_t seed;
    double beams_per_degree;
    double noise;         /* the standard deviation of a range */
    double dropouts;      /* the share of beams that say nothing */
    double stop_error;    /* how far from its goal, along each axis, the robot may come to stand */
    double pose_error;    /* how far, along each axis, a scan may be from where it is said to be */
    double heading_error; /* the same in radians */
    double body_radius;
} ss_robot_model;

/* Two beams a degree, 1 cm of noise, 1% of dropouts, stops within 2 cm, a pose that is known, and
 * the settings' radius. */
ss_robot_model ss_robot_model_default(const ss_settings *settings);

/* A round robot with a noisy laser, whose range and field of view are the settings'. Whatever the
 * map does not show as free is solid. Without `starts`, it starts in the largest room. */
ss_code ss_laser_world(const ss_ros_map *map, const ss_points *starts, const ss_settings *settings,
                       ss_robot_model model, ss_world **world, ss_error *error);

#endif
