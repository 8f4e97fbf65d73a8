"""One cell as a length of time, or as a period, where no column around it gives a hint."""

from emvrp_core.formats.sheets.cells.bare_times import bare_moment, guess_unit
from emvrp_core.formats.sheets.cells.clock import parse_moment, split_range
from emvrp_core.formats.sheets.cells.numbers import in_model_units, parse_number
from emvrp_core.formats.sheets.cells.unit_names import MINUTES_AND_SECONDS
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError
from emvrp_core.model.units import MINUTES_PER_DAY


def parse_duration(cell: Cell, mark: str, unit: str, remedy: str) -> float:
    """In minutes: 90, 1:30, 1.5 h or 1 h 30 min."""
    moment = parse_moment(cell)
    if moment is None:
        return in_model_units(cell, parse_number(cell, mark, remedy), unit, "duration", remedy)
    if moment.minutes is None or moment.days or moment.minutes < 0:
        raise CellError(f"{quoted(cell)} is not a length of time. {remedy}")
    if unit == MINUTES_AND_SECONDS and cell_text(cell).count(":") == 1:
        return moment.minutes / 60
    return moment.minutes


def parse_period(text: str, on_clock: bool = True) -> tuple[float, float]:
    """Both ends, in minutes; on the clock, 22:00-02:00 runs past midnight."""
    unclear = CellError(f"{quoted(text)} is not a period. Write it like 11:30-13:30.")
    ends = split_range(text)
    if not all(ends):
        raise unclear
    moments = [parse_moment(end) for end in ends]
    bare = [(e, parse_number(e, ".").value) for e, m in zip(ends, moments, strict=True) if not m]
    unit = guess_unit(bare, any(moments), False) if on_clock else "min"
    if not unit:
        raise unclear
    values = {cell: bare_moment(cell, value, unit) for cell, value in bare}
    start, end = ((m or values[e]).minutes for e, m in zip(ends, moments, strict=True))
    if start is None or end is None or min(start, end) < 0:
        raise unclear
    if end < start and not (on_clock and start >= MINUTES_PER_DAY / 2 + end):
        raise CellError(f"{quoted(text)} ends before it starts. Write it like 11:30-13:30.")
    return start, end + MINUTES_PER_DAY * (end < start)
