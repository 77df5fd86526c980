#!/usr/bin/python3
"""A Raspberry Pi program, as it would run on the board: it counts down on a BU9796 at I2C bus 1.

    segsim run --panel timer -- /usr/bin/python3 clock.py 5
"""
import sys
import time

from smbus2 import SMBus

ADDRESS = 0x3E
DIGITS = [0xF5, 0x60, 0xB6, 0xF2, 0x63, 0xD3, 0xD7, 0x70, 0xF7, 0xF3]
COLON = 0x08

with SMBus(1) as bus:
    bus.write_i2c_block_data(ADDRESS, 0xEA, [0x00, 0, 0, 0, 0])  # reset, and clear
    bus.write_byte(ADDRESS, 0xC8)  # display on
    for left in range(int(sys.argv[1]), -1, -1):
        frame = [DIGITS[int(digit)] for digit in reversed(f"{left // 60:02}{left % 60:02}")]
        frame[1] |= COLON
        bus.write_i2c_block_data(ADDRESS, 0x00, frame)
        time.sleep(1 if left else 0)
