"""A long sigrok session, beside sigrok's own I2C decoder."""
import json
import zipfile

from measure import SEGSIM, faster, medians, peak_mib, row, run, same_memory, seconds

SCL, SDA = 1, 2
CHUNK = 4 << 20  # as sigrok-cli writes them


def frame_samples(data):
    """5 ms at 24 MHz, beginning with one transfer at 400 kHz."""
    steps = [(SCL | SDA, 60), (SCL, 30), (0, 6)]
    for byte in data:
        for bit in f"{byte:08b}0":
            level = SDA * int(bit)
            steps += [(level, 28), (level | SCL, 26), (level, 6)]
    steps += [(0, 28), (SCL, 30)]
    return b"".join(bytes([level]) * count for level, count in steps).ljust(120000, bytes([SCL | SDA]))


def write_session(path, frames):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n"
                         "total probes=2\nsamplerate=24 MHz\nprobe1=SCL\nprobe2=SDA\nunitsize=1\n")
        pending, part = bytearray(), 0
        for number in range(frames):
            pending += frame_samples([0x7C, 0xEA, 0xC8, 0x00, *((number * 7 + i * 31) % 256 for i in range(18))])
            while len(pending) >= CHUNK or (pending and number == frames - 1):
                part += 1
                archive.writestr(f"logic-1-{part}", pending[:CHUNK])
                del pending[:CHUNK]


def capture():
    write_session("usual.sr", 1000)
    write_session("tenfold.sr", 10000)
    state = [SEGSIM, "state", "--chip", "bu9792"]
    result = json.loads(run([*state, "usual.sr"]))
    assert result["ram"][:2] == list(divmod(999 * 7 % 256, 16)) and not result["diagnostics"]
    ours, theirs = medians(3, lambda: medians(5, lambda: seconds([*state, "usual.sr"]))[0],
                           lambda: seconds(["sigrok-cli", "-i", "usual.sr", "-P", "i2c"]))
    faster("state: 120 million samples", ours, "sigrok-cli -P i2c", theirs, 40)
    tenfold = peak_mib([*state, "tenfold.sr"])
    same_memory("a capture", peak_mib([*state, "usual.sr"]), tenfold)
    row("memory: that capture", f"{tenfold:.1f} MiB", "the limit", "64 MiB", tenfold / 64, at_most=1)
