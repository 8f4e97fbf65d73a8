"""CSV text as a grid, whatever its separator."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from emvrp_core.formats.limits import check_extent
from emvrp_core.formats.sheets.files.grid import Cell, Grid
from emvrp_core.formats.text import Decoded
from emvrp_core.model.errors import InputError

# On a tie the earlier wins: a comma is the likeliest to be part of a value.
_SEPARATORS = "\t;|,"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_QUOTED_LINES = re.compile(r'(?:"(?=[^\n]*[,;\t])(?:[^"\n]|"")++"(?:\n+|$))++')
_ROWS_SAMPLED = 60


def delimited_grid(decoded: Decoded, source: str) -> Grid:
    text = decoded.text
    check_extent(source, text.count("\n"), cells=max(map(text.count, _SEPARATORS)))
    if text.startswith("```"):
        text = _CODE_FENCE.sub("", text)
    if _QUOTED_LINES.fullmatch(text[:20_000].rpartition("\n")[0] or text):
        # Excel opened the file as one column, and saved it so.
        text = re.sub(r'^"|"$', "", text, flags=re.MULTILINE).replace('""', '"')
    if (declared := _DECLARED.match(text)) and declared[1] in _SEPARATORS:
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _regularity(text, candidate))
    rows: list[list[Cell]] = []
    try:
        for row in csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True):
            if any(_swallowed_rows(cell, separator, rows) for cell in row if "\n" in cell):
                raise csv.Error
            rows.append(list(row))
    except csv.Error:
        raise InputError(
            f'{source}, row {len(rows) + 1}: a value opens with a quotation mark (") that is not '
            "closed, or is far too long. Close or remove the mark."
        ) from None
    check_extent(source, len(rows), max(map(len, rows), default=0))
    return Grid(source, source, rows, separator, decoded.notes)


def _regularity(text: str, separator: str) -> int:
    """How many rows share one width, a row of names among them."""
    reader = csv.reader(io.StringIO(text[:1_000_000]), delimiter=separator, skipinitialspace=True)
    try:
        rows = [row for row in islice(reader, _ROWS_SAMPLED) if len(row) > 1]
    except csv.Error:
        return 0
    # Decimal commas split the rows of numbers evenly too, but never the header.
    others = re.compile("|".join(re.escape(other) for other in "\t;" if other != separator))
    widths = Counter(len(row) for row in rows if len(others.findall("".join(row))) < len(row) - 1)
    return max(widths.values(), default=0) + widths.total()


def _swallowed_rows(cell: str, separator: str, earlier: list[list[Cell]]) -> bool:
    """An unclosed quote takes the following rows into one cell, and they would be lost."""
    width = len(earlier[-1]) if earlier else 0
    return width > 2 and any(line.count(separator) >= width - 1 for line in cell.split("\n")[1:])
