/* libFuzzer's way in. FUZZ_TARGET names the target. */
#include <string.h>

#include "tests/fuzz/local.h"
#include "tests/fuzz/targets.h"

int LLVMFuzzerTestOneInput(const char *bytes, size_t size);

int LLVMFuzzerTestOneInput(const char *bytes, size_t size) {
    const char *name = getenv("FUZZ_TARGET");
    for (size_t i = 0; name != NULL && i < SS_COUNT_OF(fuzz_targets); i++) {
        if (strcmp(name, fuzz_targets[i].name) == 0) {
            fuzz_targets[i].run((ss_span){bytes, size});
            return 0;
        }
    }
    broken(__FILE__, __LINE__, "FUZZ_TARGET is a target's name");
}
