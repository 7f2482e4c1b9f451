#include "proto/base/array.h"

#include <string.h>

ss_code ss_array_grow(void *items_address, size_t *capacity, size_t needed, size_t item_size) {
    void *items;
    memcpy(&items, items_address, sizeof items);
    if (items != NULL && needed <= *capacity) {
        return SS_OK;
    }
    size_t wanted = *capacity < 4 ? 4 : *capacity + *capacity / 2;
    if (wanted < needed) {
        wanted = needed;
    }
    if (wanted > SIZE_MAX / item_size) {
        return SS_NO_MEMORY;
    }
    items = realloc(items, wanted * item_size);
    if (items == NULL) {
        return SS_NO_MEMORY;
    }
    memcpy(items_address, &items, sizeof items);
    *capacity = wanted;
    return SS_OK;
}

ss_code ss_array_fill(void *items_address, size_t *count, size_t *capacity, const void *source,
                      size_t source_count, size_t item_size) {
    SS_TRY(ss_array_grow(items_address, capacity, source_count, item_size));
    void *items;
    memcpy(&items, items_address, sizeof items);
    if (source != NULL) {
        memcpy(items, source, source_count * item_size);
    } else {
        memset(items, 0, source_count * item_size);
    }
    *count = source_count;
    return SS_OK;
}
