/* The other end of the shim: serves a board's devices on a libuv loop. */
#pragma once

#include "hosts/linux/board.h"

#include <uv.h>

struct device_server {
    struct linux_board *board;
    uv_poll_t poll;
    int listener;
    char name[48]; /* the value of SOCKET_VARIABLE */
    struct open_device *devices;
};

bool device_server_open(struct device_server *server, uv_loop_t *loop, struct linux_board *board,
                        segsim_error *error);

/* Takes in what has been written, and closes everything. */
void device_server_close(struct device_server *server);
