"""The vehicles' breaks: a length, and a window or a time of driving after which it is due."""

import math
from collections.abc import Sequence
from dataclasses import replace

from emvrp_core.formats.sheets.cells.break_rules import (
    REMEDY,
    WrittenBreak,
    parse_breaks,
    parse_driving,
)
from emvrp_core.formats.sheets.cells.durations import parse_period
from emvrp_core.formats.sheets.cells.spelling import parse_yes_no
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError, parses, rows_text
from emvrp_core.formats.sheets.records.planning_day import Span, Spans
from emvrp_core.formats.sheets.records.reader import Reader, Record
from emvrp_core.model.parts import EU_BREAK, BreakRule, DrivingBreak, WindowBreak
from emvrp_core.model.units import MINUTES_PER_DAY, clock_text

_COLUMNS = ("breaks", "break_from", "break_to", "break_window", "break_after")
_MIDDAY, _MID_SHIFT, _AFTER_DRIVING = "11:30-13:30", "mid-shift", "after-driving"
_WHEN = {
    _MIDDAY: "Between 11:30 and 13:30",
    _MID_SHIFT: "In the middle of each shift",
    _AFTER_DRIVING: "After 4.5 hours of driving",
}
_USUAL_SHIFT, _LEEWAY = 8 * 60, 60


def read_breaks(reader: Reader, records: Sequence[Record], spans: Spans) -> None:
    """The records must hold their shifts."""
    for key in sorted({column.key for column in reader.table.keyed(*_COLUMNS)}):
        name, after = (f"{base}:{key}" if key else base for base in ("breaks", "break_after"))
        lengths, driving = _written(reader, name), _driving(reader, after)
        for row, record in enumerate(records):
            span = next((s for s in spans.get("break", {}).get(row, ()) if s.key == key), None)
            written = lengths[row]
            column = name if written else span.field if span else after
            if written is None and (span or driving[row]):
                written = _without_a_length(reader, row, span, column)
            for each in written or ():
                rules = _rules(reader, record, each, span, driving[row], name)
                record.setdefault("breaks", []).extend(rules)
                _check_length(reader, row, record, each, column)
    for record, ticked in zip(records, reader.answers("eu_break"), strict=True):
        if ticked:
            record.setdefault("breaks", []).append(EU_BREAK)
            reader.note(
                "45 minutes after 4.5 hours of driving. It is not a tachograph check.", "eu_break"
            )
    if not reader.context.exact:
        _into_the_shift(reader, records)


def _written(reader: Reader, name: str) -> list[list[WrittenBreak] | None]:
    mark, unit, on_clock = reader.decimal_mark(name), reader.unit(name), reader.context.on_clock

    def breaks(cell: Cell) -> list[WrittenBreak]:
        stored = reader.stored(cell)
        if (
            isinstance(cell, str | bool)
            and cell_text(cell) != "1"
            and parses(parse_yes_no, cell)
            and parse_yes_no(cell)
        ):
            return _usual_length(reader, name)
        if stored is None:
            return parse_breaks(cell, mark, unit, on_clock)
        try:
            return [
                WrittenBreak(float(d), w and (float(w[0]), float(w[1])), a and float(a))
                for d, w, a in stored
            ]
        except (TypeError, ValueError, LookupError, OverflowError):
            raise CellError(f"{quoted(cell)} is not a break. {REMEDY}") from None

    return reader.values(name, breaks)


def _driving(reader: Reader, name: str) -> list[float | None]:
    mark, unit = reader.decimal_mark(name), reader.unit(name)
    return reader.values(
        name, lambda cell: parse_driving(cell, mark, unit, reader.context.on_clock)
    )


def _without_a_length(reader: Reader, row: int, span: Span | None, name: str) -> list[WrittenBreak]:
    if span and span.start is not None and span.end is not None:
        reader.note("no length is given, so the break lasts from its start to its end.", name)
        return [WrittenBreak(span.end - span.start, (span.start, span.start))]
    if not reader.table.keyed("breaks"):
        return _usual_length(reader, name)
    if not any(reader.texts(column.field)[row] for column in reader.table.keyed("breaks")):
        reader.problem(row, "breaks", f"the cell is empty, but the break has a time. {REMEDY}")
    return []


def _usual_length(reader: Reader, name: str) -> list[WrittenBreak]:
    text = "no length is given, so a break is taken to last 30 minutes."
    choices = {minutes: f"{minutes} minutes" for minutes in ("15", "30", "45", "60")}
    length = reader.settle(
        "break-length", "A break with no length lasts", choices, "30", text, name, doubtful=True
    )
    return [WrittenBreak(float(length))]


def _rules(
    reader: Reader,
    record: Record,
    written: WrittenBreak,
    span: Span | None,
    driving: float | None,
    name: str,
) -> list[BreakRule]:
    duration, window, after = written
    if window or after is not None:
        return [WindowBreak(*window, duration) if window else DrivingBreak(after or 0.0, duration)]
    rules: list[BreakRule] = [DrivingBreak(driving, duration)] if driving else []
    if span:
        start = record["shift_start"] if span.start is None else span.start
        end = start if span.end is None else span.end
        # 30 minutes from 12:00 to 12:30 leave no choice.
        rules.append(
            WindowBreak(min(start, end), start if end - start == duration else end, duration)
        )
    return (rules or _guessed(reader, record, duration, name)) if duration else []


def _guessed(reader: Reader, record: Record, duration: float, name: str) -> list[BreakRule]:
    start = record["shift_start"]
    end = record.get("shift_end", start + _USUAL_SHIFT)
    default = _MIDDAY if reader.context.on_clock else _MID_SHIFT
    text = "no window is given, so the break starts " + (
        "between 11:30 and 13:30, or mid-shift where a shift does not span those hours."
        if reader.context.on_clock
        else "in the middle of the shift."
    )
    when = reader.settle(
        "break-window",
        "A break with no window starts",
        _WHEN,
        default,
        text,
        name,
        doubtful=True,
        example="12:00-14:00",
    )
    if when == _AFTER_DRIVING:
        return [DrivingBreak(EU_BREAK.after_driving, duration)]
    if when != _MID_SHIFT:
        try:
            earliest, latest = parse_period(when, reader.context.on_clock)
        except CellError as error:
            reader.table_problem(str(error), name)
            return []
        spans_it = start + _LEEWAY <= earliest and latest + duration <= record.get(
            "shift_end", math.inf
        )
        if when != _MIDDAY or spans_it:
            return [WindowBreak(earliest, latest, duration)]
    middle = (start + end - duration) / 2
    leeway = min(_LEEWAY, max(0.0, middle - start))
    return [WindowBreak(max(start, middle - leeway), max(start, middle + leeway), duration)]


def _check_length(
    reader: Reader, row: int, record: Record, written: WrittenBreak, name: str
) -> None:
    shift = record.get("shift_end", float("inf")) - record["shift_start"]
    if written.duration > shift >= 0:
        unit = " minutes" * reader.context.on_clock
        text = f"a break of {written.duration:g}{unit} is longer than the shift of {shift:g}."
        reader.problem(row, name, f"{text} Shorten the break, or lengthen the shift.")


def _into_the_shift(reader: Reader, records: Sequence[Record]) -> None:
    """In a night shift, 01:00-02:00 is on the next day. Outside any shift, a break is never due."""
    never = []
    for record, number in zip(records, reader.numbers, strict=True):
        start, end = record["shift_start"], record.get("shift_end", float("inf"))
        for place, rule in enumerate(record.get("breaks", ())):
            if isinstance(rule, WindowBreak) and not start <= rule.latest < end:
                later = replace(
                    rule,
                    earliest=rule.earliest + MINUTES_PER_DAY,
                    latest=rule.latest + MINUTES_PER_DAY,
                )
                if reader.context.on_clock and rule.latest < start - MINUTES_PER_DAY / 2:
                    record["breaks"][place] = later
                else:
                    never.append((number, rule))
    if never:
        rule = never[0][1]
        window = (
            f" ({clock_text(rule.earliest)}-{clock_text(rule.latest)})" * reader.context.on_clock
        )
        rows = rows_text([number for number, _ in never])
        reader.note(
            f"a break's window{window} does not end within the shift, so it is never due: {rows}."
        )
