/* What the window cannot wait for itself. */
#include "cli/viewer/internal.h"

static void interrupted(void *context, int signal_number) {
    struct viewer *viewer = context;
    if (signal_number)
        viewer_quit(viewer);
    else
        uv_stop(&viewer->loop.uv);
}

static void *watch(void *context) {
    uv_run(&((struct viewer *)context)->loop.uv, UV_RUN_DEFAULT);
    return NULL;
}

void watcher_start(struct viewer *viewer) {
    segsim_error error;
    if (!loop_open(&viewer->loop, interrupted, viewer, &error))
        return;
    viewer->watching = pthread_create(&viewer->watcher, NULL, watch, viewer) == 0;
    if (!viewer->watching)
        loop_close(&viewer->loop);
}

void watcher_stop(struct viewer *viewer) {
    if (!viewer->watching)
        return;
    loop_interrupt(&viewer->loop);
    pthread_join(viewer->watcher, NULL);
    loop_close(&viewer->loop);
}
