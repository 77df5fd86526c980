"""Drawing: whole processes beside rsvg-convert, and the rasteriser beside itself."""
from pathlib import Path

from measure import SEGSIM, faster, medians, peak_mib, run, same_memory, seconds

DIGITS = [0xF5, 0x60, 0xB6, 0xF2, 0x63, 0xD3, 0xD7, 0x70, 0xF7, 0xF3]


def write_tests(folder, count):
    """Each script shows another number, and has a golden image of its own."""
    Path(folder).mkdir()
    for number in range(count):
        frame = " ".join(hex(DIGITS[int(digit)]) for digit in reversed(f"{number:04}"))
        Path(folder, f"{number}.bus").write_text(
            f"panel timer\n[0x7C 0xEA 0xC8 0x00 {frame}]\nsnapshot golden/{number}.png\n")
    run([SEGSIM, "test", "--update", folder])


def screenshots():
    write_tests("few", 100)
    write_tests("many", 1000)
    run([SEGSIM, "render", "many/567.bus", "-o", "a.svg"])
    ours, = medians(3, lambda: seconds([SEGSIM, "test", "many"]))
    theirs = sum(seconds(["rsvg-convert", "a.svg", "-o", "a.png"]) for _ in range(1000))
    faster("1,000 screenshot tests", ours, "1,000 x rsvg-convert", theirs, 10)
    same_memory("test", peak_mib([SEGSIM, "test", "few"]), peak_mib([SEGSIM, "test", "many"]))
