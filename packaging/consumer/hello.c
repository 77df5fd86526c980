#include <segsim.h>
#include <stdio.h>

int main(void) {
    const segsim_options options = {.panel = "timer"};
    segsim *lcd = segsim_open(&options, NULL);
    if (!lcd)
        return 2;
    const uint8_t bytes[] = {0xEA, 0xC8, 0x00, 0xF5, 0x85, 0x97, 0x67};
    segsim_i2c_write(lcd, 0x3E, bytes, sizeof bytes);
    const bool passed = segsim_expect_text(lcd, "time", "HELO");
    fputs(segsim_failure(lcd), stderr);
    segsim_close(lcd);
    return !passed;
}
