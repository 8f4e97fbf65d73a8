"""Finding the names of the columns, below any titles and over up to two rows."""

from collections.abc import Collection
from itertools import islice

from emvrp_core.formats.sheets.cells.clock import looks_like_time
from emvrp_core.formats.sheets.cells.degrees import parse_pair
from emvrp_core.formats.sheets.cells.numbers import looks_like_number
from emvrp_core.formats.sheets.cells.spelling import squashed
from emvrp_core.formats.sheets.files.grid import Cell, Grid, cell_text, is_blank
from emvrp_core.formats.sheets.findings import parses
from emvrp_core.formats.sheets.layout.fields import Kind
from emvrp_core.formats.sheets.layout.headers import matches, named_unit

_HEADER_SEARCH_ROWS = 50
COLUMNS_MATCHED = 1000


def find_header(grid: Grid, kind: Kind, known: Collection[str]) -> tuple[list[str], int]:
    """The name of each column, and the index of the first row below them."""
    top = _header_row(grid, kind, known)
    if _holds_values(grid, top, kind, known):
        return [""] * max(map(len, grid.rows)), 0
    headers = _headers(grid, top, kind)
    body = top + 1
    if body < len(grid.rows) and _continues_header(headers, grid.rows[body], kind):
        headers = _merged(headers, grid.rows[body], kind)
        body += 1
    return headers, body


def fields_named(row: list[Cell], kind: Kind) -> int:
    """How many different fields the cells of a row name."""
    texts = [
        cell
        for cell in row[:COLUMNS_MATCHED]
        if isinstance(cell, str) and cell.strip() and not cell[0].isdigit() and len(cell) < 100
    ]
    return len({found[0].field for text in texts if (found := matches(text, kind))})


def _holds_values(grid: Grid, top: int, kind: Kind, known: Collection[str]) -> bool:
    """A file with no header, whose first row is one like the others."""
    row = grid.rows[top][:COLUMNS_MATCHED] if grid.rows else []
    texts = [text for text in map(cell_text, row) if text]
    values = sum(looks_like_time(text) or parses(parse_pair, text) for text in texts)
    explained = any(squashed(text) in known and not looks_like_number(text) for text in texts)
    return values >= min(2, len(texts) - 1) > 0 and fields_named(row, kind) < 2 and not explained


def _header_row(grid: Grid, kind: Kind, known: Collection[str]) -> int:
    def likeness(index: int) -> tuple[int, int]:
        texts = list(filter(None, map(cell_text, grid.rows[index][:COLUMNS_MATCHED])))
        named = fields_named(grid.rows[index], kind) + (
            sum(squashed(t) in known for t in texts) if known else 0
        )
        # With no names that we know, it is the first full row of words.
        numbers = sum(map(looks_like_number, texts))
        return named if named > 1 else 0, 0 if numbers else len(texts)

    filled = (index for index, row in enumerate(grid.rows) if not is_blank(row))
    return max(islice(filled, _HEADER_SEARCH_ROWS), key=likeness, default=0)


def _headers(grid: Grid, top: int, kind: Kind) -> list[str]:
    width = max(map(len, grid.rows[top:]), default=0)
    if grid.separator and grid.rows:
        width = len(grid.rows[top])
    names = _padded(grid.rows[top] if grid.rows else [], width)
    above = _padded(grid.rows[top - 1] if top else [], width)
    if sum(map(bool, above)) < 2 or any(name.endswith(":") for name in above):
        return names  # a title, or details of the export
    group, headers = "", []
    for name, over in zip(names, above, strict=True):
        group = over or group
        found = matches(name, kind)
        if not name:
            name = over if matches(over, kind) else ""
        elif not found:
            name = f"{group} {name}" if matches(f"{group} {name}", kind) else name
        elif not found[0].unit and (unit := named_unit(group, found[0].field.measure)):
            name = f"{name} ({unit})"
        headers.append(name)
    return headers


def _continues_header(headers: list[str], row: list[Cell], kind: Kind) -> bool:
    """A row of units, or of names such as From and To, below the header."""
    texts = _padded(row, min(len(headers), COLUMNS_MATCHED))
    if any(looks_like_time(text) or parses(parse_pair, text) for text in texts if text):
        return False
    units = any(
        named_unit(text, match.field.measure)
        for header, text in zip(headers, texts, strict=False)
        for match in matches(header, kind)
    )
    names = {m.field for text in texts for m in matches(text, kind) if m.field.measure != "text"}
    return units or len(names) > 1 or {text[0] for text in texts if text} in ({"("}, {"["})


def _merged(headers: list[str], row: list[Cell], kind: Kind) -> list[str]:
    merged = []
    for header, below in zip(headers, _padded(row, len(headers)), strict=True):
        both = f"{header} ({below.strip('()[]')})" if below and header else header or below
        exact = [text for text in (f"{header} {below}", below) if below and matches(text, kind)]
        merged.append(exact[0].strip() if exact else both)
    return merged


def _padded(row: list[Cell], width: int) -> list[str]:
    return [cell_text(cell) for cell in row[:width]] + [""] * (width - len(row))
