/* The timer's display module, with segsim_tap.h in place of an I2C driver. Its transfers share the
 * log with the firmware's own lines. On an AVR that log is the UART; on a PC it is standard output,
 * or segsim's socket if a port is given. */
#ifndef __AVR__
#define SEGSIM_TAP_SOCKET
#endif
#include "../timer/display.h"

#include <segsim_tap.h>

static const struct segsim_tap *tap;

bool i2c_write(uint8_t address, const uint8_t *bytes, size_t count) {
    segsim_tap_i2c(tap, address, bytes, count);
    return true;
}

static void run(const struct segsim_tap *chosen) {
    tap = chosen;
    if (tap->prefix)
        segsim_tap_put(tap, "booting\n");
    display_init();
    segsim_tap_wait_ms(tap, 105);
    display_show_time(12 * 60 + 34);
}

#ifdef __AVR__
#include <avr/io.h>

static void put(char c, void *context) {
    (void)context;
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = c;
}

int main(void) {
    static const struct segsim_tap uart = {put, NULL, "lcd: "};
    UBRR0 = 8; /* 115200 baud at 16 MHz */
    UCSR0B = _BV(TXEN0);
    run(&uart);
    return 0;
}
#else
#include <stdio.h>
#include <stdlib.h>

static void put(char c, void *context) {
    (void)context;
    putchar(c);
}

int main(int argc, char **argv) {
    static const struct segsim_tap log = {put, NULL, "lcd: "};
    static struct segsim_tap_socket link;
    if (argc > 1 && segsim_tap_connect(&link, (uint16_t)strtol(argv[1], NULL, 10)) != 0) {
        perror("cannot reach segsim");
        return 1;
    }
    run(argc > 1 ? &link.tap : &log);
    return 0;
}
#endif
