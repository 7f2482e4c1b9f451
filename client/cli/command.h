/* What a command works with, and the commands. */
#ifndef SS_COMMAND_H
#define SS_COMMAND_H

#include "client/cli/link.h"

#define SS_MAX_LOG_BYTES ((size_t)512 << 20)

typedef struct {
    ss_arguments arguments;
    ss_link link;
    ss_error *error;
    bool json;
    bool incomplete; /* the command worked, but something stayed unseen */
} ss_cli;

typedef struct {
    const char *name; /* NULL ends the list */
    const char *operands;
    size_t fewest, most; /* operands */
    unsigned groups;     /* of options */
    bool may_be_private; /* it can do with a daemon that ends when it does */
    ss_code (*run)(ss_cli *cli);
    const char *summary;
    const char *details; /* with examples */
} ss_command;

extern const ss_command ss_commands[];

ss_code ss_run_simulate(ss_cli *cli);
ss_code ss_run_tour(ss_cli *cli);
ss_code ss_run_bench(ss_cli *cli);
ss_code ss_run_replay(ss_cli *cli);

ss_code ss_run_generate(ss_cli *cli);
ss_code ss_run_plan(ss_cli *cli);
ss_code ss_run_samples(ss_cli *cli);

ss_code ss_run_create(ss_cli *cli);
ss_code ss_run_list(ss_cli *cli);
ss_code ss_run_show(ss_cli *cli);
ss_code ss_run_next(ss_cli *cli);
ss_code ss_run_scan(ss_cli *cli);
ss_code ss_run_blocked(ss_cli *cli);
ss_code ss_run_join(ss_cli *cli);
ss_code ss_run_leave(ss_cli *cli);
ss_code ss_run_stop(ss_cli *cli);
ss_code ss_run_delete(ss_cli *cli);
ss_code ss_run_import(ss_cli *cli);

ss_code ss_run_map(ss_cli *cli);
ss_code ss_run_export(ss_cli *cli);
ss_code ss_run_events(ss_cli *cli);
ss_code ss_run_health(ss_cli *cli);
ss_code ss_run_metrics(ss_cli *cli);
ss_code ss_run_openapi(ss_cli *cli);

#endif
