/* The window's contents: the glass, a status line, and the instruments around them. It sleeps until
 * there is traffic, a blink edge, a fade in progress or input. */
#pragma once

#include "device/hub.h"
#include "device/player.h"

struct viewer;

struct viewer_source {
    struct hub *hub;
    struct player *player; /* NULL for a live device */
    bool loop;
};

/* Whether the environment names a display at all. */
bool viewer_has_display(void);

/* NULL if there can be no window; the error says why. */
struct viewer *viewer_open(const struct viewer_source *source, segsim_error *error);

/* Returns when the user closes the window, on SIGINT or SIGTERM, or after viewer_quit(). */
void viewer_run(struct viewer *viewer);
void viewer_close(struct viewer *viewer);

/* From any thread. viewer_set_connection() takes the hub's lock. */
void viewer_wake(struct viewer *viewer);
void viewer_quit(struct viewer *viewer);
void viewer_set_connection(struct viewer *viewer, const char *connection);
