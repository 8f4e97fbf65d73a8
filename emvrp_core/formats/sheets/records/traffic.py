"""Periods of slow traffic, from a sheet or from one line of text."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from emvrp_core.formats.sheets.cells.durations import parse_period
from emvrp_core.formats.sheets.cells.numbers import parse_number
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError, rows_text
from emvrp_core.formats.sheets.records.periods import read_periods
from emvrp_core.formats.sheets.records.planning_day import Timetable, settle_days
from emvrp_core.formats.sheets.records.reader import Reader
from emvrp_core.model.fields import FIELDS
from emvrp_core.model.fields.values import value_problems
from emvrp_core.model.parts import TrafficPeriod

_REMEDY = "Enter how many times as long driving takes, such as 1.4, or 40% for the same."
_ONE_PERIOD = re.compile(
    r" *([^=×*]+?) *(?:[=×*]| x) *(\+?\d+(?:[.,]\d+(?![:\d-]))? ?%?) *(?:[,;]|$)"
)


def parse_traffic(text: str, on_clock: bool) -> tuple[TrafficPeriod, ...]:
    """'07:00-09:30=1.4, 16:00-18:00=1.3'."""
    found = _ONE_PERIOD.findall(text[:20_000])
    if not found or _ONE_PERIOD.sub("", text[:20_000]).strip():
        raise CellError(f"{quoted(text)} cannot be read. Write it like 07:00-09:30=1.4.")
    periods = tuple(
        TrafficPeriod(
            *parse_period(hours, on_clock), _slowdown(factor, "," if "," in factor else ".")
        )
        for hours, factor in found
    )
    if problem := next(_problems(periods), ""):
        raise CellError(problem)
    return periods


def read_traffic(reader: Reader) -> tuple[TrafficPeriod, ...]:
    if not reader.table.has("slowdown"):
        reader.table_problem("there is no column of slowdowns. Add one named Slowdown.")
        return ()
    (spans,) = settle_days([Timetable(reader, read_periods(reader))])
    mark = reader.decimal_mark("slowdown")
    slowdowns = reader.values("slowdown", lambda cell: _slowdown(cell, mark))
    rows: list[tuple[TrafficPeriod, int]] = []
    for row, (slowdown, cell) in enumerate(zip(slowdowns, reader.cells("slowdown"), strict=True)):
        own = spans.get("window", {}).get(row, [])
        ends = [(s.start, s.end) for s in own if s.start is not None and s.end is not None]
        if not cell_text(cell):
            reader.problem(row, "slowdown", f"the cell is empty. {_REMEDY}")
        elif not ends or len(ends) < len(own):
            reader.problem(row, "", "the period needs a start and an end, like 07:00 and 09:30.")
        elif slowdown is not None:
            rows += [(TrafficPeriod(*period, slowdown), row) for period in ends]
    for period, row in rows:
        for problem in _problems([period]):
            reader.problem(row, "slowdown", problem)
    in_order = sorted(rows, key=lambda pair: (pair[0].start, pair[0].end))
    for (one, first), (other, row) in pairwise(in_order):
        if other.start < one.end:
            text = (
                f"it overlaps row {reader.numbers[first]}. End one period where the other starts."
            )
            reader.problem(row, "earliest" if reader.table.has("earliest") else "window", text)
    faster = [reader.numbers[row] for period, row in rows if period.slowdown < 1]
    if faster and not reader.context.exact:
        reader.note(
            f"below 1, driving is faster than usual: {rows_text(faster)}. {_REMEDY}", "slowdown"
        )
    return tuple(period for period, _ in rows)


def _slowdown(cell: Cell, mark: str) -> float:
    text = cell_text(cell)
    if text.endswith("%"):
        return 1 + parse_number(text[:-1], mark, _REMEDY).value / 100
    number = parse_number(text.strip("x× ") if isinstance(cell, str) else cell, mark, _REMEDY)
    return 1 + number.value / 100 if number.unit == "percent" else number.value


def _problems(periods: Iterable[TrafficPeriod]) -> Iterator[str]:
    return value_problems(FIELDS["instance"]["traffic"], tuple(periods))
