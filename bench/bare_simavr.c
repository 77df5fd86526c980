/* simavr with nothing attached, as its own run_avr uses it: `bare-simavr FIRMWARE.elf SECONDS`. */
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_elf.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    static elf_firmware_t firmware;
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    if (argc != 3 || !avr || elf_read_firmware(argv[1], &firmware) != 0)
        return 2;
    avr_init(avr);
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'),
              &(uint32_t){0}); /* no printing, and no sleeping */
    firmware.frequency = 16000000;
    avr_load_firmware(avr, &firmware);
    const avr_cycle_count_t end = strtoull(argv[2], NULL, 10) * firmware.frequency;
    while (avr->cycle < end)
        if (avr_run(avr) != cpu_Running)
            return 1;
    return 0;
}
