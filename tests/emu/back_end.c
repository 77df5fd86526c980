#include "emu/model.h"
#include "tests/support/story.h"

TEST(power_on_ram_is_random_but_repeatable) {
    static struct chip chips[3];
    for (int i = 0; i < 3; i++)
        chip_init(&chips[i], chip_types, &(struct board){.seed = i == 2});
    ck_assert_mem_eq(chips[0].ram[0].value, chips[1].ram[0].value, 20);
    ck_assert_mem_ne(chips[0].ram[0].value, chips[2].ram[0].value, 20);
}

TEST(a_power_cycle_loses_the_ram_and_the_registers) {
    with_chip("bu9796");
    tell("[0x7C 0xEA 0xC8 0x00 0xFF] power wait 1ms [0x7C 0x00 0x8.4]");
    assert_lit("");
    tell("[0x7C 0xC8]");
    assert_lit("0.0");
}

static void light_one(const struct chip_type *type, const struct drive_mode *mode,
                      struct cell_home home) {
    struct text script = {0};
    text_printf(&script, "%s %s", mode->set_up, mode->write);
    for (unsigned byte = 0; byte < chip_frame_size(type, mode); byte++)
        text_printf(&script, " %u", byte == home.byte ? home.mask : 0);
    text_printf(&script, "] %s", mode->switch_on);
    tell(keep(&script));
}

TEST(each_cell_lives_where_the_catalogue_says) {
    for (const struct chip_type *type = chip_types; type->name; type++) {
        for (const struct drive_mode *mode = chip_mode(type, 0); mode->duty; mode++) {
            for (unsigned cell = 0; cell < chip_mode_segs(type, mode) * mode->duty; cell++) {
                struct cell_home home;
                const segsim *sim = with_chip(type->name);
                const struct picture dark = device_picture(sim);
                ck_assert(!cells_any(&dark.lit) &&
                          chip_cell_home(type, mode, cell / mode->duty, cell % mode->duty, &home));
                light_one(type, mode, home);
                const struct picture picture = device_picture(sim);
                ck_assert(cells_has(&picture.lit, cell / mode->duty, cell % mode->duty));
                ck_assert_uint_eq(chip_ram_as_sent(&sim->chip, PLANE_DISPLAY, home.address),
                                  1U << home.bit);
                assert_codes("");
            }
        }
    }
}

TEST(no_traffic_stops_a_model) {
    static struct chip chip;
    for (const struct chip_type *type = chip_types; type->name; type++) {
        uint64_t state = 1;
        chip_init(&chip, type, &(struct board){0});
        for (uint64_t i = 0; i < 50000; i++) {
            const uint8_t byte =
                random_below(&state, 4) ? (uint8_t)random_below(&state, 256) : 0x7C;
            const enum bus_event_kind kind =
                random_below(&state, 3) ? BUS_BYTES : random_below(&state, BUS_BREACH);
            chip_apply(&chip, &(struct bus_event){.kind = kind,
                                                  .pin = byte % CONTROL_PINS,
                                                  .value = random_below(&state, 4),
                                                  .bytes = &byte,
                                                  .count = kind == BUS_BITS ? byte % 33 : 1,
                                                  .time_ns = i * SEGSIM_MS});
        }
        const struct drive_mode *mode = chip_mode(type, 0);
        segsim *sim = with_chip(type->name);
        sim->chip = chip;
        tell(format("] pin RESET 1 pin INHB 1 %s %s 0x88 0:%u] %s", mode->set_up, mode->write,
                    chip_frame_size(type, mode) - 1, mode->switch_on));
        ck_assert_uint_eq(lit_count(), 2);
    }
}

/* A command set of another shape: a 3-bit prefix, a 6-bit address, and then nibbles. */
static void take_prefixed(struct chip *chip, unsigned word) {
    uint8_t *bits = &chip->transfer.word_bits;
    if (*bits == 6)
        chip_set_address(chip, PLANE_DISPLAY, word);
    if (*bits == 4)
        chip_store(chip, PLANE_DISPLAY, word, 4, 0);
    *bits = *bits == 3 ? 6 : 4;
}

static void begin_prefixed(struct chip *chip) {
    chip->transfer.word_bits = 3;
}

static void always_on(const struct chip *chip, struct display *display) {
    (void)chip;
    display->on = true;
}

TEST(a_model_may_take_words_of_any_size) {
    extern const struct model bu9796_model;
    struct model model = bu9796_model;
    model.family.bus = BUS_3_WIRE;
    model.begin = begin_prefixed;
    model.take = take_prefixed;
    model.derive = always_on;
    const struct chip_type type = {"prefixed", "PREFIXED", "", &model, 32, 4, 32};
    chip_init(&with_chip("bu9796")->chip, &type, &(struct board){.fill = FILL_ZEROS});
    tell("[0b101.3 9.6 0x81]");
    assert_lit("9.0 10.3");
}
