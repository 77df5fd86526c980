/* A real X server, with real keys and a real pointer. */
#pragma once

#include "render/image.h"
#include "tests/support/process.h"

/* Starts Xvfb, for the programs that the test runs after this. */
void display_start(void);

/* Waits for segsim's window, and gives it the keyboard. */
void display_focus(void);
void press(const char *keys);

/* Waits until the window shows exactly what `segsim render ARGUMENTS` draws at the glass's size,
 * and returns where. */
struct rect await_glass(const char *arguments);

/* A checksum of the whole screen; await_change() waits until it is another. */
const char *screen_sum(void);
void await_change(const char *sum);
