#include "render/palette.h"

#include <math.h>
#include <stdlib.h>

enum { TABLE_BITS = 18, TABLE_SIZE = 1 << TABLE_BITS };

struct shade {
    uint32_t color; /* opaque, so 0 is an empty slot */
    uint16_t index; /* in the palette, plus one; 0 until it is looked up */
    uint64_t pixels;
};

bool palette_open(struct palette *palette) {
    *palette = (struct palette){.shades = calloc(TABLE_SIZE, sizeof *palette->shades)};
    return palette->shades != NULL;
}

void palette_close(struct palette *palette) {
    free(palette->shades);
}

/* NULL once the table is too full to take a new colour. */
static struct shade *find_shade(struct palette *palette, uint32_t color) {
    size_t slot = (color * 2654435761U) >> (32 - TABLE_BITS);
    while (palette->shades[slot].color && palette->shades[slot].color != color)
        slot = (slot + 1) % TABLE_SIZE;
    if (!palette->shades[slot].color && palette->shade_count >= TABLE_SIZE / 4 * 3)
        return NULL;
    palette->shade_count += !palette->shades[slot].color;
    palette->shades[slot].color = color;
    return &palette->shades[slot];
}

void palette_count(struct palette *palette, const uint32_t *pixels, size_t count) {
    struct shade *shade = NULL;
    for (size_t i = 0; i < count; i++) {
        if (!i || pixels[i] != pixels[i - 1])
            shade = find_shade(palette, pixels[i]);
        if (shade)
            shade->pixels++;
    }
}

static int channel(uint32_t color, unsigned index) {
    return (int)(color >> (16 - 8 * index) & 0xFF);
}

/* Shades that will share a colour. The group with the most error is split at its mean, each time.
 */
struct group {
    struct shade *shades;
    size_t count;
    double mean[3], error;
    unsigned widest; /* channel */
};

static struct group measure(struct shade *shades, size_t count) {
    struct group group = {.shades = shades, .count = count};
    double total = 0;
    double squares[3] = {0};
    for (size_t i = 0; i < count; i++) {
        /* Less than in proportion, or the glass would leave no colours for small lamps. */
        const double weight = sqrt((double)shades[i].pixels) * sqrt(sqrt((double)shades[i].pixels));
        total += weight;
        for (unsigned c = 0; c < 3; c++) {
            group.mean[c] += weight * channel(shades[i].color, c);
            squares[c] += weight * channel(shades[i].color, c) * channel(shades[i].color, c);
        }
    }
    for (unsigned c = 0; c < 3 && total > 0; c++) {
        group.mean[c] /= total;
        squares[c] -= total * group.mean[c] * group.mean[c];
        group.error += count > 1 ? squares[c] : 0;
        if (squares[c] > squares[group.widest])
            group.widest = c;
    }
    return group;
}

static void split(struct group *group, struct group *other) {
    size_t low = 0;
    for (size_t i = 0; i < group->count; i++) {
        const struct shade shade = group->shades[i];
        if (channel(shade.color, group->widest) <= group->mean[group->widest]) {
            group->shades[i] = group->shades[low];
            group->shades[low++] = shade;
        }
    }
    *other = measure(group->shades + low, group->count - low);
    *group = measure(group->shades, low);
}

bool palette_choose(struct palette *palette) {
    struct shade *shades = malloc((palette->shade_count + 1) * sizeof *shades);
    struct group groups[PALETTE_COLORS];
    size_t count = 0;
    if (!shades)
        return false;
    for (size_t slot = 0; slot < TABLE_SIZE; slot++)
        if (palette->shades[slot].color)
            shades[count++] = palette->shades[slot];
    groups[0] = measure(shades, count);
    for (palette->count = 1; palette->count < PALETTE_COLORS; palette->count++) {
        struct group *worst = groups;
        for (unsigned i = 1; i < palette->count; i++)
            worst = groups[i].error > worst->error ? &groups[i] : worst;
        if (!(worst->error > 0))
            break;
        split(worst, &groups[palette->count]);
    }
    for (unsigned i = 0; i < 3 * palette->count; i++)
        palette->rgb[i] = (uint8_t)(groups[i / 3].mean[i % 3] + 0.5);
    free(shades);
    return true;
}

static uint8_t nearest(const struct palette *palette, uint32_t color) {
    unsigned best = 0;
    int least = INT32_MAX;
    for (unsigned i = 0; i < palette->count; i++) {
        int distance = 0;
        for (unsigned c = 0; c < 3; c++)
            distance += (channel(color, c) - palette->rgb[3 * i + c]) *
                        (channel(color, c) - palette->rgb[3 * i + c]);
        best = distance < least ? i : best;
        least = LESSER(least, distance);
    }
    return (uint8_t)best;
}

void palette_map(struct palette *palette, const uint32_t *pixels, size_t count, uint8_t *indexes) {
    for (size_t i = 0; i < count; i++) {
        struct shade *shade = find_shade(palette, pixels[i]);
        if (shade && !shade->index)
            shade->index = (uint16_t)(nearest(palette, pixels[i]) + 1);
        indexes[i] = shade ? (uint8_t)(shade->index - 1) : nearest(palette, pixels[i]);
    }
}
