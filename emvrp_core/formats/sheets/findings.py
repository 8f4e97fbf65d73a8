"""Problems and notes, gathered so that the user gets them all at once."""

from collections.abc import Callable, Sequence

from emvrp_core.formats.sheets.files.grid import Cell
from emvrp_core.model.errors import InputError

_NAMED = 8


class CellError(Exception):
    """What is wrong with a value and how to mend it; the caller adds where it is."""


def parses(parse: Callable[[Cell], object], cell: Cell) -> bool:
    try:
        parse(cell)
    except CellError:
        return False
    return True


class Findings:
    def __init__(self) -> None:
        self._problems: dict[str, list[tuple[int, str]]] = {}
        self.notes: list[str] = []

    def problem(self, source: str, text: str, row: int = 0, column: str = "", id: str = "") -> None:
        parts = source, row and f", row {row}", id and f" ({id})", column and f", column {column}"
        where = "".join(part for part in parts if part)
        self._problems.setdefault(source, []).append((row, f"{where}: {text}" if where else text))

    def note(self, source: str, text: str) -> None:
        note = f"{source}: {text}" if source else text
        if note not in self.notes:
            self.notes.append(note)

    def refuse(self) -> None:
        """Raise the problems, if there are any, file by file and row by row."""
        if self._problems:
            in_order = (sorted(found, key=lambda p: p[0]) for found in self._problems.values())
            raise InputError(*dict.fromkeys(text for found in in_order for _, text in found))


def listed(names: Sequence[object], most: int = _NAMED) -> str:
    """a, b, c and 4 more."""
    rest = len(names) - most
    return ", ".join(map(str, names[:most])) + (f" and {rest:,} more" if rest > 0 else "")


def rows_text(numbers: Sequence[int]) -> str:
    return ("row " if len(numbers) == 1 else "rows ") + listed(numbers)
