"""A progress bar for reading a map and measuring roads, which is gone when they are done."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from emvrp_core.travel.source import Progress
from emvrp_core.ui.frame import shell

_SECONDS_BETWEEN_UPDATES = 0.1


@contextmanager
def progress_bar() -> Iterator[Progress]:
    bar, shown_at = st.empty(), 0.0

    def show(fraction: float, message: str) -> None:
        nonlocal shown_at
        if time.monotonic() - shown_at > _SECONDS_BETWEEN_UPDATES:
            shown_at = time.monotonic()
            bar.progress(min(fraction, 1.0), shell.plain(message))

    try:
        yield show
    finally:
        bar.empty()
