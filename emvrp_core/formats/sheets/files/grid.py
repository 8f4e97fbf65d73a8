"""A sheet or a CSV file as rows of cells."""

import json
import re
import unicodedata
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

Cell = str | float | int | bool | time | date | datetime | timedelta
Address = tuple[int, int]

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\u202a-\u202e\ufeff]")
_LONGEST_QUOTE = 60


class Measured(float):
    """A number whose cell format shows a word beside it, as 0.0 "t" does."""

    unit: str


@dataclass(frozen=True, eq=False)
class Grid:
    """Row numbers are indexes plus one. `source` is for messages; `name` is the sheet or file."""

    source: str
    name: str
    rows: list[list[Cell]]
    separator: str = ""
    notes: tuple[str, ...] = ()
    hidden: bool = False
    merged: tuple[tuple[Address, int], ...] = ()  # the top cell, and its height


def cell_text(cell: Cell) -> str:
    """The cell as its author sees it, without stray spaces: the number 7.0 is '7'."""
    if isinstance(cell, str):
        if cell.isascii() and cell.isprintable():
            return cell.strip()
        visible = _INVISIBLE.sub("", cell).replace("\xa0", " ")
        return unicodedata.normalize("NFC", visible).strip()
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e18:
        return str(int(cell))
    return str(cell)


def text_of(cell: Cell, exact: bool) -> str:
    """Our own tables put text in JSON quotes where a spreadsheet would not keep it as it is."""
    if exact and isinstance(cell, str) and len(cell) > 1 and cell[0] == cell[-1] == '"':
        try:
            return str(json.loads(cell)).encode(errors="replace").decode()
        except ValueError:
            pass
    return cell_text(cell)


def shown_text(cell: Cell) -> str:
    """For people: a time without its seconds, a number with the unit of its format."""
    if isinstance(cell, str):
        return cell_text(cell)
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, datetime) and cell.time() == time():
        return cell.date().isoformat()
    if isinstance(cell, datetime | time | timedelta):
        return re.sub(r"(?<=:\d\d):00$", "", str(cell))
    text = f"{cell:.15g}" if isinstance(cell, float) and cell % 1 else cell_text(cell)
    return f"{text} {cell.unit}" if isinstance(cell, Measured) else text


def is_blank(row: list[Cell]) -> bool:
    return not any(map(cell_text, row))


def quoted(cell: Cell) -> str:
    """A value for a message: on one line, and short."""
    text = " ".join(cell_text(cell).split())
    return f"'{text[:_LONGEST_QUOTE]}…'" if len(text) > _LONGEST_QUOTE else f"'{text}'"


def column_letter(index: int) -> str:
    """A for 0, AA for 26."""
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)
