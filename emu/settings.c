/* The registers in words. */
#include "emu/model.h"

#include <stdio.h>

static void add(struct settings *settings, const char *key, enum setting_kind kind,
                const char *value) {
    if (settings->count == COUNT_OF(settings->list))
        return;
    struct setting *setting = &settings->list[settings->count++];
    *setting = (struct setting){.key = key, .kind = kind};
    snprintf(setting->value, sizeof setting->value, "%.23s", value);
}

void settings_text(struct settings *settings, const char *key, const char *value) {
    add(settings, key, SETTING_TEXT, value);
}

void settings_number(struct settings *settings, const char *key, uint64_t value,
                     unsigned decimals) {
    add(settings, key, SETTING_NUMBER, format_fixed(value, decimals).text);
}

void settings_flag(struct settings *settings, const char *key, bool value) {
    add(settings, key, SETTING_FLAG, value ? "true" : "false");
}

const char *power_mode_name(unsigned bits) {
    static const char *const names[] = {"power save 1", "power save 2", "normal", "high power"};
    return names[bits & 3];
}

const char *inversion_name(bool frame) {
    return frame ? "frame" : "line";
}

const char *on_or_off(bool on) {
    return on ? "on" : "off";
}

void chip_settings(const struct chip *chip, struct settings *settings) {
    static const char *const sources[] = {"ram", "all on", "all off"};
    const struct display *display = &chip->display;
    settings->count = 0;
    settings_text(settings, "pixels", sources[display->source]);
    settings_text(settings, "duty", duty_name(display->mode->duty).text);
    settings_text(settings, "bias", duty_name(display->bias).text);
    settings_number(settings, "frame_rate_hz", (display->frame_millihz + 50) / 100, 1);
    settings_number(settings, "blink_hz",
                    (display->blink_rate * 1000 + BLINK_RATE_1HZ / 2) / BLINK_RATE_1HZ, 3);
    settings_text(settings, "clock_source", display->external_clock ? "external" : "internal");
    settings_number(settings, "contrast", display->drive, 3);
    settings_number(settings, "address", chip->ram[PLANE_DISPLAY].address, 0);
    chip->type->model->list(chip, settings);
}
