/* Each test file registers its tests, and runner.c runs those that were linked in. */
#ifndef SS_TEST_RUNNER_H
#define SS_TEST_RUNNER_H

#include <check.h>

void register_suite(const char *name, void (*add_tests)(TCase *tests));

/* Write the body after it: it adds to `tests`. CK_RUN_SUITE=name runs one suite alone. */
#define TEST_SUITE(name)                                                                           \
    static void add_##name##_tests(TCase *tests);                                                  \
    __attribute__((constructor)) static void register_##name##_suite(void) {                       \
        register_suite(#name, add_##name##_tests);                                                 \
    }                                                                                              \
    static void add_##name##_tests(TCase *tests)

#define ASSERT_OK(call) ck_assert_int_eq((call), SS_OK)

#endif
