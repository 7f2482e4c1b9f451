/* The fuzzers' seeds, among which is every input that ever broke something. */
#include <glob.h>
#include <stdio.h>

#include "client/formats/input.h"
#include "tests/fuzz/targets.h"
#include "tests/unit/runner.h"

START_TEST(seeds_keep_every_promise) {
    char pattern[4096];
    glob_t found;
    const char *source = getenv("srcdir"); /* which `make check` sets */
    (void)snprintf(pattern, sizeof pattern, "%s/tests/fuzz/seeds/%s/*", source ? source : ".",
                   fuzz_targets[_i].name);
    ck_assert_int_eq(glob(pattern, 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        ss_buffer seed = {0};
        ASSERT_OK(ss_file_read(found.gl_pathv[i], 1 << 20, &seed, NULL));
        printf("%s\n", found.gl_pathv[i]);
        (void)fflush(stdout);
        fuzz_targets[_i].run(ss_span_of(&seed));
        ss_buffer_free(&seed);
    }
    globfree(&found);
}
END_TEST

TEST_SUITE(seeds) {
    tcase_add_loop_test(tests, seeds_keep_every_promise, 0, (int)SS_COUNT_OF(fuzz_targets));
}
