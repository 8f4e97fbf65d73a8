"""The user's word on sheets and columns, as the command line takes it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from emvrp_core.formats.read_options import ReadOptions, column_key, sheet_key
from emvrp_core.formats.sheets.cells.spelling import squashed
from emvrp_core.formats.sheets.cells.unit_names import is_unit
from emvrp_core.formats.sheets.files.grid import Grid, column_letter
from emvrp_core.formats.sheets.findings import listed
from emvrp_core.formats.sheets.layout.fields import FIELDS, KINDS, LISTS, MATRICES, Kind
from emvrp_core.formats.sheets.layout.headers import matches
from emvrp_core.formats.sheets.layout.kinds import guess_tables
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.model.errors import InputError


class _Correction(NamedTuple):
    text: str
    kinds: tuple[Kind, ...]
    column: str
    meaning: str


def corrected_tables(
    grids: Sequence[Grid], chosen: Mapping[Grid, Kind], options: ReadOptions
) -> list[Table]:
    saved = {
        grid: kind
        for grid in grids
        for kind in KINDS
        if options.answers.get(sheet_key(grid.name)) == kind
    }
    chosen = {**saved, **chosen, **dict(_sheet(text, grids) for text in options.sheets)}
    corrections = [_correction(text) for text in options.columns]
    known = {squashed(c.column) for c in corrections}
    known |= {
        squashed(key.split(":", 2)[-1]) for key in options.answers if key.startswith("column:")
    }
    tables = [with_answers(table, options.answers) for table in guess_tables(grids, chosen, known)]
    for correction in corrections:
        changed = [_applied(correction, table) for table in tables]
        if not any(changed):
            raise InputError(_why_not(correction, tables))
        tables = [new or old for new, old in zip(changed, tables, strict=True)]
    return tables


def with_answers(table: Table, answers: Mapping[str, str]) -> Table:
    """Saved choices, and answers about single columns. Those that do not fit are passed over."""
    if table.kind in MATRICES:
        unit = answers.get(f"unit:{table.kind}", "")
        fits = is_unit(unit, "length" if table.kind == "distances" else "duration")
        return replace(table, unit=unit) if fits else table
    start = column_key(table.kind, "")
    meanings = {
        squashed(key.removeprefix(start)): meaning
        for key, meaning in answers.items()
        if key.startswith(start)
    }
    taken = {column.field for column in table.columns if column.chosen and column.field}
    for column in table.columns if meanings else ():
        meaning = meanings.pop(squashed(column.title), None)
        if meaning is not None and not column.chosen and meaning.partition(" (")[0] not in taken:
            letter = f"#{column_letter(column.index)}"
            table = _applied(_Correction(meaning, (table.kind,), letter, meaning), table) or table
    return table


def _sheet(text: str, grids: Sequence[Grid]) -> tuple[Grid, Kind]:
    name, _, word = text.rpartition("=")
    kind = next((kind for kind in KINDS if kind == word.strip().lower()), None)
    if not kind:
        raise InputError(f"--sheet {text}: write NAME=KIND, with one of {', '.join(KINDS)}.")
    for grid in grids:
        if grid.name.strip().casefold() == name.strip().casefold():
            return grid, kind
    names = listed([grid.name for grid in grids], 30)
    raise InputError(f"--sheet {text}: there is no such sheet. Use one of: {names}.")


def _correction(text: str) -> _Correction:
    column, equals, meaning = text.rpartition("=")
    if not equals:
        raise InputError(f'--column {text}: write NAME=FIELD, such as "Mass=quantity (t)".')
    prefix, _, rest = column.partition(":")
    kinds = tuple(kind for kind in FIELDS if kind == prefix.strip().lower() and rest)
    return _Correction(text, kinds or LISTS, (rest if kinds else column).strip(), meaning.strip())


def _applied(correction: _Correction, table: Table) -> Table | None:
    index = _index(correction, table)
    if index is None:
        return None
    if correction.meaning.lower() in ("", "ignore"):
        return table.remapped(index, "")
    meaning = _meaning(correction.meaning, table.kind)
    if not meaning:
        return None
    name, unit = meaning
    measure = FIELDS[table.kind][name].measure
    if unit and measure != "count" and not is_unit(unit, measure):
        raise InputError(
            f"--column {correction.text}: the unit is unknown. Use one like kg or min."
        )
    return table.remapped(index, name, unit or None)


def _meaning(text: str, kind: Kind) -> tuple[str, str] | None:
    """A field by its own name, or else by any header that means it; and the unit."""
    parts = re.fullmatch(r"(.*?)(?: ?\((.*)\))?", text, re.DOTALL)
    name, unit = (parts[1], squashed(parts[2] or "")) if parts else (text, "")
    for own in (name, f"{name}:{unit}"):
        if own in FIELDS[kind]:
            return own, unit
    match = min(matches(text, kind), key=lambda match: match.rank, default=None)
    return match and (match.name, match.unit)


def _index(correction: _Correction, table: Table) -> int | None:
    """By name; by letter only in a named table, for columns with no name or the same one."""
    if table.kind not in correction.kinds:
        return None
    wanted = squashed(correction.column)
    found = [c.index for c in table.columns if f"#{column_letter(c.index)}" == correction.column]
    found += [c.index for c in table.columns if c.header == correction.column]
    found += [c.index for c in table.columns if wanted and squashed(c.header) == wanted]
    if len(correction.kinds) == 1 or table.headerless:
        found += [c.index for c in table.columns if column_letter(c.index) == correction.column]
    return found[0] if found else None


def _why_not(correction: _Correction, tables: Sequence[Table]) -> str:
    for table in tables:
        if _index(correction, table) is not None:
            return (
                f"--column {correction.text}: {table.kind} have no field '{correction.meaning}'. "
                f"Use one of: {', '.join(FIELDS[table.kind])}, ignore."
            )
    names = [c.title for table in tables if table.kind in correction.kinds for c in table.columns]
    return f"--column {correction.text}: there is no such column. Use one of: {listed(names, 40)}."
