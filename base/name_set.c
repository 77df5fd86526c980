#include "base/name_set.h"

#include "base/names.h"

#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct claim {
    const char *name;
    unsigned claims;
    char storage[];
};

static int compare(const void *a, const void *b) {
    return compare_names(((const struct claim *)a)->name, ((const struct claim *)b)->name);
}

const char *name_set_claim(struct name_set *set, const char *wanted) {
    const size_t size = strlen(wanted) + 16;
    struct claim *entry = malloc(sizeof *entry + size);
    if (!entry)
        return NULL;
    entry->name = entry->storage;
    entry->claims = 1;
    snprintf(entry->storage, size, "%s", wanted);
    for (struct claim *first = NULL, **found = NULL;
         (found = tsearch(entry, &set->tree, compare));) {
        if (*found == entry)
            return entry->name;
        first = first ? first : *found;
        snprintf(entry->storage, size, "%s_%u", wanted, ++first->claims);
    }
    free(entry);
    return NULL;
}

void name_set_free(struct name_set *set) {
    tdestroy(set->tree, free);
    set->tree = NULL;
}
