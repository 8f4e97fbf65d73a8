"""What the commands tell the terminal: messages, progress and the exit status."""

import errno
import math
import os
import shutil
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import TextIO


class Exit(IntEnum):
    DONE = 0
    VIOLATIONS = 1
    BAD_INPUT = 2
    UNSERVED = 3
    INTERRUPTED = 130


def say(message: str) -> None:
    """Standard output is kept for results."""
    _write(sys.stderr, message + "\n")


def show(result: str) -> None:
    _write(sys.stdout, result + "\n")


def _write(stream: TextIO, text: str) -> None:
    """A reader that has left, as `head` does, must not change the command's exit status."""
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows reports the second
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C keeps what was found; a second one gives up."""
    stop = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield stop
        return

    def on_interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    usual = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)


class ProgressLine:
    """One line that rewrites itself on a terminal; a line now and then in a log."""

    def __init__(self) -> None:
        self._live = sys.stderr.isatty()
        self._shown_at = -math.inf
        self._width = 0

    def __enter__(self) -> "ProgressLine":
        return self

    def __exit__(self, *error: object) -> None:
        if self._width:
            _write(sys.stderr, "\r" + " " * self._width + "\r")

    def show(self, fraction: float, message: str) -> None:
        if time.monotonic() - self._shown_at < (0.1 if self._live else 2.0):
            return
        self._shown_at, line = time.monotonic(), f"{fraction:4.0%} {message}"
        if self._live:
            line = line[: shutil.get_terminal_size().columns - 1]  # a wrapped one would scroll
            self._width = max(self._width, len(line))
            _write(sys.stderr, "\r" + line.ljust(self._width))
        else:
            say(line)
