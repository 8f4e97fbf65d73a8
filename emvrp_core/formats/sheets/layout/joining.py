"""Two tables about the same things, joined by an id: windows on one sheet, positions on another."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from emvrp_core.formats.sheets.cells.spelling import squashed, words
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, is_blank, quoted
from emvrp_core.formats.sheets.findings import Findings, listed, rows_text
from emvrp_core.formats.sheets.layout.fields import LOAD_FIELDS, PLACE_FIELDS
from emvrp_core.formats.sheets.layout.table import Column, Origin, Table

_NAMES = ("id", "name")
_COLUMNS_TRIED = 30
_MAY_REPEAT = {"address", "house_number", "postcode", "town", "country", "date", "status"}
_ORDERS = ("order", "job", "auftrag", "bestell", "commande", "pedido", "ordini")
_SLIPS = 0.1  # the share of ids that may repeat by mistake


class _Link(NamedTuple):
    main: Column
    extra: Column
    same_name: bool
    share: float


def overlap(main: Table, extra: Table) -> float:
    """The share of their ids that both have; 0 if `extra` cannot be joined to `main`."""
    link = _link(main, extra)
    return link.share if link else 0.0


def joined(tables: Sequence[Table], findings: Findings) -> list[Table]:
    """As few tables as their ids allow. Orders go first, so that one customer may have several."""

    def place(table: Table) -> tuple[bool, bool, bool]:
        are_orders = any(word.startswith(_ORDERS) for word in words(table.grid.name))
        return not are_orders, not table.keyed(*LOAD_FIELDS), not table.has(*PLACE_FIELDS)

    main, *others = sorted(tables, key=place)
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
    own, added = ({c.field for c in table.columns} - {"", *_NAMES} for table in (main, extra))
    if (own & added) - _MAY_REPEAT or (added and added <= own) or len(extra.columns) < 2:
        return None
    links = []
    for theirs in _possible_keys(extra):
        keys = list(filter(None, _keys(extra, theirs)))
        distinct = set(keys)
        if len(keys) - len(distinct) > 1 + len(keys) * _SLIPS:
            continue  # it has several rows for each, as a history has
        for ours in _possible_keys(main):
            same_name = squashed(ours.header) == squashed(theirs.header)
            are_ids = [bool({c.field, c.rival_to} & set(_NAMES)) for c in (ours, theirs)]
            if (same_name and (added or all(are_ids))) or (added and all(are_ids)):
                ids = set(filter(None, _keys(main, ours)))
                shared = len(ids & distinct)
                if shared and 2 * shared >= min(len(ids), len(distinct)):
                    links.append(_Link(ours, theirs, same_name, shared / len(ids | distinct)))
    return max(links, key=lambda k: (k.same_name, k.share, k.main.field == "id"), default=None)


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
    findings.note(
        source,
        f"joined to {main.grid.name} by the column {link.extra.title}. "
        f'You can change that (--sheet "{extra.grid.name}=ignore").',
    )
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
