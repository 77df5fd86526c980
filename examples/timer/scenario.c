/* The module again, printing its transfers as a bus script, with expectations between them.
 * This way needs no library, and `segsim play` can show the result. */
#include "display.h"

#include <stdio.h>

bool i2c_write(uint8_t address, const uint8_t *bytes, size_t count) {
    printf("[0x%02X", address << 1);
    for (size_t i = 0; i < count; i++)
        printf(" 0x%02X", bytes[i]);
    puts("]");
    return true;
}

int main(void) {
    puts("# Written by scenario.c.\npanel timer");
    display_init();
    display_show_time(100 * 60);
    puts("expect time \"--:--\"\nwait 1s");
    display_show_time(12 * 60 + 34);
    puts("expect time \"12:34\"\nsnapshot golden/12-34.png\nwait 1s");
    for (unsigned seconds = 3; seconds > 0; seconds--) {
        display_show_time(seconds);
        printf("expect time \"0:%02u\"\nwait 1s\n", seconds);
    }
    display_show_time(0);
    display_set_alarm(true);
    puts("expect colon blinking\nsnapshot golden/alarm.png only time\nwait 2s");
    return 0;
}
