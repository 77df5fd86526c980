/* What a command set implements, and what the back end offers it.
 *
 * The back end shifts bits in, most significant first, and calls take() with each word. The model
 * chooses the size of the next word in chip->transfer.word_bits: 8 for a command, 4 for a nibble of
 * data, or anything else from 1 to 16. After each command the back end calls derive(), which turns
 * the registers into a `struct display`. */
#pragma once

#include "emu/chip.h"

struct command {
    uint8_t mask, value;
    const char *name;
    void (*run)(struct chip *chip, const uint8_t *bytes);
    uint8_t parameters; /* bytes that follow the opcode */
};

struct model {
    struct chip_family family;
    void (*reset)(struct chip *chip); /* the registers, not the transfer */
    void (*begin)(struct chip *chip); /* a write to this chip starts; may be NULL */
    void (*take)(struct chip *chip, unsigned word);
    void (*end)(struct chip *chip);                 /* may be NULL */
    uint8_t (*read)(struct chip *chip, bool first); /* NULL if it cannot be read */
    void (*derive)(const struct chip *chip, struct display *display);
    void (*list)(const struct chip *chip, struct settings *settings);
};

/* Declares a model's registers: `registers(chip)` to change them, `registers_of(chip)` to look. */
#define MODEL_REGISTERS(type)                                                                      \
    _Static_assert(sizeof(type) <= sizeof((struct chip *)0)->registers, "registers do not fit");   \
    static inline type *registers(struct chip *chip) {                                             \
        return (type *)(void *)chip->registers;                                                    \
    }                                                                                              \
    static inline const type *registers_of(const struct chip *chip) {                              \
        return (const type *)(const void *)chip->registers;                                        \
    }

/* The row for an opcode in a table that ends with a NULL name, or NULL. */
const struct command *command_find(const struct command *table, uint8_t opcode);

/* Runs a command with its parameters. A NULL command is an undefined opcode. */
void chip_execute(struct chip *chip, const struct command *command, const uint8_t *bytes);

/* For a reset command: the registers and the address counters go to their reset values. */
void chip_reset(struct chip *chip);

void chip_set_address(struct chip *chip, enum plane plane, unsigned address);

/* Stores `bit_count` bits, as sent, from bit `offset` of the current address. The counter moves on
 * when the address is full. */
void chip_store(struct chip *chip, enum plane plane, unsigned word, unsigned bit_count,
                unsigned offset);

/* The drive level when the glass gets `numerator`/`denominator` of the supply. */
uint16_t chip_drive(const struct chip *chip, uint32_t numerator, uint32_t denominator);

static inline bool chip_pin_high(const struct chip *chip, enum bus_pin pin) {
    return chip->pins >> pin & 1;
}

void chip_diagnose(struct chip *chip, enum diagnostic_code code, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Says what the running command set. Its arguments cost nothing while nobody observes. */
#define EXPLAIN(chip, ...) ((chip)->observer.note ? chip_explain(chip, __VA_ARGS__) : (void)0)
void chip_explain(struct chip *chip, const char *format, ...) PRINTF_LIKE(2, 3);

void settings_text(struct settings *settings, const char *key, const char *value);
void settings_number(struct settings *settings, const char *key, uint64_t value, unsigned decimals);
void settings_flag(struct settings *settings, const char *key, bool value);

/* Words that the ROHM datasheets share. */
const char *power_mode_name(unsigned bits);
const char *inversion_name(bool frame);
const char *on_or_off(bool on);
