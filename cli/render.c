#include "cli/report.h"
#include "cli/verbs.h"

static int run(const struct options *options) {
    struct reading reading;
    reading_begin(&reading, options);
    return reading_end(&reading,
                       replay_file(&reading.replay, options->arguments[0], &reading.error) &&
                           device_save(&reading.sim, options->output, &reading.error));
}

const struct verb render_verb = {
    .name = "render",
    .arguments = "INPUT",
    .summary = "Draw the glass.",
    .flags = INPUT_FLAGS "output at style width",
    .least = 1,
    .most = 1,
    .example = "segsim render boot.bus -o boot.png --width 1024",
    .run = run,
};
