/* Growing an array that is kept as a pointer, a count and a capacity. */
#pragma once

#include "base/common.h"

/* Makes room for `needed` items. On failure the array is as it was. */
bool array_reserve(void *items_pointer, size_t *capacity, size_t needed, size_t item_size);

#define RESERVE(items, capacity, needed)                                                           \
    array_reserve(&(items), &(capacity), needed, sizeof *(items))
