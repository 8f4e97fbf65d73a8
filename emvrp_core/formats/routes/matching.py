"""Finding the vehicle, stop or depot that a cell means, after a spreadsheet has had its way."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable

from emvrp_core.formats.export.csv_text import unguarded
from emvrp_core.formats.sheets.files.grid import Cell, cell_text
from emvrp_core.formats.text import with_plain_line_ends
from emvrp_core.model.instance import Customer, Depot, Vehicle, label

_NUMBER = re.compile(r"\+?0*(\d+?)(?:[.,]0*|([.,]\d*?[1-9])0*)?")


class Register:
    """Tries ids as written, then without stray spaces, then loosely; and names last."""

    def __init__(self, items: Iterable[Customer | Depot | Vehicle], from_csv: bool) -> None:
        self._from_csv = from_csv
        self.guessed: dict[str, str] = {}
        as_written = with_plain_line_ends if from_csv else str
        self._levels: list[tuple[Callable[[str], str], dict[str, set[str]]]] = [
            (form, defaultdict(set)) for form in (as_written, cell_text, _loose, _loose)
        ]
        for item in items:
            for form, index in self._levels[:-1]:
                index[form(item.id)].add(item.id)
            for name in (item.name, label(item)):
                self._levels[-1][1][_loose(name)].add(item.id)

    def find(self, cell: Cell) -> str | None:
        """None if the cell fits nothing, or more than one."""
        written = cell if isinstance(cell, str) else cell_text(cell)
        # A CSV of ours has guards, unless a spreadsheet took them off.
        texts = (unguarded(written), written) if self._from_csv else (written, unguarded(written))
        for level, (form, index) in enumerate(self._levels):
            for text in texts:
                if ids := index.get(form(text) or "\n"):
                    if len(ids) > 1:
                        return None
                    if level == 2:
                        self.guessed[cell_text(cell)] = min(ids)
                    return min(ids)
        return None


def _loose(text: str) -> str:
    """Whatever the case and spacing; 007, 7 and 7.0 are alike."""
    plain = " ".join(unguarded(cell_text(text)).casefold().split())
    number = _NUMBER.fullmatch(plain) if len(plain) < 40 else None
    return number[1] + (number[2] or "").replace(",", ".") if number else plain
