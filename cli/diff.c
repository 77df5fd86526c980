#include "render/diff.h"

#include "cli/report.h"
#include "cli/verbs.h"
#include "render/png.h"

#include <stdio.h>

static int compare(const struct options *options, const struct image *a, const struct image *b) {
    const unsigned tolerance = (unsigned)options->tolerance.value;
    const struct difference difference = image_compare(a, b, tolerance);
    const bool same_size = a->width == b->width && a->height == b->height;
    const struct rect area = difference.area;
    if (!same_size)
        printf("the sizes differ: %s is %dx%d pixels, and %s is %dx%d\n", options->arguments[0],
               a->width, a->height, options->arguments[1], b->width, b->height);
    else if (difference.pixels)
        printf("%zu pixel%s, by up to %u, from (%d, %d) to (%d, %d)\n", difference.pixels,
               difference.pixels == 1 ? " differs" : "s differ", difference.largest, area.left,
               area.top, area.right - 1, area.bottom - 1);
    else
        printf("the images are the same%s\n", difference.largest ? ", within the tolerance" : "");
    if (options->output) {
        struct image shown;
        segsim_error error;
        const bool saved = image_show_difference(a, b, tolerance, &shown, &error) &&
                           png_save(&shown, options->output, &error);
        image_free(&shown);
        if (!saved)
            return report_error(&error);
        printf("in %s, red is where the second is darker, and blue where it is lighter\n",
               options->output);
    }
    return same_size && difference.pixels <= options->max_pixels.value ? STATUS_OK : STATUS_FAILED;
}

static int run(const struct options *options) {
    struct image a = {0};
    struct image b = {0};
    segsim_error error;
    const int status =
        png_load(options->arguments[0], &a, &error) && png_load(options->arguments[1], &b, &error)
            ? compare(options, &a, &b)
            : report_error(&error);
    image_free(&a);
    image_free(&b);
    return status;
}

const struct verb diff_verb = {
    .name = "diff",
    .arguments = "A.png B.png",
    .summary = "Compare two images.\nThe status is 1 if they differ.",
    .flags = "output tolerance max-pixels",
    .least = 2,
    .most = 2,
    .example = "segsim diff before.png after.png -o diff.png",
    .run = run,
};
