/* Animated GIF, through cgif. */
#pragma once

#include "render/canvas.h"

enum { GIF_FRAME_LIMIT = 10000 };

#define GIF_TICK_NS (10 * SEGSIM_MS)

struct still {
    uint64_t tick; /* when it appears */
    struct picture picture;
};

/* At least one still, in order, from tick 0 until before `end_tick`. */
struct animation {
    struct still *stills;
    size_t count;
    uint64_t end_tick;
    bool fade;
};

bool gif_encode(struct canvas *canvas, const struct animation *animation, struct text *out,
                segsim_error *error);
bool gif_fail_limit(segsim_error *error);
