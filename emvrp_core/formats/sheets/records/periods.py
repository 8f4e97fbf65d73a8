"""The time windows or shifts of a table, as written: dates are settled later, for all tables."""

import re
from typing import NamedTuple

from emvrp_core.formats.sheets.cells.bare_times import (
    NAME_THE_UNIT,
    READINGS,
    bare_moment,
    guess_unit,
    looks_like_dotted_clock,
)
from emvrp_core.formats.sheets.cells.clock import Moment, means_any_time, parse_moment, split_range
from emvrp_core.formats.sheets.cells.numbers import Number, parse_number
from emvrp_core.formats.sheets.cells.unit_names import UNITS, is_unit
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError
from emvrp_core.formats.sheets.layout.headers import squashed
from emvrp_core.formats.sheets.records.reader import Reader, in_model_units
from emvrp_core.model.units import clock_text

_REMEDY = "Enter a time like 08:30, or leave it empty."
_MOST_HOURS = 72
_FIELDS = {
    "stops": ("earliest", "latest", "window"),
    "vehicles": ("shift_start", "shift_end", "shift"),
}


class Written(NamedTuple):
    """One end of a period. `on_clock` times come round again, so 02:00 may follow 22:00."""

    field: str
    cell: Cell
    moment: Moment
    on_clock: bool


class _Entry(NamedTuple):
    row: int
    end: int
    field: str
    cell: Cell
    value: Moment | Number


Period = list[Written | None]  # its start and its end


def read_periods(reader: Reader) -> list[Period]:
    entries = _entries(reader)
    unit = _bare_unit(reader, entries)
    periods: list[Period] = [[None, None] for _ in reader.rows]
    for entry in entries:
        try:
            periods[entry.row][entry.end] = _written(reader, entry, unit)
        except CellError as error:
            reader.problem(entry.row, entry.field, str(error))
    return periods


def _entries(reader: Reader) -> list[_Entry]:
    first, last, both = _FIELDS[reader.table.kind]
    ranges = reader.values(both, lambda cell: None if means_any_time(cell) else split_range(cell))
    entries = []
    for end, name in enumerate((first, last)):
        mark = reader.decimal_mark(name) or ("" if reader.table.has(name) else ".")
        for row, (cell, halves) in enumerate(zip(reader.cells(name), ranges, strict=True)):
            field = name
            if means_any_time(cell) and halves:
                field, cell = both, halves[end]
            elif halves and _value(cell, ".", False) != _value(halves[end], ".", False):
                text = f"{quoted(cell)} differs from column {reader.title(both)}. Keep one of them."
                reader.problem(row, name, text)
                continue
            try:
                if not means_any_time(cell) and (value := _value(cell, mark)):
                    entries.append(_Entry(row, end, field, cell, value))
            except CellError as error:
                reader.problem(row, field, str(error))
    return entries


def _value(cell: Cell, mark: str, strict: bool = True) -> Moment | Number | None:
    try:
        moment = parse_moment(cell)
        if moment and (moment.minutes or 0) < 0:
            raise CellError(f"{quoted(cell)} is negative. {_REMEDY}")
        if (
            (hours := re.match(r"\d+(?=:)", cell_text(cell)[:9]))
            and int(hours[0]) > _MOST_HOURS
            and isinstance(cell, str)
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
    named = {reader.unit(entry.field) for entry in entries} & UNITS["time"].keys()
    ours = all(squashed(reader.title(e.field)) == squashed(e.field) for e, _ in bare)
    numbers = [(entry.cell, value) for entry, value in bare]
    unit = named.pop() if len(named) == 1 else guess_unit(numbers, among_clocks, ours)
    entry, value = max(bare, key=lambda pair: pair[1])
    if unit and value:
        minutes = bare_moment(entry.cell, value, unit).minutes or 0
        reader.note(
            f"plain numbers are read as {READINGS.get(unit, unit)}: {quoted(entry.cell)} is "
            f"{clock_text(minutes)}. To change that, add (min), (h) or (hhmm) to the header.",
            entry.field,
        )
    return unit


def _written(reader: Reader, entry: _Entry, bare_unit: str) -> Written:
    _, _, field, cell, value = entry
    if isinstance(value, Moment):
        return Written(field, cell, value, on_clock=True)
    named = reader.unit(field) if is_unit(reader.unit(field), "time") else ""
    unit = value.unit or named or bare_unit
    if not unit and value.value:
        raise CellError(f"{quoted(cell)} could be minutes, hours or a clock time. {NAME_THE_UNIT}")
    size = UNITS["time"].get(unit)
    if size == 60 and looks_like_dotted_clock(cell):
        hour = cell_text(cell).replace(",", ".").partition(".")[0]
        raise CellError(f"{quoted(cell)} could be {hour}:30 or {hour}:18. Write it with a colon.")
    return Written(field, cell, bare_moment(cell, value.value, unit), on_clock=size != 1)
