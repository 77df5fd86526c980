/* The chip's pins on the AVR's ports. A pin that the AVR does not drive is pulled high. */
#include "base/names.h"
#include "hosts/avr/internal.h"

#include <string.h>

static unsigned driven_levels(const struct machine *machine) {
    const uint8_t *data = machine->avr->data;
    unsigned levels = LEVELS_HIGH;
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        const struct wired_pin wired = machine->pins[pin];
        if (wired.port && data[wired.port->r_ddr] & ~data[wired.port->r_port] & wired.mask)
            levels &= ~(1U << pin);
    }
    if (machine->spi.enabled)
        levels = (levels & ~(unsigned)(LEVEL_CLOCK | LEVEL_DATA)) | machine->spi.levels;
    return levels;
}

/* On I2C the chip's answer changes the data line in turn. */
void ports_update(struct machine *machine) {
    struct pin_decoder *decoder = &machine->decoder;
    const unsigned driven = driven_levels(machine);
    for (unsigned levels = 0;
         (levels = driven & ~(decoder->pulls_data_low ? (unsigned)LEVEL_DATA : 0)) !=
         decoder->levels;)
        pins_change(decoder, machine_time(machine, machine->avr->cycle), levels);
}

static void on_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    const struct hook *hook = context;
    (void)avr;
    if (hook->machine->spi.shifting)
        spi_catch_up(hook->machine);
    hook_write(hook, address, value);
    ports_update(hook->machine);
}

static uint8_t on_read(avr_t *avr, avr_io_addr_t address, void *context) {
    const struct hook *hook = context;
    const struct machine *machine = hook->machine;
    uint8_t value = hook->read ? hook->read(avr, address, hook->read_context) : avr->data[address];
    for (unsigned pin = PIN_CLOCK; pin <= PIN_DATA; pin++) {
        const struct wired_pin wired = machine->pins[pin];
        if (wired.port && wired.port->r_pin == address)
            value = (uint8_t)((value & ~wired.mask) |
                              (machine->decoder.levels >> pin & 1 ? wired.mask : 0));
    }
    return value;
}

static bool attach_pin(struct machine *machine, enum bus_pin pin, const char *name,
                       segsim_error *error) {
    const char *at = name + (strlen(name) == 3 && ascii_lower(name[0]) == 'p');
    avr_ioport_t *port = NULL;
    for (avr_io_t *unit = NULL; (unit = machine_find_unit(machine, "port", unit));)
        if (ascii_lower(((avr_ioport_t *)unit)->name) == ascii_lower(at[0]))
            port = (avr_ioport_t *)unit;
    if (!port || at == name || at[1] < '0' || at[1] > '7')
        return FAIL(error, "--pins: the %s has no pin \"%s\"; name a port and a bit, as in PB2",
                    machine->avr->mmcu, name);
    machine->pins[pin] = (struct wired_pin){port, (uint8_t)(1 << (at[1] - '0'))};
    machine_hook(machine, port->r_port, on_write, NULL);
    machine_hook(machine, port->r_ddr, on_write, NULL);
    machine_hook(machine, port->r_pin, on_write,
                 machine->setup.chip->bus == BUS_I2C ? on_read : NULL);
    return true;
}

/* The pin that the MCU's own SPI calls SS. */
static const char *usual_select(const char *mcu) {
    if (name_in_list(mcu, "atmega8 atmega48 atmega88 atmega168 atmega328"))
        return "PB2";
    if (name_in_list(mcu, "atmega16 atmega32 atmega164 atmega324 atmega324a atmega644 atmega1284"))
        return "PB4";
    return name_in_list(mcu, "atmega128 atmega1280 atmega1281 atmega2560 atmega32u4") ? "PB0" : "";
}

static bool check_pins(const struct machine *machine, const char *const names[PIN_COUNT],
                       segsim_error *error) {
    const struct chip_family *chip = machine->setup.chip;
    const bool i2c = chip->bus == BUS_I2C;
    const unsigned present =
        LEVEL_CLOCK | LEVEL_DATA | chip->control_pins | (i2c ? 0 : LEVEL_SELECT);
    for (enum bus_pin pin = PIN_CD; pin < PIN_COUNT; pin++)
        if (*names[pin] && !(present >> pin & 1))
            return FAIL(error, "--pins: this chip is on the %s bus, and has no %s pin",
                        bus_kind_name(chip->bus), bus_pin_name(BUS_4_WIRE, pin));
    if (!*names[PIN_CLOCK] != !*names[PIN_DATA] ||
        (!*names[PIN_CLOCK] && !machine_find_unit(machine, i2c ? "twi" : "spi", NULL)))
        return FAIL(error, "--pins must name both %s and %s for bit-banged firmware",
                    bus_pin_name(chip->bus, PIN_CLOCK), bus_pin_name(chip->bus, PIN_DATA));
    if (!i2c && (!*names[PIN_SELECT] || (chip->bus == BUS_4_WIRE && !*names[PIN_CD])))
        return FAIL(error, "--pins must say where %s is, as in --pins CS=PB2,CD=PD4",
                    *names[PIN_SELECT] ? "CD" : "CS");
    return true;
}

bool ports_attach(struct machine *machine, segsim_error *error) {
    const char *names[PIN_COUNT];
    for (int pin = 0; pin < PIN_COUNT; pin++)
        names[pin] = machine->setup.pins->names[pin];
    if (!*names[PIN_SELECT] && machine->setup.chip->bus != BUS_I2C)
        names[PIN_SELECT] = usual_select(machine->avr->mmcu);
    if (!check_pins(machine, names, error))
        return false;
    for (enum bus_pin pin = PIN_CD; pin < PIN_COUNT; pin++)
        if (*names[pin] && !attach_pin(machine, pin, names[pin], error))
            return false;
    return true;
}
