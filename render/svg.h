/* The glass as SVG: the rasteriser's layers as plain paths, with no fonts and no bitmaps. */
#pragma once

#include "panels/panel.h"

/* `width` is as for canvas_new(). */
bool svg_write(const struct panel *panel, const struct picture *picture, unsigned width,
               struct text *out, segsim_error *error);
