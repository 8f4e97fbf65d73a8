"""When a stop takes a vehicle: one window or several, the times when it is closed, and how late."""

from collections.abc import Sequence
from itertools import pairwise

from emvrp_core.formats.sheets.cells.durations import parse_period
from emvrp_core.formats.sheets.cells.spelling import parse_yes_no
from emvrp_core.formats.sheets.files.grid import Cell
from emvrp_core.formats.sheets.findings import CellError, parses, rows_text
from emvrp_core.formats.sheets.records.planning_day import Span, Spans
from emvrp_core.formats.sheets.records.reader import Reader, Record, fill
from emvrp_core.model.units import MINUTES_PER_DAY

_USUAL_LUNCH = "12:00-13:00"
_EVENING = 18 * 60


def read_windows(reader: Reader, records: Sequence[Record], spans: Spans) -> None:
    windows = spans.get("window", {})
    if not reader.context.exact:
        windows = _without_zero_windows(reader, windows)
    for row, own in windows.items():
        records[row].update(_one_window(own))
    for row, own in spans.get("closed", {}).items():
        for span in own:
            if span.start is None or span.end is None:
                reader.problem(
                    row, span.field, "a closed period needs both ends, like 12:00-13:00."
                )
            elif span.start < span.end:
                records[row].setdefault("closed", []).append((span.start, span.end))
    for record, periods in zip(records, _closed_without_a_range(reader), strict=True):
        if periods:
            record.setdefault("closed", []).extend(periods)
        if "closed" in record and not reader.context.exact:
            record["closed"] = [(a, b) for a, b in _merged(record["closed"]) if b is not None]
    for row, own in spans.get("ready", {}).items():
        records[row]["ready"] = own[0].start
    fill(records, "max_late", [0.0 if hard else None for hard in reader.answers("hard")])
    if not (reader.table.keyed("latest", "window") or reader.context.exact):
        reader.note("no column of latest times was found, so no stop can be late.")


def into_the_night_shift(reader: Reader, records: Sequence[Record], first_start: float) -> None:
    """A window of 01:00-03:00, with every vehicle leaving in the evening, is on the next day."""
    moved = []
    for record, number in zip(records, reader.numbers, strict=True):
        # Moved only if that brings it nearer to the start of the shifts.
        if record.get("latest", first_start) < first_start - MINUTES_PER_DAY / 2:
            for name in ("earliest", "latest"):
                record[name] = (record.get(name) and record[name] + MINUTES_PER_DAY) or 0.0
            record["latest"] = record["latest"] or MINUTES_PER_DAY
            moved.append(number)
        if "closed" in record:
            record["closed"] = [
                (a + MINUTES_PER_DAY, b + MINUTES_PER_DAY)
                if b < first_start - MINUTES_PER_DAY / 2
                else (a, b)
                for a, b in record["closed"]
            ]
    if moved:
        reader.note(
            "the shifts start late in the day, so the window is read as after midnight in "
            f"{rows_text(moved)}."
        )


def _one_window(spans: list[Span]) -> Record:
    """Windows of 8-12 and 13-17 are one of 8-17, which is closed between them."""
    ends = [(span.start or 0.0, span.end) for span in spans]
    if len(ends) > 1:
        first = ends[0][0]
        ends = _merged(
            [
                (start + MINUTES_PER_DAY, end + MINUTES_PER_DAY)
                if first >= _EVENING and end is not None and end < first - MINUTES_PER_DAY / 2
                else (start, end)
                for start, end in ends
            ]
        )
    window: Record = {"earliest": ends[0][0]}
    if ends[-1][1] is not None:
        window["latest"] = ends[-1][1]
    if len(ends) > 1:
        window["closed"] = [(one[1], other[0]) for one, other in pairwise(ends)]
    return window


def _merged(periods: Sequence[tuple[float, float | None]]) -> list[tuple[float, float | None]]:
    merged: list[tuple[float, float | None]] = []
    for start, end in sorted(periods, key=lambda period: period[0]):
        if not merged or ((last := merged[-1][1]) is not None and start > last):
            merged.append((start, end))
        elif last is not None:
            merged[-1] = merged[-1][0], None if end is None else max(end, last)
    return merged


def _without_zero_windows(reader: Reader, windows: dict[int, list[Span]]) -> dict[int, list[Span]]:
    """Order systems write 00:00 to 00:00 where there is no window."""
    kept, zero = {}, []
    for row, own in windows.items():
        # On a plane, only a further window can be such a blank.
        real = [
            span
            for place, span in enumerate(own)
            if span.end != 0 or span.start or not (reader.context.geographic or place)
        ]
        if real:
            kept[row] = real
        else:
            zero.append(reader.numbers[row])
    if zero:
        reader.note(
            f"a window that ends at 00:00 is read as any time, in {rows_text(sorted(zero))}."
        )
    return kept


def _closed_without_a_range(reader: Reader) -> list[list[tuple[float, float]] | None]:
    """A yes under "Closed for lunch", or the periods as our own tables store them."""

    def periods(cell: Cell) -> list[tuple[float, float]] | None:
        if (stored := reader.stored(cell)) is not None:
            return stored
        if not (parses(parse_yes_no, cell) and parse_yes_no(cell)):
            return None
        lunch = reader.settle(
            "closed",
            "Stops that close for lunch do so",
            {_USUAL_LUNCH: _USUAL_LUNCH},
            _USUAL_LUNCH,
            f"no hours are given, so a yes is read as closed {_USUAL_LUNCH}.",
            "closed",
            doubtful=True,
            example="12:30-13:30",
        )
        try:
            return [parse_period(lunch)]
        except CellError as error:
            reader.table_problem(str(error), "closed")
            return None

    return reader.values("closed", periods)
