"""AVR firmware with the chip attached, beside simavr alone."""
import shutil

from measure import BUILD, ROOT, SEGSIM, faster, medians, run, seconds


def avr():
    for folder in ("avr", "timer"):
        shutil.copytree(ROOT / "examples" / folder, folder)
    run(["make", "-sB", "-C", "avr", "timer.elf", "bu9798.elf", "EXTRA=-DPAUSE_MS=0"])
    for work, firmware, flags in (
        ("avr: an Arduino sketch", "avr/timer.elf", ["--panel", "timer"]),
        ("avr: bit-banging without a pause", "avr/bu9798.elf",
         ["--chip", "bu9798", "--pins", "CS=PB2,SCK=PB5,SD=PB3"]),
    ):
        ours, theirs = medians(
            5, lambda: seconds([SEGSIM, "avr", firmware, "--headless", "--for", "3s", *flags]),
            lambda: seconds([BUILD / "bare-simavr", firmware, "3"]))
        faster(work, ours, "bare simavr", theirs, 0.9)
