/* The glass in characters, for SSH and CI logs. */
#pragma once

#include "panels/panel.h"

/* In colour it is the picture, at two pixels to a character. Without, it is the lit segments in
 * block characters, at four. */
bool terminal_draw(const struct panel *panel, const struct picture *picture, unsigned columns,
                   bool color, struct text *out, segsim_error *error);
