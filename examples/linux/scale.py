#!/usr/bin/python3
"""A BU9728 on spidev, with its CD pin on GPIO 25. It shows 12.34 on the bundled scale.

    segsim run --panel scale --pins CD=25 -- /usr/bin/python3 scale.py
"""
from pathlib import Path

import spidev

GPIO = Path("/sys/class/gpio")
FONT = {"1": 0x60, "2": 0xB5, "3": 0xF4, "4": 0x66}
POINT = 0x08

(GPIO / "export").write_text("25")
(GPIO / "gpio25/direction").write_text("high")
spi = spidev.SpiDev()
spi.open(0, 0)
spi.max_speed_hz = 1000000


def send(is_command, data):
    (GPIO / "gpio25/value").write_text("1" if is_command else "0")
    spi.xfer2(data)


send(True, [0xC0, 0x00])  # reset, and address 0
send(False, [FONT["1"], FONT["2"] | POINT, FONT["3"], FONT["4"]] + [0] * 12)
send(True, [0x60])  # show the RAM
