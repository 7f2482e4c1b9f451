#include "client/cli/progress.h"

#include <stdarg.h>
#include <unistd.h>

#include "client/cli/output.h"

void ss_progress_show(const char *format, ...) {
    if (isatty(STDERR_FILENO)) {
        char line[80];
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(line, sizeof line, format, arguments);
        va_end(arguments);
        (void)fputs("\r\033[K", stderr);
        ss_print_text(stderr, line);
        (void)fputc('\r', stderr);
    }
}

void ss_progress_clear(void) {
    ss_progress_show("%s", "");
}

ss_code ss_watcher_begin(ss_watcher *watcher, const ss_arguments *arguments, const ss_link *link,
                         ss_error *error) {
    *watcher = (ss_watcher){.link = link};
    return ss_option_number(arguments, SS_OPT_PACE, 0, 3600, &watcher->pace, error);
}

bool ss_watcher_show(ss_watcher *watcher, const ss_remote *session) {
    const ss_reply *reply = &session->reply;
    if (watcher->pace > 0 && !watcher->link->is_private && !watcher->invited) {
        (void)fputs("Watch it at ", stderr);
        ss_print_address(stderr, watcher->link, session->id);
        watcher->invited = true;
    }
    ss_progress_show("scan %zu: cost %.5g, floor area %.5g, %zu open edges", reply->cost.scans,
                     reply->cost.total, reply->progress.floor_area, reply->progress.open_edges);
    const ss_transport *transport = session->transport;
    return watcher->pace == 0 || transport->pause(transport->context, watcher->pace);
}
