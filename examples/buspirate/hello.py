#!/usr/bin/python3
"""A PC tool for a Bus Pirate with a BU9796 on it. Give it the serial port.

    segsim serve --wire buspirate --pty buspirate &
    python3 hello.py buspirate
"""
import sys
import tty

with open(sys.argv[1], "r+b", buffering=0) as port:
    tty.setraw(port)

    def command(data, wanted):
        port.write(bytes(data))
        reply = b""
        while len(reply) < len(wanted):
            reply += port.read(len(wanted) - len(reply))
        if reply != wanted:
            sys.exit(f"the adapter answered {reply}, not {wanted}")

    frame = [0x7C, 0xEA, 0xC8, 0x00, 0xF5, 0x85, 0x97, 0x67]
    command([0x00] * 20, b"BBIO1")
    command([0x02], b"I2C1")
    command([0x4C, 0x62], b"\x01\x01")  # power and pull-ups on; 100 kHz
    command([0x02], b"\x01")  # START
    command([0x10 | len(frame) - 1] + frame, b"\x01" + b"\x00" * len(frame))  # each byte is ACKed
    command([0x03], b"\x01")  # STOP
