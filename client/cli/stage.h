/* From a command's PLAN operand and options to a simulation that is ready to run. */
#ifndef SS_STAGE_H
#define SS_STAGE_H

#include "client/cli/options.h"
#include "client/generate/generate.h"
#include "client/sim/simulate.h"

#define SS_MAX_SEED UINT32_MAX

typedef struct {
    ss_plan plan; /* empty for a ROS map and for the adversary */
    ss_ros_map map;
    ss_setup setup;
    ss_simulation simulation;
} ss_stage;

/* Whether the operand is the name of a family. */
bool ss_names_family(const char *operand, ss_family *family);

/* `plan` starts zeroed, and is to be freed even after a failure. */
ss_code ss_generate_from_options(const ss_arguments *arguments, ss_family family, ss_plan *plan,
                                 ss_error *error);

/* The same for a file or, if there is none of that name, a sample or a family. Checks every
 * --start, and starts the plan at the first. */
ss_code ss_load_plan(const ss_arguments *arguments, const char *operand, ss_plan *plan,
                     ss_error *error);

/* Refuses the options of generated plans unless the operand names one. */
ss_code ss_check_recipe_options(const ss_arguments *arguments, const char *operand,
                                ss_error *error);

/* `stage` must stay where it is, and is to be closed even after a failure. */
ss_code ss_stage_open(ss_stage *stage, const ss_arguments *arguments, const char *operand,
                      ss_error *error);
void ss_stage_close(ss_stage *stage);

#endif
