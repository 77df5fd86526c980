#include "panels/panel.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void panel_free(struct panel *panel) {
    if (!panel)
        return;
    for (size_t i = 0; i < panel->shape_count; i++)
        outline_free(&panel->shapes[i].outline);
    for (size_t i = 0; i < panel->element_count; i++) {
        free(panel->elements[i].id);
        free(panel->elements[i].reads);
    }
    for (size_t i = 0; i < panel->field_count; i++) {
        free(panel->fields[i].name);
        free(panel->fields[i].elements);
    }
    while (panel->glyphs) {
        struct glyph *next = panel->glyphs->next;
        glyph_free(panel->glyphs);
        panel->glyphs = next;
    }
    free(panel->shapes);
    free(panel->elements);
    free(panel->by_id);
    free(panel->fields);
    free(panel->name);
    free(panel->description);
    free(panel->path);
    free(panel);
}

const struct element *panel_find_element(const struct panel *panel, const char *id) {
    size_t low = 0;
    for (size_t high = panel->id_count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (compare_names(panel->by_id[middle].id, id) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    const struct element *found = NULL;
    for (size_t i = low; i < panel->id_count && same_name(panel->by_id[i].id, id); i++)
        if (!found || strcmp(panel->by_id[i].id, id) == 0)
            found = &panel->elements[panel->by_id[i].index];
    return found;
}

static const struct field *find_field(const struct panel *panel, const char *name) {
    const struct field *found = NULL;
    for (size_t i = 0; i < panel->field_count; i++)
        if (found ? strcmp(panel->fields[i].name, name) == 0
                  : same_name(panel->fields[i].name, name))
            found = &panel->fields[i];
    return found;
}

struct selection field_selection(const struct field *field) {
    return (struct selection){field->name, field->elements, field->count};
}

/* The fields, and then the elements. */
static const char *name_at(const struct panel *panel, size_t index) {
    if (index >= panel->field_count)
        return panel->elements ? panel->elements[index - panel->field_count].id : NULL;
    return panel->fields ? panel->fields[index].name : NULL;
}

static bool fail_unknown(const struct panel *panel, const char *name, segsim_error *error) {
    if (panel->is_grid)
        return FAIL(error,
                    "there is no panel, so no \"%.60s\"; add a `panel` line or --panel, or "
                    "name a cell as SEG.COM",
                    name);
    struct suggestion suggestion = {.typed = name};
    struct text known = {0};
    for (size_t i = 0; i < panel->field_count + panel->element_count; i++) {
        const char *other = name_at(panel, i);
        if (!other)
            continue;
        suggestion_offer(&suggestion, other);
        if (known.length < 160)
            text_printf(&known, "%s%.40s", known.length ? ", " : "; it has ", other);
    }
    error_set(error, "panel %.60s has no field or element \"%.60s\"%s%s", panel->name, name,
              suggestion.best ? suggestion_phrase(&suggestion) : text_string(&known),
              !suggestion.best && known.length >= 160 ? "..." : "");
    text_free(&known);
    return false;
}

bool panel_select(const struct panel *panel, const char *name, bool element_first,
                  struct selection *selection, segsim_error *error) {
    const struct field *field = find_field(panel, name);
    const struct element *element = panel_find_element(panel, name);
    if (element && (element_first || !field))
        *selection = (struct selection){element->id, &element->index, 1};
    else if (field)
        *selection = field_selection(field);
    else
        return fail_unknown(panel, name, error);
    return true;
}

struct shape_name panel_shape_name(const struct panel *panel, const struct shape *shape) {
    const struct element *element = &panel->elements[shape->element];
    struct shape_name name;
    const int length =
        element->id ? snprintf(name.text, sizeof name.text, "%.64s", element->id)
                    : snprintf(name.text, sizeof name.text, "element %u", element->index + 1);
    if (element->glyph)
        snprintf(name.text + length, sizeof name.text - (size_t)length, ".%s",
                 element->glyph->segment_names[shape->segment]);
    return name;
}

struct shape_name panel_describe_pin(const struct panel *panel, const struct drive_mode *mode,
                                     struct pin pin) {
    struct shape_name words = {"no pin"};
    struct cell_home home;
    if (pin.kind == PIN_KIND_OUTPUT)
        snprintf(words.text, sizeof words.text, "%s",
                 chip_output_name(panel->chip, pin.output).text);
    else if (pin.kind == PIN_KIND_CELL &&
             chip_cell_home(panel->chip, mode, pin.seg, pin.com, &home))
        snprintf(words.text, sizeof words.text,
                 "SEG%u COM%u  address %02Xh bit %u  (byte %u, mask 0x%02X)", pin.seg, pin.com,
                 home.address, home.bit, home.byte, home.mask);
    else if (pin.kind == PIN_KIND_CELL)
        snprintf(words.text, sizeof words.text, "SEG%u COM%u  not driven in %s duty", pin.seg,
                 pin.com, duty_name(mode->duty).text);
    return words;
}

void panel_describe_board(const struct panel *panel, struct board *board) {
    board->has_wiring = !panel->is_grid;
    board->wired = (struct cells){{0}};
    for (size_t i = 0; i < panel->shape_count; i++) {
        const struct pin pin = panel->shapes[i].pin;
        if (pin.kind == PIN_KIND_CELL)
            board->wired.seg[pin.seg] |= (uint8_t)BIT(pin.com);
    }
    board->duty = panel->duty;
    board->bias = panel->bias;
    board->supply_mv = panel->supply_mv;
    board->drive_mv = panel->drive_mv;
}

static bool drives_all(const struct panel *panel, const struct drive_mode *mode) {
    for (size_t i = 0; i < panel->shape_count; i++) {
        const struct pin pin = panel->shapes[i].pin;
        struct cell_home home;
        if (pin.kind == PIN_KIND_CELL &&
            !chip_cell_home(panel->chip, mode, pin.seg, pin.com, &home))
            return false;
    }
    return true;
}

const struct drive_mode *panel_mode(const struct panel *panel) {
    const struct drive_mode *first = chip_mode(panel->chip, 0);
    for (const struct drive_mode *mode = first; mode->duty; mode++)
        if (panel->duty ? mode->duty == panel->duty : drives_all(panel, mode))
            return mode;
    return first;
}
