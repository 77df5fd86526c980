#include "cli/report.h"
#include "cli/verbs.h"

void reading_begin(struct reading *reading, const struct options *options) {
    *reading = (struct reading){.flags = device_options(options)};
    reading->replay = (struct replay){.sim = &reading->sim,
                                      .flags = &reading->flags,
                                      .until_ns = options->at.given ? &options->at.value : NULL,
                                      .notices = reported_notices};
}

int reading_end(struct reading *reading, bool done) {
    device_release(&reading->sim);
    return done ? STATUS_OK : report_error(&reading->error);
}
