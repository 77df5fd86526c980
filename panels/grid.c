/* The glass for a chip that has no panel yet: every cell, under its SEG and beside its COM. */
#include "panels/panel.h"

enum { PITCH = 28, CELL = 24, LEFT = 68, TOP = 52, MARGIN = 22, LAMP_PITCH = 56 };

static void add_label(struct text *json, const char *label, unsigned x, unsigned y, unsigned height,
                      const char *align) {
    text_printf(json,
                "{\"text\":\"%s\",\"at\":[%u,%u],\"height\":%u,\"align\":\"%s\","
                "\"weight\":\"%s\"},",
                label, x, y, height, align, height > 9 ? "bold" : "regular");
}

/* A bank of SEG columns. Returns where it ends. */
static unsigned add_bank(struct text *json, const struct chip_type *chip, unsigned first,
                         unsigned count, unsigned top) {
    add_label(json, "SEG", LEFT - 10, top, 9, "right");
    for (unsigned com = 0; com < chip->coms; com++) {
        const char label[] = {'C', 'O', 'M', (char)('0' + com), '\0'};
        add_label(json, label, LEFT - 10, top + 24 + com * PITCH, 9, "right");
    }
    for (unsigned seg = first; seg < LESSER(first + count, chip->segs); seg++) {
        const unsigned x = LEFT + (seg - first) * PITCH;
        add_label(json, format_fixed(seg, 0).text, x + CELL / 2, top, 9, "center");
        for (unsigned com = 0; com < chip->coms; com++) {
            bool driven = false;
            struct cell_home home;
            for (const struct drive_mode *mode = chip_mode(chip, 0); mode->duty; mode++)
                driven |= chip_cell_home(chip, mode, seg, com, &home);
            if (driven)
                text_printf(
                    json, "{\"id\":\"%u.%u\",\"rect\":[%u,%u,%u,%u],\"radius\":3,\"pin\":[%u,%u]},",
                    seg, com, x, top + 16 + com * PITCH, CELL, CELL, seg, com);
        }
    }
    return top + 16 + chip->coms * PITCH + 16;
}

static unsigned add_lamps(struct text *json, const struct chip_type *chip, unsigned per_row,
                          unsigned top) {
    const unsigned count = chip_output_count(chip);
    for (unsigned output = 0; output < count; output++) {
        const struct short_text name = chip_output_name(chip, output);
        const unsigned x = LEFT + CELL / 2 + output % per_row * LAMP_PITCH;
        const unsigned y = top + output / per_row * 44;
        text_printf(json, "{\"id\":\"%s\",\"circle\":[%u,%u,7],\"pin\":\"%s\"},", name.text, x,
                    y + 9, name.text);
        add_label(json, name.text, x, y + 23, 8, "center");
    }
    return top + (count + per_row - 1) / per_row * 44;
}

struct panel *panel_grid(const struct chip_type *chip, const char *style, segsim_error *error) {
    const unsigned columns = chip->segs > 25 ? (chip->segs + 1U) / 2 : chip->segs;
    struct text json = {0};
    text_add(&json, "{\"elements\":[");
    add_label(&json, chip->part, MARGIN, MARGIN - 4, 13, "left");
    unsigned top = TOP;
    for (unsigned first = 0; first < chip->segs; first += columns)
        top = add_bank(&json, chip, first, columns, top);
    top = add_lamps(&json, chip, GREATER((columns + 1) * PITCH / LAMP_PITCH, 1), top);
    text_printf(&json, "],\"name\":\"grid\",\"size\":[%u,%u]}", LEFT + columns * PITCH + MARGIN,
                top + 4);
    struct panel *panel =
        panel_parse("grid", &json, &(struct panel_options){chip, style, false}, error);
    text_free(&json);
    if (panel)
        panel->is_grid = true;
    return panel;
}
