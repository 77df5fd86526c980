/* Bit-banged serial on an ATmega328P, counting on a BU9798, or with -DBU9728 on a BU9728.
 *
 *     segsim avr bu9798.elf --panel thermostat --pins CS=PB2,SCK=PB5,SD=PB3 --for 10s
 *     segsim avr bu9728.elf --panel scale --pins CS=PB2,SCK=PB5,SD=PB3,CD=PB1 --for 10s */
#include <avr/io.h>
#include <util/delay.h>

enum { CD = _BV(PB1), CS = _BV(PB2), SD = _BV(PB3), SCK = _BV(PB5) };

#ifndef PAUSE_MS
#define PAUSE_MS 500
#endif

static void send(uint8_t byte) {
    for (uint8_t bit = 0x80; bit; bit >>= 1) {
        PORTB &= ~SCK;
        PORTB = byte & bit ? PORTB | SD : PORTB & ~SD;
        _delay_us(0.5);
        PORTB |= SCK;
        _delay_us(0.5);
    }
}

#ifdef BU9728
static const uint8_t digits[] = {0xF3, 0x60, 0xB5, 0xF4, 0x66, 0xD6, 0xD7, 0x70, 0xF7, 0xF6};
enum { RAM_BYTES = 16, RESET = 0xC0 };

static void begin_frame(void) {
    PORTB |= CD;
    send(0x60); /* show the RAM */
    send(0x00); /* from address 0 */
    PORTB &= ~CD;
}
#else
static const uint8_t digits[] = {0xFC, 0x60, 0xDA, 0xF2, 0x66, 0xB6, 0xBE, 0xE0, 0xFE, 0xF6};
enum { RAM_BYTES = 25, RESET = 0x92 };

static void begin_frame(void) {
    static const uint8_t commands[] = {0x81, 0x08, 0x83, 0x00, 0xA0}; /* on; address 0; write */
    for (uint8_t i = 0; i < sizeof commands; i++)
        send(commands[i]);
}
#endif

int main(void) {
    PORTB = CD | CS | SCK;
    DDRB = CD | CS | SD | SCK;
    PORTB &= ~CS;
    send(RESET);
    PORTB |= CS;
    for (uint8_t count = 0;; count = (count + 1) % 100) {
        PORTB &= ~CS;
        begin_frame();
        send(digits[count / 10]);
        send(digits[count % 10]);
        for (uint8_t i = 2; i < RAM_BYTES; i++)
            send(0);
        PORTB |= CS;
        _delay_ms(PAUSE_MS);
    }
}
