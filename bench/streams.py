"""Long scripts and the server."""
import os
import random
import re
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path

from measure import BUILD, SEGSIM, medians, peak_mib, run, same_memory, seconds, slower

# How each chip starts, and a full frame's first bytes and size.
CHIPS = {"bu9792": ("[0x7C 0xEA 0xC8]", "0x7C 0x00", 18),
         "bu97950": ("[0x7C 0xF2 0xF5]", "0x7C 0x00", 35),
         "bu9798": ("[0x92] [0x81 0x08]", "0x83 0x00 0xA0", 25)}


def write_frames(path, chip, megabytes):
    start, head, size = CHIPS[chip]
    generator = random.Random(1)
    frames = "".join(f"[{head} {' '.join(f'0x{byte:02X}' for byte in generator.randbytes(size))}]\n"
                     for _ in range(1000))
    Path(path).write_text(f"chip {chip}\n{start}\n" + frames * round(megabytes * 1e6 / len(frames)))


def state():
    for chip in CHIPS:
        write_frames("a.bus", chip, 60)
        ours, theirs = medians(7, lambda: seconds([SEGSIM, "state", "a.bus"]),
                               lambda: seconds(["wc", "-w", "a.bus"], env={**os.environ, "LC_ALL": "C"}))
        slower(f"state of a 60 MB script, {chip}", ours, "LC_ALL=C wc -w", theirs, 2)


@contextmanager
def server(*flags):
    with subprocess.Popen([SEGSIM, "serve", "--headless", "--listen", "0", *flags], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            yield process.pid, int(re.search(r":(\d+)", process.stdout.readline())[1])
        finally:
            process.terminate()


def round_trip():
    """Where the scheduler puts a server matters more than what it does, so both get the same core."""
    cores = sorted(os.sched_getaffinity(0))
    with server() as (pid, port):
        os.sched_setaffinity(pid, cores[-1:])
        for place, core in ("two cores", cores[0]), ("one core", cores[-1]):
            ours, theirs = map(float, run(["taskset", "-c", cores[-1], BUILD / "round-trip", port, core]).split())
            slower(f"a transfer and sync over TCP, {place}", ours, "a bare echo server", theirs, 1.5)


def recording_peak_mib(path):
    with server("--chip", "bu9792", "--record", "recording.bus") as (pid, port):
        with socket.create_connection(("127.0.0.1", port)) as client:
            client.sendall(Path(path).read_bytes() + b"sync\n")
            assert client.makefile().readline() == "ok\n"
        return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024


def memory():
    write_frames("usual.bus", "bu9792", 6)
    write_frames("tenfold.bus", "bu9792", 60)
    for verb in "state", "decode":
        same_memory(verb, peak_mib([SEGSIM, verb, "usual.bus"]), peak_mib([SEGSIM, verb, "tenfold.bus"]))
    same_memory("serve --record", recording_peak_mib("usual.bus"), recording_peak_mib("tenfold.bus"))
