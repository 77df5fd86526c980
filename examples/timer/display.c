#include "display.h"

enum { LCD_ADDRESS = 0x3E };

/* Commands. MORE says that another command follows, and not display data. */
enum {
    MORE = 0x80,
    ADSET = 0x00,
    MODESET_ON = 0x48,
    ICSET_RESET = 0x6A,
    BLKCTL = 0x70,
    BLINK_2HZ = 3
};

/* A digit's byte is d c b a, then its point or the colon, then e g f. */
enum { COLON = 0x08, DASH = 0x02 };
static const uint8_t digits[10] = {0xF5, 0x60, 0xB6, 0xF2, 0x63, 0xD3, 0xD7, 0x70, 0xF7, 0xF3};

bool display_init(void) {
    static const uint8_t reset_and_clear[] = {MORE | ICSET_RESET, ADSET, 0, 0, 0, 0, 0, 0};
    static const uint8_t switch_on[] = {MODESET_ON};
    return i2c_write(LCD_ADDRESS, reset_and_clear, sizeof reset_and_clear) &&
           i2c_write(LCD_ADDRESS, switch_on, sizeof switch_on);
}

bool display_show_time(unsigned seconds) {
    const unsigned minutes = seconds / 60;
    uint8_t frame[] = {ADSET, DASH, DASH, DASH, DASH}; /* the rightmost digit comes first */
    if (minutes < 100) {
        frame[1] = digits[seconds % 10];
        frame[2] = digits[seconds % 60 / 10];
        frame[3] = digits[minutes % 10];
        frame[4] = minutes < 10 ? 0 : digits[minutes / 10];
    }
    frame[2] |= COLON;
    return i2c_write(LCD_ADDRESS, frame, sizeof frame);
}

bool display_set_alarm(bool ringing) {
    const uint8_t command = BLKCTL | (ringing ? BLINK_2HZ : 0);
    return i2c_write(LCD_ADDRESS, &command, 1);
}
