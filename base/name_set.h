/* Making names unique, whatever their case. */
#pragma once

#include "base/common.h"

/* Start it as {0}. */
struct name_set {
    void *tree;
};

/* Returns `wanted`, or if that is taken, the next free one of wanted_2, wanted_3 and so on. The set
 * owns the result. NULL if memory runs out. */
const char *name_set_claim(struct name_set *set, const char *wanted);
void name_set_free(struct name_set *set);
