/* The multiplexer and the blink timer: the picture is a function of the state and a time. */
#include "emu/internal.h"

#include <string.h>

void cells_from_ram(const struct chip *chip, const uint8_t *by_address, struct cells *rows) {
    if (chip->display.mode->segs_per_address == 1) {
        memcpy(rows->seg, by_address, sizeof rows->seg);
        return;
    }
    for (size_t address = 0; address < MAX_SEGS / 2; address++) {
        rows->seg[2 * address] = by_address[address] & 0x0F;
        rows->seg[2 * address + 1] = by_address[address] >> 4;
    }
}

void cells_in_use(const struct chip *chip, struct cells *rows) {
    const struct drive_mode *mode = chip->display.mode;
    *rows = (struct cells){{0}};
    memset(rows->seg, (1 << mode->duty) - 1, chip_mode_segs(chip->type, mode));
    for (uint64_t taken = chip->display.taken_segs; taken; taken &= taken - 1)
        rows->seg[__builtin_ctzll(taken)] = 0;
}

/* The lit cells, in the lit or the dark half of a blink. */
static void driven_cells(const struct chip *chip, const struct display *display, bool dark_half,
                         struct cells *lit) {
    *lit = (struct cells){{0}};
    if (!display->on || display->source == SHOW_NONE || (dark_half && !display->blink_by_ram))
        return;
    struct cells in_use;
    struct cells data;
    struct cells blink;
    cells_in_use(chip, &in_use);
    cells_from_ram(chip, chip->ram[PLANE_DISPLAY].value, &data);
    cells_from_ram(chip, chip->ram[PLANE_BLINK].value, &blink);
    for (unsigned seg = 0; seg < chip->type->segs; seg++) {
        unsigned rows = in_use.seg[seg];
        if (display->source == SHOW_RAM)
            rows &= data.seg[seg] & ~(dark_half ? blink.seg[seg] : 0U);
        for (unsigned com = 0; rows && com < display->mode->coms; com++)
            lit->seg[seg] |= (uint8_t)((rows >> display->mode->com_source[com] & 1) << com);
    }
}

#define BLINK_SCALE ((uint128)BLINK_RATE_1HZ * SEGSIM_S)

static uint128 half_cycles(const struct chip *chip, uint64_t time_ns) {
    if (time_ns < chip->blink_start_ns)
        return 0;
    return (uint128)(time_ns - chip->blink_start_ns) * 2 * chip->display.blink_rate / BLINK_SCALE;
}

void chip_picture(const struct chip *chip, uint64_t time_ns, struct picture *picture) {
    driven_cells(chip, &chip->display, half_cycles(chip, time_ns) & 1, &picture->lit);
    memcpy(picture->output, chip->display.output, sizeof picture->output);
    picture->drive = chip->display.drive;
}

void chip_ram_picture(const struct chip *chip, struct picture *picture) {
    struct display showing = chip->display;
    showing.on = true;
    showing.source = SHOW_RAM;
    chip_picture(chip, 0, picture);
    driven_cells(chip, &showing, false, &picture->lit);
}

void chip_blinking_cells(const struct chip *chip, struct cells *blinking) {
    struct cells steady;
    driven_cells(chip, &chip->display, false, blinking);
    driven_cells(chip, &chip->display, chip->display.blink_rate != 0, &steady);
    for (unsigned seg = 0; seg < MAX_SEGS; seg++)
        blinking->seg[seg] ^= steady.seg[seg];
}

uint64_t chip_next_change(const struct chip *chip, uint64_t time_ns) {
    if (!chip->display.blink_rate)
        return TIME_NEVER;
    struct cells blinking;
    chip_blinking_cells(chip, &blinking);
    const uint128 rate = (uint128)2 * chip->display.blink_rate;
    const uint128 edge_ns =
        chip->blink_start_ns + ((half_cycles(chip, time_ns) + 1) * BLINK_SCALE + rate - 1) / rate;
    return cells_any(&blinking) && edge_ns <= TIME_LIMIT_NS ? (uint64_t)edge_ns : TIME_NEVER;
}
