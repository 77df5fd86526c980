/* A file that the build embeds in the program. See cmake/Embed.cmake. */
#pragma once

#include "base/names.h"

struct asset {
    const char *name; /* the file's name, without its extension; NULL ends a list */
    const char *data; /* followed by a NUL */
    const char *end;
};

static inline size_t asset_size(const struct asset *asset) {
    return (size_t)(asset->end - asset->data);
}

static inline const struct asset *asset_find(const struct asset *list, const char *name) {
    for (; list->name; list++)
        if (same_name(list->name, name))
            return list;
    return NULL;
}
