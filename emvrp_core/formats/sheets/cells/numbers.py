"""Numbers as people type them. 1,250 and 1.250 are read only where the file shows its habit."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from emvrp_core.formats.sheets.cells.spelling import squashed
from emvrp_core.formats.sheets.cells.unit_names import (
    COUNTED,
    MONEY,
    UNITS,
    converted,
    currency_in,
    without_currency,
)
from emvrp_core.formats.sheets.files.grid import Cell, Measured, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError
from emvrp_core.model.validation import LARGEST_NUMBER

_NUMBER = re.compile(
    r"'?(?P<sign>[-+]?) ?(?P<digits>[.,]?[0-9][0-9.,' ]*?)(?P<power>[eE][-+]?[0-9]+)?"
    r" ?(?P<unit>/? ?[^\W\d_][\w/. ]*)?"
)
_PLAIN = re.compile(r"[0-9]{1,15}(?:\.[0-9]{1,2})?")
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
    currency: str = ""


def looks_like_number(cell: Cell) -> bool:
    return type(cell) in (int, float, Measured) or _parts(cell) is not None


def is_money(cell: Cell) -> bool:
    text = cell.unit if isinstance(cell, Measured) else cell_text(cell)
    return bool(currency_in(text)) and looks_like_number(cell)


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
        currency = currency_in(cell.unit)
        return Number(float(cell), "" if currency else squashed(cell.unit), currency)
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return Number(float(cell))
    if isinstance(cell, str) and _PLAIN.fullmatch(cell):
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
    return Number(value + 0.0, squashed(parts["unit"] or ""), currency_in(cell_text(cell)))


def _parts(cell: Cell) -> re.Match[str] | None:
    return _text_parts(cell) if isinstance(cell, str) and len(cell) <= 10 * _LONGEST else None


@lru_cache(maxsize=16384)
def _text_parts(cell: str) -> re.Match[str] | None:
    if len(text := cell_text(cell)) > _LONGEST:
        return None
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")
    return _NUMBER.fullmatch(
        text if text[-1:].isdigit() and text[0].isdigit() else without_currency(text).strip()
    )


def _possible_marks(parts: re.Match[str]) -> list[str]:
    digits = parts["digits"].rstrip()
    if parts["power"] and _EITHER_WAY.fullmatch(digits):
        return [digits[-4]]
    return [mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(digits)]


def in_model_units(
    cell: Cell, number: Number, unit: str, measure: str, remedy: str, signed: bool = False
) -> float:
    """A unit in the cell goes before the column's `unit`."""
    if number.currency and measure not in MONEY:
        raise CellError(f"{quoted(cell)} is an amount of money. {remedy}")
    if number.unit and number.unit not in UNITS.get(measure, ()):
        same_count = COUNTED.get(number.unit, number.unit) == COUNTED.get(unit, unit)
        if not same_count:
            raise CellError(f"{quoted(cell)} is not in a unit that fits here. {remedy}")
    value = converted(number.value, number.unit or unit, measure)
    if not math.isfinite(value) or abs(value) > LARGEST_NUMBER:
        raise CellError(f"{quoted(cell)} is too large, or not a finite number. {remedy}")
    if value < 0 and not signed:
        raise CellError(f"{quoted(cell)} is negative. {remedy}")
    return value
