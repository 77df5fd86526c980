/* Pixels, as 0xAARRGGBB, row after row. */
#pragma once

#include "base/error.h"

enum { IMAGE_SIDE_LIMIT = 8192 };

struct rect {
    int left, top, right, bottom; /* right and bottom lie just outside */
};

struct image {
    int width, height;
    uint32_t *pixels;
};

bool image_create(struct image *image, int width, int height, segsim_error *error);
void image_free(struct image *image);
bool image_crop(const struct image *image, struct rect area, struct image *part,
                segsim_error *error);

static inline uint32_t *image_row(const struct image *image, int y) {
    return image->pixels + (size_t)y * (size_t)image->width;
}

static inline struct rect image_rect(const struct image *image) {
    return (struct rect){0, 0, image->width, image->height};
}

static inline bool rect_empty(struct rect rect) {
    return rect.left >= rect.right || rect.top >= rect.bottom;
}

static inline size_t rect_area(struct rect rect) {
    return rect_empty(rect) ? 0
                            : (size_t)(rect.right - rect.left) * (size_t)(rect.bottom - rect.top);
}

static inline struct rect rect_intersect(struct rect a, struct rect b) {
    return (struct rect){GREATER(a.left, b.left), GREATER(a.top, b.top), LESSER(a.right, b.right),
                         LESSER(a.bottom, b.bottom)};
}

static inline struct rect rect_union(struct rect a, struct rect b) {
    if (rect_empty(a) || rect_empty(b))
        return rect_empty(a) ? b : a;
    return (struct rect){LESSER(a.left, b.left), LESSER(a.top, b.top), GREATER(a.right, b.right),
                         GREATER(a.bottom, b.bottom)};
}

static inline struct rect rect_grow(struct rect rect, int margin) {
    return (struct rect){rect.left - margin, rect.top - margin, rect.right + margin,
                         rect.bottom + margin};
}

static inline bool rect_contains(struct rect rect, int x, int y) {
    return x >= rect.left && x < rect.right && y >= rect.top && y < rect.bottom;
}

/* `part` 256ths of the way from one colour to another, in all four channels. */
static inline uint32_t color_mix(uint32_t from, uint32_t to, uint32_t part) {
    const uint32_t pairs = 0x00FF00FF;
    const uint32_t half = 0x00800080;
    const uint32_t low = (from & pairs) * (256 - part) + (to & pairs) * part + half;
    const uint32_t high = (from >> 8 & pairs) * (256 - part) + (to >> 8 & pairs) * part + half;
    return (low >> 8 & pairs) | (high & ~pairs);
}

static inline uint32_t color_opaque(uint32_t color) {
    return color | 0xFF000000;
}

/* The alpha channel in 256ths. */
static inline uint32_t color_weight(uint32_t color) {
    return (color >> 24) + (color >> 31);
}
