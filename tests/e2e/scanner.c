/* The tests' perfect scanner. Usage: scanner PLAN
 * For each line "X Y" of its input it prints the outline scan from there, as JSON. */
#include <stdio.h>

#include "client/formats/input.h"
#include "client/formats/plan_file.h"
#include "proto/geometry/visibility.h"
#include "proto/json/report.h"

static bool answer(const ss_plan *plan, const char *line) {
    ss_point position;
    ss_report report = {0};
    ss_buffer out = {0};
    bool done = ss_take_number(&line, &position.x) && ss_take_number(&line, &position.y) &&
                ss_visibility_scan(plan, position, &report.scan, NULL) == SS_OK;
    ss_report_write(&out, NULL, &report);
    done = done && !out.failed && puts(out.items) >= 0 && fflush(stdout) == 0;
    ss_buffer_free(&out);
    ss_report_free(&report);
    return done;
}

int main(int count, char **arguments) {
    ss_plan plan = {0};
    bool well = count == 2 && ss_plan_read(arguments[1], NULL, &plan, NULL) == SS_OK;
    for (char line[128]; well && fgets(line, sizeof line, stdin) != NULL;) {
        well = answer(&plan, line);
    }
    ss_plan_free(&plan);
    return well ? EXIT_SUCCESS : EXIT_FAILURE;
}
