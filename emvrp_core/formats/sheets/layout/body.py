"""Which rows and columns of a table count. Whatever is passed over is named."""

import re
from itertools import islice

from emvrp_core.formats.sheets.files.grid import Cell, cell_text, is_blank
from emvrp_core.formats.sheets.findings import Findings, rows_text
from emvrp_core.formats.sheets.layout.fields import LISTS, LOAD_FIELDS, POSITION_FIELDS
from emvrp_core.formats.sheets.layout.header_row import fields_named
from emvrp_core.formats.sheets.layout.table import Column, Table
from emvrp_core.model.errors import InputError
from emvrp_core.model.validation import MAX_CUSTOMERS, MAX_DEPOTS, MAX_VEHICLES, size_problems

TOTAL = re.compile(r"((grand |sub ?-?)?totals?|sum|summe|gesamt|totaal|totale)\W*(\(.*\))?", re.I)
_ROWS_THAT_ARE_NO_DATA = 1000
_AMOUNTS = (*LOAD_FIELDS, "service", "count")
_MOST_OTHER_ROWS = 1000


def body_rows(table: Table, findings: Findings, exact: bool) -> tuple[list[int], list[list[Cell]]]:
    """The numbers and the cells of the rows that hold data, all as wide as the header."""
    grid, width = table.grid, len(table.columns)
    filled = [
        (n, row) for n, row in enumerate(grid.rows, 1) if n > table.body and not is_blank(row)
    ]
    if not table.has("date"):  # one of its days may be few enough
        refuse_too_many(table, len(filled) - _ROWS_THAT_ARE_NO_DATA, len(filled))
    headers = [column.header for column in table.columns]
    numbers, rows, skipped, short = [], [], [], []
    previous = 0
    for number, cells in filled:
        row = (cells + [""] * width)[:width]
        after_gap = number > 1 and number - 1 != previous and is_blank(grid.rows[number - 2])
        previous = number
        repeats = cell_text(row[-1]) == headers[-1] and list(map(cell_text, row)) == headers
        is_heading = not exact and (repeats or is_ruled(row) or _is_remark(table, row, after_gap))
        if is_heading or (not table.typed and _is_total(table, row)):
            skipped.append(number)
        elif not exact and after_gap and _starts_another_table(cells):
            findings.problem(
                grid.source, "another table starts here. Move it to its own sheet or file.", number
            )
            break
        elif len(cells) > width and not is_blank(cells[width:]):
            separator = "a tab" if grid.separator == "\t" else f"'{grid.separator}'"
            findings.problem(
                grid.source,
                f"there are {len(cells)} values, but {width} column names. Put quotation marks "
                f"around any value with {separator} in it, or name the extra column.",
                number,
            )
        else:
            numbers.append(number)
            rows.append(row)
            if (
                len(cells) < width
                and grid.separator
                and any(c.field for c in table.columns[len(cells) :])
            ):
                short.append(number)
    if not table.has("date"):
        refuse_too_many(table, len(rows), len(rows))
    _count_merged_amounts_once(table, dict(zip(numbers, rows, strict=True)), findings)
    if skipped:
        findings.note(grid.source, f"skipped as a total, heading or remark: {rows_text(skipped)}.")
    if short:
        findings.note(
            grid.source,
            f"the last values are missing, and read as empty, in {rows_text(short)}. "
            "Check that the others are under the right columns.",
        )
    return numbers, rows


def _count_merged_amounts_once(
    table: Table, rows: dict[int, list[Cell]], findings: Findings
) -> None:
    """A merged depot or window holds for each of its rows, but a merged load is their sum."""
    for column in (column for column in table.columns if column.base in _AMOUNTS):
        later = [
            number
            for (top, index), height in table.grid.merged
            if index == column.index and top + 1 in rows and cell_text(rows[top + 1][index])
            for number in range(top + 2, min(top + height, len(table.grid.rows)) + 1)
            if number in rows
        ]
        for number in later:
            rows[number][column.index] = ""
        if later:
            text = f"a merged amount counts in its first row only, not in {rows_text(later)}."
            findings.note(f"{table.grid.source}, column {column.title}", text)


def is_ruled(row: list[Cell]) -> bool:
    """Only dashes, as under the header of a printed table."""
    return all(isinstance(cell, str) and not cell.strip("-–—=: ") for cell in row)


def _is_remark(table: Table, row: list[Cell], after_gap: bool) -> bool:
    """A sentence that stands alone in the first column."""
    if len(table.columns) < 3 or not is_blank(row[1:]):
        return False
    text = cell_text(row[0])
    return text.startswith("#") or (after_gap and len(text.split()) > 2)


def _is_total(table: Table, row: list[Cell]) -> bool:
    if not any(map(TOTAL.fullmatch, islice(filter(None, map(cell_text, row)), 2))):
        return False
    # Total is also a chain of filling stations, but then the row has a place on the map.
    needed = [c for c in table.columns if c.field in (*POSITION_FIELDS, "depot")]
    return not _is_placed(table, row, needed)


def _is_placed(table: Table, row: list[Cell], needed: list[Column]) -> bool:
    texts = [cell_text(row[column.index]) for column in needed]
    if not all(texts) or not texts or any(map(TOTAL.fullmatch, texts)):
        return False
    # Some exports add up every column, the coordinates too.
    return not TOTAL.fullmatch(cell_text(row[0])) or not _adds_up(table, needed[0])


def _adds_up(table: Table, column: Column) -> bool:
    try:
        *parts, total = (
            float(cell_text(cell).replace(",", ".")) for cell in table.sample(column.index, 10**6)
        )
    except ValueError:
        return False
    return len(parts) > 1 and abs(sum(parts) - total) < 1e-3 * abs(total)


def _starts_another_table(row: list[Cell]) -> bool:
    filled = sum(map(bool, map(cell_text, row)))
    return max(fields_named(row, kind) for kind in LISTS) >= max(3, filled / 2)


def refuse_too_many(table: Table, rows: int, count: int) -> None:
    """At least `rows` hold data; `count` is for the message."""
    most = {"stops": MAX_CUSTOMERS + MAX_DEPOTS, "depots": MAX_DEPOTS, "vehicles": MAX_VEHICLES}
    if table.kind not in most:
        if rows > _MOST_OTHER_ROWS:
            raise InputError(
                f"{table.grid.source} has more than the limit of {_MOST_OTHER_ROWS:,} rows. Keep "
                "those that the day needs."
            )
    elif rows > most[table.kind]:
        sizes = [count if kind == table.kind else 1 for kind in most]
        raise InputError(*(f"{table.grid.source}: {text}" for text in size_problems(*sizes)))
