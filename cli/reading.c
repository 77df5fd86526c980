#include "base/clock.h"
#include "cli/report.h"
#include "cli/verbs.h"

#include <stdio.h>
#include <unistd.h>

static void clear_progress(struct reading *reading) {
    if (reading->percent >= 0)
        fputs("\r\x1B[K", stderr);
    reading->percent = -1;
}

static void show_progress(void *context, double done) {
    struct reading *reading = context;
    const int percent = (int)(100 * done);
    if (percent >= 100)
        clear_progress(reading);
    else if (percent != reading->percent && clock_now_ns() - reading->start_ns > SEGSIM_S)
        fprintf(stderr, "reading %s: %d%%\x1B[K\r", reading->replay.file,
                reading->percent = percent);
}

static void say(void *context, const char *message) {
    clear_progress(context);
    report("%s", message);
}

void reading_begin(struct reading *reading, const struct options *options) {
    *reading = (struct reading){
        .flags = device_options(options), .start_ns = clock_now_ns(), .percent = -1};
    reading->replay =
        (struct replay){.sim = &reading->sim,
                        .flags = &reading->flags,
                        .until_ns = options->at.given ? &options->at.value : NULL,
                        .pins = options->pins,
                        .assume_on = options->assume_on,
                        .notices = {say, reading, isatty(STDERR_FILENO) ? show_progress : NULL}};
}

int reading_end(struct reading *reading, bool done) {
    clear_progress(reading);
    device_release(&reading->sim);
    return done ? STATUS_OK : report_error(&reading->error);
}
