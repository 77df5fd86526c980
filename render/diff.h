/* Comparing two images. */
#pragma once

#include "render/image.h"

struct difference {
    size_t pixels;    /* that differ by more than the tolerance, or lie in only one of the images */
    unsigned largest; /* in any channel */
    struct rect area;
};

/* The largest difference in any channel. */
unsigned color_distance(uint32_t a, uint32_t b);

struct difference image_compare(const struct image *a, const struct image *b, unsigned tolerance);

/* A pale copy of the first image, red where the second is darker and blue where it is lighter. A
 * difference that is small enough to overlook gets a frame. */
bool image_show_difference(const struct image *a, const struct image *b, unsigned tolerance,
                           struct image *shown, segsim_error *error);
