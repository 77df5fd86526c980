/* An AVR firmware, from an ELF or an Intel HEX file. */
#pragma once

#include "base/error.h"
#include "base/text.h"

struct firmware {
    struct text flash, eeprom; /* gaps hold 0xFF */
    char mcu[32];              /* "" if the file does not say */
};

bool firmware_load(struct firmware *firmware, const char *path, segsim_error *error);
void firmware_free(struct firmware *firmware);
