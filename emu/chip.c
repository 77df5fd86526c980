/* The bus interface and the RAM. */
#include "emu/internal.h"

#include <string.h>

static const struct model *model_of(const struct chip *chip) {
    return chip->type->model;
}

static void refresh(struct chip *chip) {
    struct display *display = &chip->display;
    const uint64_t old_rate = display->blink_rate;
    const struct drive_mode *mode = model_of(chip)->family.modes;
    *display = (struct display){.mode = mode, .bias = mode->bias, .drive = chip_drive(chip, 1, 1)};
    model_of(chip)->derive(chip, display);
    if (display->blink_rate != old_rate)
        chip->blink_start_ns = chip->now.time_ns;
    watch_display(chip);
}

uint16_t chip_drive(const struct chip *chip, uint32_t numerator, uint32_t denominator) {
    const bool stated = chip->board.supply_mv && chip->board.drive_mv;
    const uint64_t level = (uint64_t)DRIVE_FULL * numerator * (stated ? chip->board.supply_mv : 1) /
                           ((uint64_t)denominator * (stated ? chip->board.drive_mv : 1));
    return (uint16_t)LESSER(level, stated ? 2 * DRIVE_FULL : DRIVE_FULL);
}

/* SplitMix64. */
static uint8_t random_byte(struct chip *chip) {
    uint64_t z = chip->random += UINT64_C(0x9E3779B97F4A7C15);
    z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
    return (uint8_t)(z >> 56);
}

static void reset_registers(struct chip *chip) {
    model_of(chip)->reset(chip);
    for (unsigned plane = 0; plane < PLANES; plane++)
        chip_set_address(chip, plane, 0);
}

void chip_reset(struct chip *chip) {
    reset_registers(chip);
    chip->watch.was_reset = true;
    EXPLAIN(chip, "software reset");
}

static void power_on(struct chip *chip) {
    const unsigned width = (1U << model_of(chip)->family.address_bits) - 1;
    memset(chip->ram, 0, sizeof chip->ram);
    for (unsigned plane = 0; plane < PLANES && chip->board.fill != FILL_ZEROS; plane++)
        for (unsigned address = 0; address < chip->type->addresses; address++)
            chip->ram[plane].value[address] =
                (uint8_t)(width & (chip->board.fill == FILL_ONES ? 0xFF : random_byte(chip)));
    chip->transfer = (struct transfer){0};
    reset_registers(chip);
    refresh(chip);
}

void chip_init(struct chip *chip, const struct chip_type *type, const struct board *board) {
    memset(chip, 0, sizeof *chip);
    chip->type = type;
    chip->board = *board;
    chip->pins = CONTROL_PIN_MASK;
    chip->random = board->seed;
    power_on(chip);
}

void chip_set_board(struct chip *chip, const struct board *board) {
    chip->board = *board;
    refresh(chip);
}

void chip_restore(struct chip *chip, const struct chip *copy) {
    const struct observer observer = chip->observer;
    const struct board board = chip->board;
    *chip = *copy;
    chip->observer = observer;
    chip_set_board(chip, &board);
    if (observer.rewound)
        observer.rewound(observer.context);
}

const struct command *command_find(const struct command *table, uint8_t opcode) {
    for (; table->name; table++)
        if ((opcode & table->mask) == table->value)
            return table;
    return NULL;
}

void chip_execute(struct chip *chip, const struct command *command, const uint8_t *bytes) {
    if (chip->observer.note) {
        narrate_begin(chip, NOTE_COMMAND);
        for (unsigned i = 0; i <= (command ? command->parameters : 0U); i++)
            narrate_bits(chip, NOTE_COMMAND, bytes[i], 8);
    }
    if (command) {
        command->run(chip, bytes);
        refresh(chip);
    } else {
        EXPLAIN(chip, "undefined; ignored");
        chip_diagnose(chip, DIAGNOSTIC_UNKNOWN_COMMAND,
                      "0x%02X is not a %s command, and was ignored; check it against the command "
                      "table, and that display data is not being sent where a command belongs",
                      bytes[0], chip->type->part);
    }
    if (!chip->watch.commanded)
        watch_command(chip, command ? command->name : "an undefined one");
    if (chip->observer.note)
        narrate_end(chip, command ? command->name : "?");
}

void chip_set_address(struct chip *chip, enum plane plane, unsigned address) {
    chip->ram[plane].address = (uint8_t)address;
    chip->transfer.visited = 0;
}

static void report_overrun(struct chip *chip, unsigned address) {
    const unsigned addresses = chip_mode_addresses(chip->type, chip->display.mode);
    chip->transfer.overran = true;
    chip_diagnose(chip, DIAGNOSTIC_RAM_OVERRUN,
                  "this transfer ran past the last address, %02Xh, and overwrote its own data at "
                  "%02Xh; the RAM holds %u bytes, so send no more, and %s before the next command",
                  addresses - 1, address, addresses * model_of(chip)->family.address_bits / 8,
                  model_of(chip)->family.bus == BUS_4_WIRE ? "raise CD" : "end the transfer");
}

void chip_store(struct chip *chip, enum plane plane, unsigned word, unsigned bit_count,
                unsigned offset) {
    const struct chip_family *family = &model_of(chip)->family;
    struct ram *ram = &chip->ram[plane];
    const unsigned address = ram->address;
    if (chip->observer.note)
        narrate_data(chip, plane, word, bit_count);
    if (chip->transfer.visited >> address & 1 && !chip->transfer.overran)
        report_overrun(chip, address);

    const unsigned mask = ((1U << bit_count) - 1) << offset;
    const unsigned rows =
        family->com0_last ? word : (unsigned)reverse_byte(word) >> (8 - bit_count);
    ram->value[address] = (uint8_t)((ram->value[address] & ~mask) | rows << offset);
    ram->written[address] |= (uint8_t)mask;
    chip->watch.changed = true;
    if (plane == PLANE_DISPLAY) {
        chip->watch.written_at[address] = chip->now;
        if (!chip->watch.ram_written)
            chip->watch.first_write_at = chip->now;
        chip->watch.ram_written = true;
    }
    if (offset + bit_count == family->address_bits) {
        const unsigned end = chip->display.mode->addresses;
        chip->transfer.visited |= BIT(address);
        ram->address =
            (uint8_t)(address + 1 < (end ? end : chip->type->addresses) ? address + 1 : 0);
    }
}

unsigned chip_ram_as_sent(const struct chip *chip, enum plane plane, unsigned address) {
    const struct chip_family *family = &model_of(chip)->family;
    const unsigned value = chip->ram[plane].value[address];
    return family->com0_last ? value : (unsigned)reverse_byte(value) >> (8 - family->address_bits);
}

static bool held_in_reset(const struct chip *chip) {
    return model_of(chip)->family.control_pins & ~chip->pins & BIT(PIN_RESET);
}

static void begin_write(struct chip *chip) {
    chip->transfer.phase = TRANSFER_WRITE;
    if (model_of(chip)->begin)
        model_of(chip)->begin(chip);
}

static void end_transfer(struct chip *chip) {
    const struct transfer *transfer = &chip->transfer;
    if (transfer->phase == TRANSFER_WRITE && transfer->bit_count)
        chip_diagnose(chip, DIAGNOSTIC_CUT_SHORT,
                      "the transfer ended after %u of %u bits, which were dropped; %s only once "
                      "the last bit has been clocked out",
                      transfer->bit_count, transfer->word_bits,
                      model_of(chip)->family.bus == BUS_I2C ? "send STOP" : "raise chip select");
    else if (transfer->phase == TRANSFER_WRITE && model_of(chip)->end)
        model_of(chip)->end(chip);
    if (chip->observer.note)
        narrate_flush(chip);
    chip->transfer = (struct transfer){0};
}

static void start_transfer(struct chip *chip) {
    const bool i2c = model_of(chip)->family.bus == BUS_I2C;
    if (!i2c && chip->transfer.phase != TRANSFER_NONE)
        return; /* chip select is low already */
    end_transfer(chip);
    chip->transfer = (struct transfer){.phase = TRANSFER_ADDRESS, .word_bits = 8};
    if (!i2c)
        begin_write(chip);
}

static void take_address(struct chip *chip, unsigned byte) {
    const bool read = byte & 1;
    const bool ours =
        byte >> 1 == model_of(chip)->family.i2c_address && (!read || model_of(chip)->read);
    chip->transfer.address_byte = (uint8_t)byte;
    chip->transfer.phase = ours ? TRANSFER_READ : TRANSFER_OTHER;
    if (!ours && chip->observer.note)
        narrate_bits(chip, NOTE_OTHER, byte, 8);
    watch_address(chip, ours);
    if (ours && !read)
        begin_write(chip);
}

static void take_word(struct chip *chip, unsigned word) {
    if (chip->transfer.phase == TRANSFER_WRITE) {
        model_of(chip)->take(chip, word);
    } else if (chip->transfer.phase == TRANSFER_ADDRESS) {
        take_address(chip, word);
    } else if (chip->transfer.phase == TRANSFER_OTHER) {
        if (chip->observer.note)
            narrate_bits(chip, NOTE_OTHER, word, 8);
        watch_other_device(chip);
    }
}

/* Shifts in at most 8 bits. */
static void shift_in(struct chip *chip, unsigned value, unsigned count) {
    struct transfer *transfer = &chip->transfer;
    const unsigned bits = transfer->bits << count | value;
    count += transfer->bit_count;
    while (count >= transfer->word_bits) {
        count -= transfer->word_bits;
        take_word(chip, bits >> count & ((1U << transfer->word_bits) - 1));
    }
    transfer->bits = bits & ((1U << count) - 1);
    transfer->bit_count = (uint8_t)count;
}

static bool write_bits(struct chip *chip, const struct bus_event *event) {
    if (chip->transfer.phase == TRANSFER_NONE || held_in_reset(chip))
        return false;
    /* A pulse on chip select with no bits is part of the BU9798's own start-up. */
    if (model_of(chip)->family.bus != BUS_I2C && !chip->transfer.spoke) {
        chip->transfer.spoke = true;
        watch_selected(chip);
    }
    if (event->kind == BUS_BYTES) {
        for (uint32_t i = 0; i < event->count; i++)
            shift_in(chip, event->bytes[i], 8);
    } else {
        for (uint32_t bit = LESSER(event->count, 32); bit-- > 0;)
            shift_in(chip, event->value >> bit & 1, 1);
    }
    return chip->transfer.phase == TRANSFER_WRITE ||
           (chip->transfer.phase == TRANSFER_READ && event->count == 1);
}

static uint8_t read_byte(struct chip *chip) {
    uint8_t byte = 0xFF; /* nobody pulls the line low */
    if (chip->transfer.phase == TRANSFER_READ) {
        if (chip->observer.note)
            narrate_begin(chip, NOTE_READ);
        byte = model_of(chip)->read(chip, !chip->transfer.spoke);
        chip->transfer.spoke = true;
        if (chip->observer.note) {
            narrate_bits(chip, NOTE_READ, byte, 8);
            narrate_end(chip, "read");
        }
    }
    if (chip->transfer.phase != TRANSFER_NONE)
        chip->reads[chip->read_count++ % READS_KEPT] = byte;
    return byte;
}

static void set_pin(struct chip *chip, enum bus_pin pin, bool high) {
    if (chip_pin_high(chip, pin) == high)
        return;
    chip->pins ^= (uint8_t)BIT(pin);
    if (pin == PIN_CD || !(model_of(chip)->family.control_pins & BIT(pin)))
        return;
    narrate_begin(chip, NOTE_BOARD);
    if (held_in_reset(chip)) {
        reset_registers(chip);
        chip->watch.was_reset = true;
        chip->transfer.bits = chip->transfer.bit_count = 0;
    }
    refresh(chip);
    EXPLAIN(chip, "pin goes %s", high ? "high" : "low");
    narrate_end(chip, bus_pin_name(BUS_4_WIRE, pin));
}

static void set_clock(struct chip *chip, uint32_t hz) {
    narrate_begin(chip, NOTE_BOARD);
    chip->clock_hz = hz;
    refresh(chip);
    EXPLAIN(chip, "the board supplies %s", format_frequency(hz).text);
    narrate_end(chip, "clock");
}

static void power_cycle(struct chip *chip) {
    narrate_begin(chip, NOTE_BOARD);
    power_on(chip);
    watch_power(chip, held_in_reset(chip));
    EXPLAIN(chip, "power cycle");
    narrate_end(chip, "power");
}

void chip_advance(struct chip *chip, uint64_t time_ns) {
    time_ns = LESSER(time_ns, TIME_LIMIT_NS);
    if (time_ns <= chip->now.time_ns)
        return;
    watch_time(chip, time_ns);
    chip->now.time_ns = time_ns;
}

struct bus_reply chip_apply(struct chip *chip, const struct bus_event *event) {
    struct bus_reply reply = {.byte = 0xFF};
    chip_advance(chip, event->time_ns);
    chip->now.line = event->line;
    switch (event->kind) {
    case BUS_IDLE:
        break;
    case BUS_START:
        start_transfer(chip);
        break;
    case BUS_STOP:
        end_transfer(chip);
        break;
    case BUS_BYTES:
    case BUS_BITS:
        reply.ack = write_bits(chip, event);
        break;
    case BUS_READ:
        reply.byte = read_byte(chip);
        break;
    case BUS_PIN:
        set_pin(chip, event->pin, event->value != 0);
        break;
    case BUS_CLOCK:
        set_clock(chip, event->value);
        break;
    case BUS_POWER:
        power_cycle(chip);
        break;
    case BUS_BREACH:
        if (chip->transfer.phase == TRANSFER_WRITE || chip->transfer.phase == TRANSFER_READ)
            chip_diagnose(chip, DIAGNOSTIC_TIMING, "%s", event->text);
        break;
    }
    return reply;
}
