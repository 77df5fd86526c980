"""The window, under Xvfb: the processor time that it takes while nothing changes."""
import contextlib
import os
import subprocess
import time
from pathlib import Path

from measure import SEGSIM, row, run

WATCH_SECONDS = 5


@contextlib.contextmanager
def running(command, **options):
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def cpu_seconds(process):
    """From the scheduler's count in nanoseconds, since clock ticks would hide short wake-ups."""
    threads = Path(f"/proc/{process.pid}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def percent_of_core(arguments):
    with running(["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset"]) as server:
        env = {**os.environ, "DISPLAY": f":{int(server.stdout.readline())}", "SDL_VIDEODRIVER": "x11"}
        with running([SEGSIM, *arguments], env=env, stderr=subprocess.DEVNULL) as window:
            run(["xdotool", "search", "--sync", "--onlyvisible", "--name", "^segsim"], env=env, timeout=30)
            time.sleep(2)  # for the first frames and their fade
            before = cpu_seconds(window)
            time.sleep(WATCH_SECONDS)
            if window.poll() is not None:
                raise RuntimeError(f"segsim {arguments[0]} exited early")
            return 100 * (cpu_seconds(window) - before) / WATCH_SECONDS


def idle():
    # A panel in a file, so that watching it for changes counts too.
    Path("glass.json").write_text(run([SEGSIM, "panels", "timer"]))
    ours = percent_of_core(["serve", "--panel", "glass.json", "--listen", "0"])
    row("CPU of an idle window", f"{ours:.3f} %", "one core", "100 %", ours / 100, at_most=0.001)
