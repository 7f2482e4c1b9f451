#include "proto/json/memory.h"

#include <jansson.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

static _Thread_local struct {
    bool parsing, failed;
    size_t used;
    _Alignas(max_align_t) char spare[1024];
} state;

/* The token buffer doubles. After a failure, blocks of such sizes come from the spare and all
 * others are refused, so that the token is read whole and the parse ends at the next value. */
static void *allocate(size_t size) {
    void *block = state.failed ? NULL : malloc(size);
    if (block != NULL || !state.parsing) {
        return block;
    }
    state.failed = true;
    if (size < 32 || (size & (size - 1)) != 0 || size > sizeof state.spare - state.used) {
        return NULL;
    }
    state.used += size;
    return state.spare + state.used - size;
}

static void release(void *block) {
    if ((uintptr_t)block - (uintptr_t)state.spare >= sizeof state.spare) {
        free(block);
    }
}

/* Before any thread runs. Other blocks still come from malloc, as jansson's users assume. */
__attribute__((constructor)) static void install(void) {
    json_set_alloc_funcs(allocate, release);
}

void ss_json_memory_begin(void) {
    state.parsing = true;
    state.used = 0;
}

bool ss_json_memory_end(void) {
    bool sufficed = !state.failed;
    state.parsing = state.failed = false;
    return sufficed;
}
