"""What bare numbers mean in a column of times: 510, 8.5, 8.30, 830 and 0.354 are all 08:30."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from emvrp_core.formats.sheets.cells.clock import Moment, parse_moment
from emvrp_core.formats.sheets.cells.unit_names import CLOCK, converted
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError
from emvrp_core.model.units import MINUTES_PER_DAY

SERIAL_DATE, DAY_FRACTION, UNIX = "dates", "days", "unix"
READINGS = {
    "min": "minutes after midnight",
    "h": "hours",
    "s": "seconds after midnight",
    CLOCK: "clock times",
    DAY_FRACTION: "spreadsheet times",
    SERIAL_DATE: "spreadsheet dates",
    UNIX: "Unix times",
}
NAME_THE_UNIT = "Write it like 08:30, or add (min), (h), (s) or (hhmm) to the column's name."
_UNIX_SECONDS = (1e9, 4e9)  # the years 2001 to 2096
_SERIAL_ZERO = datetime(1899, 12, 30)
_QUARTERS = {0, 15, 30, 45}


def guess_unit(numbers: Sequence[tuple[Cell, float]], among_clocks: bool, ours: bool) -> str:
    """Empty if the numbers do not tell. `ours` columns have our own names, which mean minutes."""
    values = [value for _, value in numbers if value]
    if not values:
        return "min"
    if all(map(is_unix_time, values)):
        return UNIX
    if 3 * MINUTES_PER_DAY < max(values) <= 3 * 86_400 and min(values) >= 3600:
        whole_minutes = all(v % 60 in (0, 59) for v in values)
        if whole_minutes or (max(values) - min(values) > 3600 and not ours):
            return "s"
    if all(36_000 < v < 73_000 for v in values) and max(values) - min(values) < 31:
        return SERIAL_DATE if any(v % 1 for v in values) else ""
    if max(values) <= 1.5 and any(v % 1 for v in values):
        return DAY_FRACTION
    if max(values) <= 24:
        return _hours_or_clock(numbers)
    if all(v % 1 == 0 and v <= 2400 and v % 100 < 60 and v >= 100 for v in values):
        if any(re.fullmatch(r"0\d{3}", cell_text(cell)) for cell, _ in numbers):
            return CLOCK
        if all(v % 100 in _QUARTERS or v == 2359 for v in values) and any(v % 15 for v in values):
            if max(values) > MINUTES_PER_DAY or among_clocks:
                return CLOCK
            return "min" if ours else ""
    return "" if among_clocks or (max(values) > 3 * MINUTES_PER_DAY and not ours) else "min"


def is_unix_time(value: float) -> bool:
    """In seconds or in milliseconds."""
    return any(_UNIX_SECONDS[0] <= value / size <= _UNIX_SECONDS[1] for size in (1, 1000))


def parse_zone(text: str) -> tzinfo | None:
    """UTC, an offset such as +01:00 or UTC-5, or a name such as Europe/London."""
    if offset := re.fullmatch(r"(?i:utc|gmt)? ?(?:([-+])(0?\d|1[0-4])(?::?([0-5]\d))?)?", text):
        size = timedelta(hours=int(offset[2] or 0), minutes=int(offset[3] or 0))
        return timezone(-size if offset[1] == "-" else size)
    try:
        return ZoneInfo(text)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return None


def bare_moment(cell: Cell, value: float, unit: str, zone: tzinfo = UTC) -> Moment:
    if unit in (UNIX, SERIAL_DATE) and value:
        if not (is_unix_time(value) if unit == UNIX else value < 100_000):
            raise CellError(f"{quoted(cell)} is not one of the {READINGS[unit]}. {NAME_THE_UNIT}")
        if unit == UNIX:
            moment = datetime.fromtimestamp(value / (1000 if value > 1e11 else 1), zone)
        else:
            moment = _SERIAL_ZERO + timedelta(minutes=round(value * MINUTES_PER_DAY))
        return parse_moment(moment) or Moment(0)
    if unit == CLOCK:
        hours, minutes = divmod(round(value * 100) if value < 25 else round(value), 100)
        if minutes >= 60 or hours > 48:
            raise CellError(f"{quoted(cell)} is not a time of day. Write it like 08:30.")
        return Moment(hours * 60.0 + minutes)
    if unit == DAY_FRACTION:
        return Moment(float(round(value * MINUTES_PER_DAY)))  # exports round the fraction
    return Moment(converted(value, unit, "time"))


def looks_like_dotted_clock(cell: Cell) -> bool:
    return bool(re.fullmatch(r"\d\d?[.,]30 ?(h|hrs)?", cell_text(cell)))


def _hours_or_clock(numbers: Sequence[tuple[Cell, float]]) -> str:
    hundredths = {round(value % 1 * 100, 6) for _, value in numbers}
    if hundredths <= {0, 25, 50, 75}:
        return "h"
    typed_in_full = all(re.fullmatch(r"\d\d?([.,][0-5]\d)?", cell_text(c)) for c, _ in numbers)
    if hundredths <= _QUARTERS or (
        typed_in_full and all(h % 5 == 0 or h == 59 for h in hundredths)
    ):
        return CLOCK
    return ""
