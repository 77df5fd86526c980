/* Choosing the colours of a GIF: count the pixels, choose, and then look each pixel up. */
#pragma once

#include "base/common.h"

enum { PALETTE_COLORS = 255 }; /* the last index is left for "as in the frame before" */

struct palette {
    uint8_t rgb[3 * PALETTE_COLORS];
    unsigned count;
    struct shade *shades; /* a hash table of the colours that were seen */
    size_t shade_count;
};

bool palette_open(struct palette *palette);
void palette_close(struct palette *palette);
void palette_count(struct palette *palette, const uint32_t *pixels, size_t count);
bool palette_choose(struct palette *palette);
void palette_map(struct palette *palette, const uint32_t *pixels, size_t count, uint8_t *indexes);
