"""The windows, shifts or breaks of a table, as written: dates are settled later, for all tables."""

import re
from collections.abc import Iterator
from datetime import UTC, tzinfo
from typing import NamedTuple

from emvrp_core.formats.sheets.cells.bare_times import (
    NAME_THE_UNIT,
    READINGS,
    UNIX,
    bare_moment,
    guess_unit,
    is_unix_time,
    looks_like_dotted_clock,
    parse_zone,
)
from emvrp_core.formats.sheets.cells.clock import Moment, means_any_time, parse_moment, split_ranges
from emvrp_core.formats.sheets.cells.numbers import Number, in_model_units, parse_number
from emvrp_core.formats.sheets.cells.spelling import parse_yes_no, squashed
from emvrp_core.formats.sheets.cells.unit_names import UNITS, is_unit
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError, parses
from emvrp_core.formats.sheets.records.reader import Reader, formula_advice
from emvrp_core.model.fields import FIELDS
from emvrp_core.model.units import clock_text

_REMEDY = "Enter a time like 08:30, or leave it empty."
_MOST_HOURS = 72
_MOST_RANGES = FIELDS["customer"]["closed"].longest + 1
# For each kind of period: the fields of its start, of its end, and of both in one cell.
_GROUPS = {
    "stops": {
        "window": ("earliest", "latest", "window"),
        "closed": ("closed_from", "closed_to", "closed"),
        "ready": ("ready", "", ""),
    },
    "depots": {"window": ("opens", "closes", "window")},
    "vehicles": {
        "shift": ("shift_start", "shift_end", "shift"),
        "break": ("break_from", "break_to", "break_window"),
    },
    "traffic": {"window": ("earliest", "latest", "window")},
}


class Written(NamedTuple):
    """One end of a period. `on_clock` times come round again, so 02:00 may follow 22:00."""

    field: str
    cell: Cell
    moment: Moment
    on_clock: bool


class Slot(NamedTuple):
    """One period of a row. `key` numbers its columns, and `place` the ranges in one cell."""

    row: int
    group: str
    key: str = ""
    place: int = 0


class _Entry(NamedTuple):
    slot: Slot
    end: int
    field: str
    cell: Cell
    value: Moment | Number


Periods = dict[Slot, list[Written | None]]  # each with its start and its end


def read_periods(reader: Reader) -> Periods:
    entries = [
        entry
        for group, names in _GROUPS[reader.table.kind].items()
        for key in sorted({column.key for column in reader.table.keyed(*filter(None, names))})
        for entry in _entries(reader, group, key, [f"{n}:{key}" if key and n else n for n in names])
    ]
    unit = _bare_unit(reader, entries)
    zone = _zone(reader, entries, unit)
    periods: Periods = {}
    for entry in entries:
        try:
            ends = periods.setdefault(entry.slot, [None, None])
            ends[entry.end] = _written(reader, entry, unit, zone)
        except CellError as error:
            reader.problem(entry.slot.row, entry.field, str(error))
    return periods


def _entries(reader: Reader, group: str, key: str, names: list[str]) -> Iterator[_Entry]:
    both = names[2]
    several = reader.table.kind in ("stops", "traffic")
    ranges = reader.values(both, lambda cell: _ranges(reader, cell, group, several))
    for end, name in enumerate(names[:2]):
        if not (reader.table.has(name, both) and name):
            continue
        mark = reader.decimal_mark(name) or ("" if reader.table.has(name) else ".")
        known: dict[Cell, Moment | Number | None] = {}
        for row, (own, halves) in enumerate(zip(reader.cells(name), ranges, strict=True)):
            field, cells = name, [own]
            if halves and means_any_time(own):
                field, cells = both, [half[end] for half in halves]
            elif halves and _value(own, ".", False) != _value(halves[0][end], ".", False):
                text = f"{quoted(own)} differs from column {reader.title(both)}. Keep one of them."
                reader.problem(row, name, text)
                continue
            for place, cell in enumerate(cells):
                try:
                    if type(cell) is not str or cell not in known:
                        known[cell] = None if means_any_time(cell) else _value(cell, mark)
                    if value := known[cell]:
                        yield _Entry(Slot(row, group, key, place), end, field, cell, value)
                except CellError as error:
                    reader.problem(row, field, formula_advice(cell) or str(error))


def _ranges(reader: Reader, cell: Cell, group: str, several: bool) -> list[tuple[Cell, Cell]]:
    is_answer = group == "closed" and parses(parse_yes_no, cell)
    if means_any_time(cell) or is_answer or reader.stored(cell) is not None:
        return []
    if len(re.findall(r"\d ?[-–] ?\d", cell_text(cell))) > _MOST_RANGES:
        raise CellError(f"it has more than the limit of {_MOST_RANGES} ranges. Use fewer.")
    ranges = split_ranges(cell)
    if len(ranges) > 1 and not several:
        raise CellError(f"{quoted(cell)} holds several ranges, and only one applies. Keep one.")
    return ranges


def _value(cell: Cell, mark: str, strict: bool = True) -> Moment | Number | None:
    try:
        moment = parse_moment(cell)
        if moment and (moment.minutes or 0) < 0:
            raise CellError(f"{quoted(cell)} is negative. {_REMEDY}")
        if (
            isinstance(cell, str)
            and (hours := re.match(r"\d+(?=:)", cell_text(cell)[:9]))
            and int(hours[0]) > _MOST_HOURS
        ):
            raise CellError(f"{quoted(cell)} is more than three days on. {_REMEDY}")
        if moment:
            return moment
        number = parse_number(cell, mark, _REMEDY)
        in_model_units(cell, number, "", "time", _REMEDY)
    except CellError as error:
        if strict:
            raise CellError(str(error).replace("is not a number", "is not a time")) from None
        return None
    return number


def _bare_unit(reader: Reader, entries: list[_Entry]) -> str:
    """For numbers with no unit in their cell or header."""
    bare = [
        (entry, entry.value.value)
        for entry in entries
        if isinstance(entry.value, Number)
        and not (entry.value.unit or is_unit(reader.unit(entry.field), "time"))
    ]
    among_clocks = any(isinstance(entry.value, Moment) for entry in entries)
    if not bare or not (reader.context.geographic or among_clocks):
        return "min"
    # "Earliest (h)" speaks for a plain "Latest" beside it.
    named = {reader.unit(field) for field in {e.field for e in entries}} & UNITS["time"].keys()
    ours = all(squashed(reader.title(f)) == squashed(f) for f in {e.field for e, _ in bare})
    numbers = [(entry.cell, value) for entry, value in bare]
    unit = named.pop() if len(named) == 1 else guess_unit(numbers, among_clocks, ours)
    entry, value = max(bare, key=lambda pair: pair[1])
    if not value or unit == UNIX:
        return unit
    text = f"{quoted(entry.cell)} could be minutes, hours or a clock time."
    if unit:
        clock = clock_text(bare_moment(entry.cell, value, unit).minutes or 0)
        text = (
            f"plain numbers are read as {READINGS.get(unit, unit)}: {quoted(entry.cell)} is "
            f"{clock}."
        )
    choices = {key: label.capitalize() for key, label in ({unit: unit} | READINGS).items() if key}
    kind = reader.table.kind
    return reader.settle(
        f"times:{kind}", f"Plain times of the {kind} are", choices, unit, text, entry.field
    )


def _is_unix(reader: Reader, entry: _Entry, bare_unit: str) -> bool:
    if not isinstance(entry.value, Number):
        return False
    unit = entry.value.unit or reader.unit(entry.field) or bare_unit
    in_seconds = unit == "ms" or UNITS["time"].get(unit, 1) < 1
    on_a_day = reader.context.geographic and is_unix_time(entry.value.value)
    return unit == UNIX or (in_seconds and on_a_day)


def _zone(reader: Reader, entries: list[_Entry], bare_unit: str) -> tzinfo:
    entry = next((entry for entry in entries if _is_unix(reader, entry, bare_unit)), None)
    if not entry or not isinstance(entry.value, Number) or not is_unix_time(entry.value.value):
        return UTC
    clock = clock_text(bare_moment(entry.cell, entry.value.value, UNIX).minutes or 0)
    text = (
        f"the numbers are read as Unix times, in the time zone UTC: {quoted(entry.cell)} is "
        f"{clock}."
    )
    name = reader.settle(
        "time-zone",
        "The time zone of the Unix times",
        {"UTC": "UTC"},
        "UTC",
        text,
        entry.field,
        doubtful=True,
        example="Europe/London",
    )
    if not (zone := parse_zone(name)):
        text = f"the time zone {quoted(name)} is unknown. Use one like Europe/London or +01:00."
        reader.table_problem(text, entry.field)
    return zone or UTC


def _written(reader: Reader, entry: _Entry, bare_unit: str, zone: tzinfo) -> Written:
    _, _, field, cell, value = entry
    if isinstance(value, Moment):
        return Written(field, cell, value, on_clock=True)
    named = reader.unit(field) if is_unit(reader.unit(field), "time") else ""
    unit = UNIX if _is_unix(reader, entry, bare_unit) else value.unit or named or bare_unit
    if not unit and value.value:
        raise CellError(f"{quoted(cell)} could be minutes, hours or a clock time. {NAME_THE_UNIT}")
    size = UNITS["time"].get(unit)
    if size == 60 and looks_like_dotted_clock(cell):
        hour = cell_text(cell).replace(",", ".").partition(".")[0]
        raise CellError(f"{quoted(cell)} could be {hour}:30 or {hour}:18. Write it with a colon.")
    return Written(field, cell, bare_moment(cell, value.value, unit, zone), on_clock=size != 1)
