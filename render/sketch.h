/* Digits in plain ASCII, for the explanation of a failed test. */
#pragma once

#include "panels/panel.h"

enum { SKETCH_ELEMENTS = 24 }; /* no more are drawn */

/* Draws a selection twice, side by side, after a blank line. Each array has the segments of one
 * element per entry; `wanted` may be NULL. */
void sketch_comparison(const struct panel *panel, struct selection selection,
                       const uint64_t *wanted, const uint64_t *actual, struct text *out);
