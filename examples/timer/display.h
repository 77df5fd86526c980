/* The display module of a kitchen timer: a BU9796AMUV and four digits. */
#ifndef DISPLAY_H
#define DISPLAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The board supplies this: one I2C write to a 7-bit address. It returns the acknowledge. */
bool i2c_write(uint8_t address, const uint8_t *bytes, size_t count);

/* Each returns false if the chip does not answer. */
bool display_init(void);
bool display_show_time(unsigned seconds); /* as minutes and seconds; dashes from 100 minutes */
bool display_set_alarm(bool ringing);     /* everything blinks while it rings */

#endif
