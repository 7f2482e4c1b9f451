#include "tests/unit/runner.h"

#include <stdlib.h>

/* Only there to end a hang; no test measures speed. */
enum {
    TIMEOUT_SECONDS = 300
};

static SRunner *runner;

void register_suite(const char *name, void (*add_tests)(TCase *tests)) {
    if (runner == NULL) {
        runner = srunner_create(NULL);
    }
    Suite *suite = suite_create(name);
    TCase *tests = tcase_create(name);
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    add_tests(tests);
    suite_add_tcase(suite, tests);
    srunner_add_suite(runner, suite);
}

int main(void) {
    if (runner == NULL) {
        return EXIT_FAILURE;
    }
    srunner_run_all(runner, CK_ENV);
    int passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
