"""What a sheet shows beyond its bare values: errors, number formats, merged and hidden rows.

Left out, each would be misread in silence: #N/A as empty, 007 as 7, 1.5 t as 1.5 kg.
"""

from dataclasses import dataclass, field

from emvrp_core.formats.limits import check_extent
from emvrp_core.formats.sheets.files.grid import Address, Cell, Grid, is_blank
from emvrp_core.formats.sheets.files.number_formats import as_shown

NO_RESULT = "#FORMULA WITHOUT A RESULT"


@dataclass
class Survey:
    source: str
    texts: dict[Address, str] = field(default_factory=dict)  # shown in place of a value
    formats: dict[Address, str] = field(default_factory=dict)
    merged: list[tuple[Address, int]] = field(default_factory=list)  # the top cell, and its height
    hidden_rows: list[int] = field(default_factory=list)
    height: int = 0
    width: int = 0

    def reach(self, row: int, column: int) -> None:
        """Readers lay a sheet out in full, so one far cell could exhaust the memory."""
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            check_extent(self.source, self.height, self.width)

    def grid(self, name: str, rows: list[list[Cell]], hidden: bool) -> Grid:
        rows += [[] for _ in range(self.height - len(rows))]
        for row in rows:
            row += [""] * (self.width - len(row))
        for (r, c), text in self.texts.items():
            rows[r][c] = text
        for (r, c), pattern in self.formats.items():
            rows[r][c] = as_shown(rows[r][c], pattern)
        merged = tuple(
            ((r, c), n) for (r, c), n in self.merged if r < self.height and c < self.width
        )
        filled = [not is_blank(row) for row in rows] if merged else []
        for (r, c), height in merged:
            for below in range(r + 1, min(r + height, self.height)):
                if filled[below]:  # a row that is merged all the way is one row, not two
                    rows[below][c] = rows[r][c]
        return Grid(self.source, name, rows, "", self._notes(rows), hidden, merged)

    def _notes(self, rows: list[list[Cell]]) -> tuple[str, ...]:
        filled = [r + 1 for r in self.hidden_rows if r < len(rows) and any(rows[r])]
        if not filled:
            return ()
        return (
            f"{self.source}: hidden or filtered rows are read too ({len(filled):,}, from row "
            f"{filled[0]}). Delete them if they do not belong in the plan.",
        )
