#include "client/cli/private_daemon.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

extern char **environ;

/* The settings of the user's real daemon, such as its tokens, are not for this one. */
static void forget_settings(void) {
    char **kept = environ;
    for (char **entry = environ; *entry != NULL; entry++) {
        if (strncmp(*entry, "SCANSEARCH", strlen("SCANSEARCH")) != 0) {
            *kept++ = *entry;
        }
    }
    *kept = NULL;
}

static _Noreturn void become_daemon(int output, int log) {
    char *arguments[] = {"scansearchd", "--listen", "127.0.0.1:0", "--store",
                         "memory",      "--quiet",  NULL};
    char own[PATH_MAX] = "", beside[PATH_MAX + 16];
#ifdef __linux__
    (void)prctl(PR_SET_PDEATHSIG, SIGTERM);
#endif
    forget_settings();
    if (dup2(output, STDOUT_FILENO) >= 0 && dup2(log, STDERR_FILENO) >= 0) {
        if (readlink("/proc/self/exe", own, sizeof own - 1) > 0 && strrchr(own, '/') != NULL) {
            *strrchr(own, '/') = '\0';
            (void)snprintf(beside, sizeof beside, "%s/%s", own, arguments[0]);
            (void)execv(beside, arguments);
        }
        (void)execvp(arguments[0], arguments);
        perror(arguments[0]);
    }
    _exit(EXIT_FAILURE);
}

ss_code ss_private_daemon_start(ss_private_daemon *daemon, ss_error *error) {
    int ends[2];
    daemon->log = tmpfile();
    if (daemon->log == NULL || pipe(ends) != 0) {
        return ss_fail(error, SS_IO_FAILED, NULL, "cannot start a daemon: %s", strerror(errno));
    }
    daemon->pid = fork();
    if (daemon->pid == 0) {
        (void)close(ends[0]);
        become_daemon(ends[1], fileno(daemon->log));
    }
    (void)close(ends[1]);
    daemon->output = fdopen(ends[0], "r");
    if (daemon->output == NULL) {
        (void)close(ends[0]);
        return SS_NO_MEMORY;
    }
    for (char line[256]; fgets(line, sizeof line, daemon->output) != NULL;) {
        if (sscanf(line, "listening on %127s", daemon->url) == 1) {
            return SS_OK;
        }
    }
    return ss_fail(
        error, SS_UNREACHABLE, NULL,
        "scansearchd did not start: install it beside scansearch or on the PATH, or name "
        "a running daemon with --url");
}

static void show_end_of(FILE *log) {
    char end[4096];
    if (fseek(log, -(long)sizeof end, SEEK_END) == 0 || fseek(log, 0, SEEK_SET) == 0) {
        (void)fwrite(end, 1, fread(end, 1, sizeof end, log), stderr);
    }
}

void ss_private_daemon_stop(ss_private_daemon *daemon) {
    int status = 0;
    if (daemon->pid > 0 && kill(daemon->pid, SIGTERM) == 0 &&
        waitpid(daemon->pid, &status, 0) > 0 && status != 0) {
        show_end_of(daemon->log);
    }
    if (daemon->output != NULL) {
        (void)fclose(daemon->output);
    }
    if (daemon->log != NULL) {
        (void)fclose(daemon->log);
    }
    *daemon = (ss_private_daemon){0};
}
