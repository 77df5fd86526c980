/* AVR firmware that tries one way to reach the chip, chosen with -D, and prints what it saw. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/delay.h>

static void print(uint8_t byte) {
    for (int8_t shift = 4; shift >= -4; shift -= 4) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = shift < 0 ? ' ' : "0123456789ABCDEF"[byte >> shift & 15];
    }
}

#if defined(TWI)
static void step(uint8_t control, uint8_t byte) {
    TWDR = byte;
    TWCR = _BV(TWINT) | _BV(TWEN) | control;
    loop_until_bit_is_set(TWCR, TWINT);
    print(TWSR & 0xF8);
}

static void run(void) {
    TWBR = TWI;
    step(_BV(TWSTA), 0), step(0, 0x70);
    step(_BV(TWSTA), 0), step(0, 0x71);
    step(_BV(TWSTA), 0), step(0, 0x7C), step(0, 0xF2), step(0, 0xA4);
    step(_BV(TWSTA), 0), step(0, 0x7D), step(_BV(TWEA), 0), print(TWDR), step(0, 0);
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
    loop_until_bit_is_clear(TWCR, TWSTO);
}
#elif defined(OPEN_DRAIN)
static void set(uint8_t pin, uint8_t high) {
    DDRD = high ? DDRD & ~pin : DDRD | pin;
    _delay_us(2);
}

enum { SCL = _BV(PD2), SDA = _BV(PD3) };

/* Nine bits out, and nine in. */
static uint16_t exchange(uint16_t bits) {
    for (uint8_t i = 0; i < 9; i++) {
        set(SDA, bits >> 8 & 1), set(SCL, 1);
        bits = (bits << 1 & 0x1FF) | !!(PIND & SDA);
        set(SCL, 0);
    }
    return bits;
}

static void start(uint8_t address) {
    set(SDA, 1), set(SCL, 1), set(SDA, 0), set(SCL, 0);
    print(exchange(address << 1 | 1) & 1);
}

static void run(void) {
    start(0x70), start(0x7C), exchange(0xF2 << 1 | 1), exchange(0xA4 << 1 | 1);
    start(0x7D), print(exchange(0x1FF) >> 1);
    set(SDA, 0), set(SCL, 1), set(SDA, 1);
}
#elif defined(SPI)
static void run(void) {
    static const uint8_t bytes[] = {0x92, 0x81, 0x08, 0xA0, 0x80};
    PORTB = _BV(PB2);
    DDRB = _BV(PB2) | _BV(PB3) | _BV(PB5);
    SPCR = _BV(SPE) | _BV(MSTR) | (SPI);
    PORTB = 0;
    for (uint8_t i = 0; i < sizeof bytes; i++) {
        SPDR = bytes[i];
        loop_until_bit_is_set(SPSR, SPIF);
    }
    PORTB = _BV(PB2);
}
#endif

int main(void) {
    UCSR0B = _BV(TXEN0);
    run();
    print(0xEE);
    _delay_ms(2);
#ifdef CRASH
    CRASH;
#endif
    sleep_enable();
    sleep_cpu();
}
