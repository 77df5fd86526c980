/* The Linux board that a program believes it runs on: the devices, wired to the chip. */
#pragma once

#include "device/hub.h"
#include "hosts/linux/protocol.h"
#include "protocols/pin_map.h"

struct linux_board {
    struct speaker speaker;
    struct notices notices;
    struct spi_settings spi;
    int64_t gpios[CONTROL_PINS]; /* the number that each control pin is on, or -1 */
    bool selected;
    bool warned_of_bus;
};

bool board_init(struct linux_board *board, struct hub *hub, const struct pin_map *pins,
                segsim_error *error);

/* The value of GPIO_VARIABLE. */
void board_list_gpios(const struct linux_board *board, struct text *out);

/* `bytes` holds what the writing segments send, and then a NUL. Returns an errno, or 0. */
int board_transfer(struct linux_board *board, const struct device_settings *device,
                   const struct segment *segments, uint32_t count, const uint8_t *bytes,
                   struct text *read);
