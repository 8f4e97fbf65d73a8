"""Two tables about the same things, joined by an id: windows on one sheet, positions on another."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from emvrp_core.formats.sheets.cells.spelling import squashed
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, is_blank, quoted
from emvrp_core.formats.sheets.findings import Findings, listed, rows_text
from emvrp_core.formats.sheets.layout.fields import LOAD_FIELDS, POSITION_FIELDS
from emvrp_core.formats.sheets.layout.table import Column, Origin, Table

_NAMES = ("id", "name")
_COLUMNS_TRIED = 30


class _Link(NamedTuple):
    main: Column
    extra: Column


def can_join(one: Table, other: Table) -> bool:
    return bool(_link(one, other) or _link(other, one))


def joined(tables: Sequence[Table], findings: Findings) -> list[Table]:
    """As few tables as their ids allow. Orders go first, so that one customer may have several."""
    main, *others = sorted(
        tables, key=lambda table: (not table.keyed(*LOAD_FIELDS), not table.has(*POSITION_FIELDS))
    )
    apart = []
    for other in others:
        if link := _link(main, other):
            main = _merged(main, other, link, findings)
        elif link := _link(other, main):
            main = _merged(other, main, link, findings)
        else:
            apart.append(other)
    return [main, *apart]


def _link(main: Table, extra: Table) -> _Link | None:
    """Monday's and Tuesday's stops share ids too, but they also share their columns."""
    fields = [{c.field for c in table.columns} - {"", *_NAMES} for table in (main, extra)]
    if fields[0] & fields[1] or not fields[1]:
        return None
    best, most = None, (False, 0, False)
    for theirs in _possible_keys(extra):
        keys = set(filter(None, _keys(extra, theirs)))
        for ours in _possible_keys(main):
            same_name = squashed(ours.header) == squashed(theirs.header)
            both_ids = all({c.field, c.rival_to} & set(_NAMES) for c in (ours, theirs))
            own = set(filter(None, _keys(main, ours))) if same_name or both_ids else set()
            shared = len(own & keys)
            merit = same_name, shared, ours.field == "id"
            if shared and 2 * shared >= min(len(own), len(keys)) and merit > most:
                best, most = _Link(ours, theirs), merit
    return best


def _possible_keys(table: Table) -> Iterator[Column]:
    return (c for c in table.columns[:_COLUMNS_TRIED] if c.field in ("", *_NAMES) and c.header)


def _keys(table: Table, column: Column) -> list[str]:
    """One for each row of the grid below the header."""
    rows, index = table.grid.rows[table.body :], column.index
    return [cell_text(row[index]).casefold() if index < len(row) else "" for row in rows]


def _merged(main: Table, extra: Table, link: _Link, findings: Findings) -> Table:
    source, width = extra.grid.source, len(main.columns)
    numbers: dict[str, int] = {}
    for number, key in enumerate(_keys(extra, link.extra), extra.body + 1):
        if key and numbers.setdefault(key, number) != number:
            cell = extra.grid.rows[number - 1][link.extra.index]
            text = f"{quoted(cell)} is also in row {numbers[key]}. Keep one row for each."
            findings.problem(source, text, number, link.extra.title)
    added = [column for column in extra.columns if column is not link.extra]
    rows: list[list[Cell]] = list(main.grid.rows[: main.body])
    origins, alone = {}, []
    for number, key in enumerate(_keys(main, link.main), main.body + 1):
        row, theirs = main.grid.rows[number - 1], []
        if key in numbers:
            origins[number] = numbers[key]
            theirs = extra.grid.rows[numbers[key] - 1]
        elif not is_blank(row):
            alone.append(number)
        cells = [theirs[c.index] if c.index < len(theirs) else "" for c in added]
        rows.append([*(row + [""] * width)[:width], *cells, *row[width:]])
    findings.note(source, f"joined to {main.grid.name} by the column {link.extra.title}.")
    if alone:
        findings.note(main.grid.source, f"{extra.grid.name} has nothing for {rows_text(alone)}.")
    if spare := sorted(set(numbers.values()) - set(origins.values())):
        names = [quoted(extra.grid.rows[number - 1][link.extra.index]) for number in spare]
        findings.note(source, f"not in {main.grid.name}, and so not used: {listed(names)}.")
    columns = [
        replace(
            c,
            index=index,
            field="" if main.has(c.field) else c.field,
            origin=Origin(source, origins),
        )
        for index, c in enumerate(added, width)
    ]
    grid = replace(main.grid, rows=rows, notes=main.grid.notes + extra.grid.notes)
    return replace(main, grid=grid, columns=(*main.columns, *columns))
