/* A panel as a C header, so that firmware and panel have one source. */
#pragma once

#include "panels/panel.h"

/* Every name in it begins with `name`, made into an identifier. */
bool panel_write_header(const struct panel *panel, const char *name, struct text *out,
                        segsim_error *error);
