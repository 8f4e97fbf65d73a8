"""Child processes that neither outlive their parent nor hold it up for good."""

import os
import subprocess
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from threading import Thread

import psutil


def end_with_parent(parent: int) -> None:
    """By watching the process: on Windows, a thread that reads a pipe can hang SciPy's import."""

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            psutil.Process(parent).wait()
        os._exit(1)

    Thread(target=watch, daemon=True).start()


def run_watched(command: Sequence[str], env: Mapping[str, str], stall: float, limit: float) -> None:
    """Wait for a child. It is killed after `stall` seconds without work, or `limit` in all."""
    nothing = subprocess.DEVNULL
    with psutil.Popen(command, env=env, stdin=nothing, stderr=nothing) as child:
        used, began = -1.0, time.monotonic()
        worked_at = began
        while child.poll() is None:
            if (now_used := _processor_time(child)) != used:
                used, worked_at = now_used, time.monotonic()
            if time.monotonic() > min(worked_at + stall, began + limit):
                _kill(child)
            time.sleep(0.2)


def _family(child: psutil.Process) -> list[psutil.Process]:
    """On Windows, a virtual environment's Python only launches the real one."""
    with suppress(psutil.Error):
        return [*child.children(recursive=True), child]
    return []


def _processor_time(child: psutil.Process) -> float:
    with suppress(psutil.Error):
        return sum(each.cpu_times().user for each in _family(child))
    return 0.0


def _kill(child: psutil.Process) -> None:
    for each in _family(child):
        with suppress(psutil.Error):
            each.kill()
