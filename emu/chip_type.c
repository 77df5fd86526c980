#include "emu/chip_type.h"

#include "base/names.h"
#include "emu/model.h"

#include <stdio.h>
#include <string.h>

extern const struct model bu9796_model, bu97950_model, bu9798_model, bu9728_model;

const struct chip_type chip_types[] = {
    /* name, part, aliases, model, SEGs, COMs, addresses */
    {"bu9796afs", "BU9796AFS", "bu9796 bu9796a bu9796fs", &bu9796_model, 20, 4, 20},
    {"bu9796amuv", "BU9796AMUV", "bu9796muv", &bu9796_model, 12, 4, 20},
    {"bu9792", "BU9792FUV", "", &bu9796_model, 36, 4, 36},
    {"bu97950", "BU97950AFUV", "bu97950a bu97950fuv", &bu97950_model, 39, 8, 35},
    {"bu9798", "BU9798KV", "bu9798guw", &bu9798_model, 49, 4, 50},
    {"bu9728", "BU9728AKV", "bu9728a", &bu9728_model, 32, 4, 32},
    {0},
};

const struct chip_type *chip_type_find(const char *name, segsim_error *error) {
    char bare[32];
    snprintf(bare, sizeof bare, "%s", name);
    if (ends_with(bare, "-E2")) /* the reel that it is ordered on */
        *strrchr(bare, '-') = '\0';
    char known[160] = "";
    for (const struct chip_type *type = chip_types; type->name; type++) {
        if (same_name(bare, type->name) || same_name(bare, type->part) ||
            name_in_list(bare, type->aliases))
            return type;
        const size_t used = strlen(known);
        snprintf(known + used, sizeof known - used, "%s%s", used ? ", " : "", type->name);
    }
    error_set(error, "unknown chip \"%.40s\"; the chips are %s", name, known);
    return NULL;
}

const struct chip_family *chip_family(const struct chip_type *type) {
    return &type->model->family;
}

const struct drive_mode *chip_mode(const struct chip_type *type, unsigned duty) {
    for (const struct drive_mode *mode = chip_family(type)->modes; mode->duty; mode++)
        if (!duty || mode->duty == duty)
            return mode;
    return NULL;
}

unsigned chip_mode_segs(const struct chip_type *type, const struct drive_mode *mode) {
    return mode->segs ? mode->segs : type->segs;
}

unsigned chip_mode_addresses(const struct chip_type *type, const struct drive_mode *mode) {
    return mode->addresses ? mode->addresses : type->addresses;
}

unsigned chip_frame_size(const struct chip_type *type, const struct drive_mode *mode) {
    const unsigned bits_per_seg = chip_family(type)->address_bits / mode->segs_per_address;
    return (chip_mode_segs(type, mode) * bits_per_seg + 7) / 8;
}

bool chip_cell_home(const struct chip_type *type, const struct drive_mode *mode, unsigned seg,
                    unsigned com, struct cell_home *home) {
    if (seg >= chip_mode_segs(type, mode) || com >= mode->coms)
        return false;
    const struct chip_family *family = chip_family(type);
    const unsigned bits_per_seg = family->address_bits / mode->segs_per_address;
    const unsigned row = mode->com_source[com];
    const unsigned sent = seg * bits_per_seg + (family->com0_last ? bits_per_seg - 1 - row : row);
    *home = (struct cell_home){.address = seg / mode->segs_per_address,
                               .bit = family->address_bits - 1U - sent % family->address_bits,
                               .byte = sent / 8,
                               .mask = (uint8_t)(0x80 >> sent % 8)};
    return true;
}

/* Finds an output's group, and makes `*output` its index there. */
static const struct output_group *group_of(const struct chip_type *type, unsigned *output) {
    for (const struct output_group *group = chip_family(type)->outputs; group && group->count;
         group++) {
        if (*output < group->count)
            return group;
        *output -= group->count;
    }
    return NULL;
}

unsigned chip_output_count(const struct chip_type *type) {
    unsigned beyond = MAX_OUTPUTS;
    group_of(type, &beyond);
    return MAX_OUTPUTS - beyond;
}

struct short_text chip_output_name(const struct chip_type *type, unsigned output) {
    const struct output_group *group = group_of(type, &output);
    struct short_text name = {""};
    if (group && group->count > 1)
        snprintf(name.text, sizeof name.text, "%s%u", group->name, output + 1);
    else if (group)
        snprintf(name.text, sizeof name.text, "%s", group->name);
    return name;
}

int chip_output_find(const struct chip_type *type, const char *name) {
    for (unsigned output = 0; output < chip_output_count(type); output++)
        if (same_name(name, chip_output_name(type, output).text))
            return (int)output;
    return -1;
}

int chip_output_seg(const struct chip_type *type, unsigned output) {
    const struct output_group *group = group_of(type, &output);
    return group && group->first_seg >= 0 ? group->first_seg - (int)output : -1;
}

struct short_text duty_name(unsigned duty) {
    struct short_text name = {"static"};
    if (duty != 1)
        snprintf(name.text, sizeof name.text, "1/%u", duty);
    return name;
}
