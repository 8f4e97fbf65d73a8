"""One value as a cell that people can read and edit, and that reads back to the last bit."""

import json
import re
from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from emvrp_core.formats.sheets.cells.numbers import reads_either_way
from emvrp_core.formats.sheets.cells.spelling import split_items
from emvrp_core.formats.sheets.files.grid import Cell, cell_text
from emvrp_core.formats.sheets.layout.body import TOTAL
from emvrp_core.model.fields import Field
from emvrp_core.model.parts import BreakRule, WindowBreak
from emvrp_core.model.units import MINUTES_PER_DAY, clock_text

_LONGEST_CLOCK_DAYS = 30
_ESCAPE = re.compile("_x[0-9a-f]{4}", re.IGNORECASE)  # how xlsx spells a control character


def exact_text(text: str) -> str:
    """In JSON quotes if a spreadsheet or our own tidying would change it."""
    survives = text == cell_text(text) and text.isprintable() and not _ESCAPE.search(text)
    if survives and not text.startswith(('"', "<r>")) and not TOTAL.fullmatch(text):
        return text
    return json.dumps(text).replace("_x", r"\u005fx").replace("_X", r"\u005fX")


def exact_cell(field: Field, value: Any, geographic: bool, verbatim: bool = False) -> Cell:
    """Lists are written as JSON where plain words would not give them back, or if `verbatim`."""
    if value is None or isinstance(value, str):
        return exact_text(value or "")
    if field.kind == "flag":
        return "yes" if value else "no"
    if field.kind in ("names", "references"):
        text = ", ".join(value)
        is_plain = split_items(text) == list(value) and not text.startswith("[") and not verbatim
        return exact_text(text if is_plain else json.dumps(value, ensure_ascii=False))
    if field.kind == "periods":
        if _are_plain((time for period in value for time in period), geographic):
            return ", ".join(_period_text(start, end, geographic) for start, end in value)
        return json.dumps([[float(time) for time in period] for period in value])
    if field.kind == "breaks":
        return _breaks_text(value, geographic)
    if field.unit != "time":
        return float(value)
    return (
        ""
        if field.name == "earliest" and value == 0 and geographic
        else time_cell(value, geographic)
    )


def time_cell(value: float, geographic: bool) -> Cell:
    if not geographic:
        return float(value)
    if value % 1 == 0 and value < _LONGEST_CLOCK_DAYS * MINUTES_PER_DAY:
        return timedelta(minutes=int(value))
    text = repr(float(value))
    return f"{text}0 min" if reads_either_way(text) else f"{text} min"


def _are_plain(numbers: Iterable[float], geographic: bool) -> bool:
    most = 3 * MINUTES_PER_DAY if geographic else 1e9
    return all(number % 1 == 0 and number < most for number in numbers)


def _period_text(start: float, end: float, geographic: bool) -> str:
    return "-".join(clock_text(time) if geographic else f"{time:.0f}" for time in (start, end))


def _breaks_text(rules: tuple[BreakRule, ...], geographic: bool) -> str:
    stored = [
        (float(r.duration), [float(r.earliest), float(r.latest)], None)
        if isinstance(r, WindowBreak)
        else (float(r.duration), None, float(r.after_driving))
        for r in rules
    ]
    numbers = (
        number
        for length, window, after in stored
        for number in (length, after or 0, *(window or ()))
    )
    if not _are_plain(numbers, geographic):
        return json.dumps(stored)
    unit = " min" * geographic
    return "; ".join(
        f"{r.duration:.0f}{unit} in {_period_text(r.earliest, r.latest, geographic)}"
        if isinstance(r, WindowBreak)
        else f"{r.duration:.0f}{unit} after {r.after_driving:.0f}{unit} driving"
        for r in rules
    )
