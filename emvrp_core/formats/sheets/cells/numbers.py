"""Numbers as people type them. 1,250 and 1.250 are read only where the file shows its habit."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from emvrp_core.formats.sheets.files.grid import Cell, Measured, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError
from emvrp_core.formats.sheets.layout.headers import squashed

_NUMBER = re.compile(
    r"'?(?P<sign>[-+]?) ?(?P<digits>[.,]?[0-9][0-9.,' ]*?)(?P<power>[eE][-+]?[0-9]+)?"
    r" ?(?P<unit>[^\W\d_][\w/. ]*)?"
)
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_WRITTEN_WITH = {
    mark: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:(?:[{group}][0-9]{{2}})*|(?:[{group}' ][0-9]{{3}})*)"
        rf"[{group}' ][0-9]{{3}})(?:[{mark}][0-9]*)?"
    )
    for mark, group in (".,", ",.")
}
_LONGEST = 60


class Number(NamedTuple):
    value: float
    unit: str = ""


def looks_like_number(cell: Cell) -> bool:
    return type(cell) in (int, float, Measured) or _parts(cell) is not None


def reads_either_way(cell: Cell) -> bool:
    parts = _parts(cell)
    return bool(parts and not parts["power"] and _EITHER_WAY.fullmatch(parts["digits"]))


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The marks of those cells that can be read in one way only."""
    marks = set()
    for parts in filter(None, map(_parts, cells)):
        if len(possible := _possible_marks(parts)) == 1:
            marks.add(possible[0])
    return marks


def parse_number(cell: Cell, mark: str = "", remedy: str = "Enter a number.") -> Number:
    """`mark` is the decimal mark for a cell that reads either way; empty if it is not known."""
    if isinstance(cell, Measured):
        return Number(float(cell), cell.unit.lower())
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return Number(float(cell))
    parts = _parts(cell)
    possible = _possible_marks(parts) if parts else []
    if not parts or not possible:
        raise CellError(f"{quoted(cell)} is not a number. {remedy}")
    if len(possible) == 1:
        mark = possible[0]
    elif not mark and reads_either_way(cell):
        whole, rest = re.split("[.,]", parts["digits"])
        raise CellError(
            f"{quoted(cell)} could be {whole}{rest} or {float(f'{whole}.{rest}'):g}. Write it "
            "without a thousands separator, or choose the decimal mark (--decimal)."
        )
    digits = re.sub(f"[^0-9{mark or '.'}]", "", parts["digits"]).replace(",", ".")
    value = float(parts["sign"] + digits + (parts["power"] or ""))
    return Number(value + 0.0, squashed(parts["unit"] or ""))


def _parts(cell: Cell) -> re.Match[str] | None:
    if not isinstance(cell, str) or len(text := cell_text(cell)) > _LONGEST:
        return None
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")
    return _NUMBER.fullmatch(text)


def _possible_marks(parts: re.Match[str]) -> list[str]:
    digits = parts["digits"].rstrip()
    if parts["power"] and _EITHER_WAY.fullmatch(digits):
        return [digits[-4]]
    return [mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(digits)]
