/* Between the files of the back end. */
#pragma once

#include "emu/model.h"

/* picture.c */

/* The RAM rows of each SEG, from values that are kept by address. */
void cells_from_ram(const struct chip *chip, const uint8_t *by_address, struct cells *rows);

/* The RAM rows that reach a pin in the current mode. */
void cells_in_use(const struct chip *chip, struct cells *rows);

/* watch.c */
void watch_power(struct chip *chip, bool in_reset);
void watch_address(struct chip *chip, bool acknowledged);
void watch_other_device(struct chip *chip);
void watch_selected(struct chip *chip);
void watch_command(struct chip *chip, const char *name);
void watch_display(struct chip *chip);
void watch_time(struct chip *chip, uint64_t until_ns);

/* diagnostic.c */
void diagnose_at(struct chip *chip, struct place place, enum diagnostic_code code,
                 const char *format, ...) PRINTF_LIKE(4, 5);

/* narration.c: all of it is skipped while nobody observes. */
void narrate_begin(struct chip *chip, enum note_kind kind);
void narrate_bits(struct chip *chip, enum note_kind kind, unsigned word, unsigned bit_count);
void narrate_data(struct chip *chip, enum plane plane, unsigned word, unsigned bit_count);
void narrate_end(struct chip *chip, const char *name);
void narrate_flush(struct chip *chip);
void narrate_diagnostic(struct chip *chip, const struct diagnostic *diagnostic);
