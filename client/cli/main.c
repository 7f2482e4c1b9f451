#include <string.h>

#include "client/cli/command.h"
#include "client/cli/output.h"
#include "client/cli/progress.h"

enum {
    EXIT_BAD_INPUT = 2,
    EXIT_UNREACHABLE,
    EXIT_DENIED,
    EXIT_WRONG_STATE,
    EXIT_INCOMPLETE,
    EXIT_RULE_BROKEN,
};

static int exit_status_of(ss_code code) {
    switch (code) {
    case SS_OK:
        return EXIT_SUCCESS;
    case SS_NO_MEMORY:
    case SS_INTERNAL:
    case SS_IO_FAILED:
    case SS_INTERRUPTED:
        return EXIT_FAILURE;
    case SS_UNREACHABLE:
    case SS_BUSY:
    case SS_TOO_MANY_SESSIONS:
    case SS_STORE_UNAVAILABLE:
        return EXIT_UNREACHABLE;
    case SS_UNAUTHORIZED:
    case SS_FORBIDDEN:
        return EXIT_DENIED;
    case SS_NOT_FOUND:
    case SS_UNKNOWN_ROBOT:
    case SS_DUPLICATE_ROBOT:
    case SS_OUT_OF_ORDER:
    case SS_CONFLICT:
        return EXIT_WRONG_STATE;
    case SS_RULE_BROKEN:
        return EXIT_RULE_BROKEN;
    default:
        return EXIT_BAD_INPUT;
    }
}

static void print_overview(FILE *out, bool for_manual) {
    (void)fputs("Usage: scansearch COMMAND [OPTION]...\n\n"
                "Tells a laser-scanning robot where to scan next in a building it has never seen.\n"
                "This is the client and simulator; the planner is the daemon scansearchd.\n\n"
                "Commands:\n",
                out);
    for (const ss_command *command = ss_commands; command->name != NULL; command++) {
        (void)fprintf(out, "  %-9s  %s\n", command->name, command->summary);
    }
    (void)fputs("\nEnvironment:\n"
                "  SCANSEARCH_URL      The daemon. Without it, simulate, tour, bench and replay\n"
                "                      start their own, and the others ask 127.0.0.1:8080.\n"
                "  SCANSEARCH_TOKEN    A bearer token.\n"
                "  SCANSEARCH_CA_FILE  Certificates to trust for https.\n\n",
                out);
    (void)fputs(for_manual ? "*Exit status*\n" : "Exit status:\n", out);
    (void)fputs("  0  done\n"
                "  1  a file could not be read or written, or another failure\n"
                "  2  bad options or input\n"
                "  3  the daemon cannot be reached, or stays busy\n"
                "  4  access denied\n"
                "  5  no such session or robot, or a report out of order\n"
                "  6  the run ended with something unseen\n"
                "  7  the simulator caught the daemon breaking a rule\n\n"
                "Examples:\n"
                "  $ scansearch simulate office --svg office.svg\n"
                "  $ scansearch simulate --help\n"
                "  $ scansearch --version\n",
                out);
}

static void print_usage(const ss_command *command) {
    printf("Usage: scansearch %s %s%s[OPTION]...\n\n%s.\n%s%s\nOptions:\n", command->name,
           command->operands, *command->operands != '\0' ? " " : "", command->summary,
           *command->details != '\0' ? "\n" : "", command->details);
    ss_options_print(stdout, command->groups);
}

/* The whole manual, in the form that help2man reads. */
static void print_manual(void) {
    print_overview(stdout, true);
    for (const ss_command *command = ss_commands; command->name != NULL; command++) {
        printf("\n*Command reference*\n\nscansearch %s %s:\n%s.\n\nIt takes", command->name,
               command->operands, command->summary);
        ss_options_list(stdout, command->groups);
        printf("\n%s", command->details);
    }
    printf("\nOptions:\n");
    ss_options_print(stdout, ~0U);
}

static ss_code run_command(const ss_command *command, int argc, char **argv, ss_cli *cli) {
    ss_arguments *arguments = &cli->arguments;
    SS_TRY(ss_arguments_parse(argc, argv, command->groups, arguments, cli->error));
    cli->json = arguments->last[SS_OPT_JSON] != NULL;
    if (arguments->last[SS_OPT_HELP] != NULL) {
        print_usage(command);
        return SS_OK;
    }
    if (arguments->operand_count < command->fewest || arguments->operand_count > command->most) {
        return ss_fail(cli->error, SS_INVALID_REQUEST, NULL,
                       "%s takes %s. See scansearch %s --help", command->name,
                       command->most > 0 ? command->operands : "only options", command->name);
    }
    if ((command->groups & SS_GROUP_DAEMON) != 0) {
        bool may_be_private = command->may_be_private && arguments->last[SS_OPT_SESSION] == NULL;
        SS_TRY(ss_link_open(&cli->link, arguments, may_be_private, cli->error));
    }
    return command->run(cli);
}

static ss_code dispatch(int argc, char **argv, ss_cli *cli) {
    bool help = strcmp(argv[1], "help") == 0 || strcmp(argv[1], "--help") == 0 ||
                strcmp(argv[1], "-h") == 0;
    const char *name = help && argc > 2 ? argv[2] : argv[1];
    if (strcmp(name, "--version") == 0) {
        puts("scansearch " PACKAGE_VERSION);
        return SS_OK;
    }
    if (help && (argc == 2 || strcmp(name, "--all") == 0)) {
        argc == 2 ? print_overview(stdout, false) : print_manual();
        return SS_OK;
    }
    for (const ss_command *command = ss_commands; command->name != NULL; command++) {
        if (strcmp(command->name, name) == 0 && help) {
            print_usage(command);
            return SS_OK;
        }
        if (strcmp(command->name, name) == 0) {
            return run_command(command, argc - 1, argv + 1, cli);
        }
    }
    return ss_fail(cli->error, SS_INVALID_REQUEST, NULL, "%s is no command. See scansearch --help",
                   name);
}

int main(int argc, char **argv) {
    if (argc < 2) {
        print_overview(stderr, false);
        return EXIT_BAD_INPUT;
    }
    ss_error error = {0};
    ss_cli cli = {.error = &error};
    ss_code code = dispatch(argc, argv, &cli);
    ss_progress_clear();
    code = code == SS_OK ? ss_flush_output(&error) : code;
    if (code != SS_OK) {
        ss_print_failure(code, &error, cli.json);
    }
    ss_link_close(&cli.link);
    SS_FREE(&cli.arguments.all);
    return code == SS_OK && cli.incomplete ? EXIT_INCOMPLETE : exit_status_of(code);
}
