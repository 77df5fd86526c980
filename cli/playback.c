#include "cli/playback.h"

#include "cli/viewer/viewer.h"

bool playback_load(struct playback *playback, const struct options *options, const char *name,
                   const char *script) {
    struct reading *reading = &playback->reading;
    reading_begin(reading, options);
    hub_init(&playback->hub, &reading->sim, false);
    return player_open(&playback->player, &reading->replay, &reading->error) &&
           (script ? replay_text(&reading->replay, name, script, &reading->error)
                   : replay_file(&reading->replay, name, &reading->error)) &&
           player_ready(&playback->player, &reading->error);
}

bool playback_show(struct playback *playback, const char *name, bool loop) {
    const struct viewer_source source = {
        .hub = &playback->hub, .player = &playback->player, .loop = loop};
    struct viewer *viewer = viewer_open(&source, &playback->reading.error);
    if (!viewer)
        return false;
    viewer_set_connection(viewer, path_name(name));
    viewer_run(viewer);
    viewer_close(viewer);
    return true;
}

int playback_end(struct playback *playback, bool done) {
    player_close(&playback->player);
    return reading_end(&playback->reading, done);
}
