/* Changing one pin in a panel's file, and leaving every other byte of it as it was. */
#pragma once

#include "panels/panel.h"

/* What it takes to undo a change. */
struct edit {
    size_t offset;
    struct text before, after;
};

/* `shape` belongs to `panel`, which was loaded from the file as it now is. */
bool edit_set_pin(const struct panel *panel, const struct shape *shape, struct pin pin,
                  struct edit *edit, segsim_error *error);
bool edit_undo(const char *path, const struct edit *edit, segsim_error *error);
void edit_free(struct edit *edit);
