"""The times on a row of a routes file. Most are ours to work out, so odd ones are passed over."""

import re
from collections.abc import Mapping

from emvrp_core.formats.sheets.cells.clock import parse_moment
from emvrp_core.formats.sheets.files.grid import Cell, cell_text

_NUMBER = re.compile(r"[0-9]{1,15}(?:[.,][0-9]+)?")
HALF_A_MINUTE = 0.5 + 1e-6


def number_in(cell: Cell) -> float | None:
    text = cell_text(cell).removesuffix("min").strip()
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


class RowTimes:
    def __init__(self, cells: Mapping[str, Cell], geographic: bool) -> None:
        self._cells, self._geographic = cells, geographic

    def clock(self, field: str) -> float | None:
        cell = self._cells.get(field, "")
        if not self._geographic:
            return number_in(cell)
        moment = parse_moment(cell) if cell != "" else None
        return moment.minutes if moment else None

    def exact(self, field: str) -> float | None:
        """Minutes after midnight as we write them, or a clock time as people would."""
        number = number_in(self._cells.get(field, ""))
        return self.clock(field) if number is None else number

    def refined(self, field: str) -> float | None:
        """The clock time, which people edit, decides. Our exact one adds its seconds."""
        shown, exact = self.clock(field), self.exact("exact_start")
        if field not in self._cells:
            return exact
        if shown is None or exact is None or not self._geographic:
            return shown
        return exact if abs(shown - exact) <= HALF_A_MINUTE else shown

    def departure(self) -> float | None:
        """A vehicle that is held at its depot has set out, as far as its hours go, before then."""
        return self.refined("departure" if self.exact("wait_until") is None else "start")

    def break_start(self) -> float | None:
        return self.refined("start" if "start" in self._cells else "arrival")

    def break_length(self) -> float | None:
        if (length := self.exact("break")) is not None:
            return length
        start, end = self.break_start(), self.clock("departure")
        if start is None or end is None or end <= start:
            return None
        return round(end - start) if self._geographic else end - start

    def unreadable(self, *fields: str) -> list[str]:
        return [f for f in fields if cell_text(self._cells.get(f, "")) and self.exact(f) is None]
