/* Comparing names without regard to case, and finding the one that a user probably meant. */
#pragma once

#include "base/common.h"

int compare_names(const char *a, const char *b);
bool starts_with(const char *string, const char *prefix);
bool ends_with(const char *string, const char *suffix);

static inline bool same_name(const char *a, const char *b) {
    return ascii_lower(*a) == ascii_lower(*b) && compare_names(a, b) == 0;
}

/* Whether `name` is one of the blank-separated `words`. */
bool name_in_list(const char *name, const char *words);

/* The index of `name` in a list that ends with NULL, or -1. */
int name_index(const char *name, const char *const *names);

/* Start it as {.typed = name}, and offer it every valid name. */
struct suggestion {
    const char *typed;
    const char *best;
    size_t distance;
    char phrase[96];
};

void suggestion_offer(struct suggestion *suggestion, const char *name);
void suggestion_offer_all(struct suggestion *suggestion, const char *const *names);

/* ` (did you mean "x"?)`, or "" if nothing was close. */
const char *suggestion_phrase(struct suggestion *suggestion);
