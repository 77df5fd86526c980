/* Finding where samples change, many at a time. */
#pragma once

#include "base/common.h"

/* The first offset from `at` on where a byte differs from the one `stride` before it, in a bit of
 * `mask`; or `end`. The mask repeats every 8 bytes from offset 0, as a little-endian number. */
size_t edges_find(const uint8_t *bytes, size_t at, size_t end, size_t stride, uint64_t mask);

/* The same without vector instructions; it is what other processors use. */
size_t edges_find_portable(const uint8_t *bytes, size_t at, size_t end, size_t stride,
                           uint64_t mask);
