"""A grid with the meaning of its columns."""

from dataclasses import dataclass, replace
from itertools import islice

from emvrp_core.formats.sheets.files.grid import Cell, Grid, cell_text, column_letter
from emvrp_core.formats.sheets.layout.fields import FIELDS, Kind
from emvrp_core.formats.sheets.layout.headers import named_unit

_CELLS_SAMPLED = 40


@dataclass(frozen=True)
class Column:
    """`field` is empty if the column is not used. `rival_to` is the field that another one won.

    A `chosen` meaning is the user's, and no guess displaces it.
    """

    index: int
    header: str
    field: str = ""
    unit: str = ""
    rival_to: str = ""
    chosen: bool = False

    @property
    def title(self) -> str:
        return " ".join(self.header.split())[:60] or column_letter(self.index)

    @property
    def meaning(self) -> str:
        """As `--column` takes it."""
        return f"{self.field} ({self.unit})" if self.field and self.unit else self.field or "ignore"


@dataclass(frozen=True, eq=False)
class Table:
    """`body` is the index of the first row below the header. Only lists have `columns`."""

    grid: Grid
    kind: Kind
    columns: tuple[Column, ...] = ()
    body: int = 0
    unit: str = ""  # of a matrix, if the user chose one

    def column(self, field: str) -> Column | None:
        return next((c for c in self.columns if field and c.field == field), None)

    def has(self, *fields: str) -> bool:
        return any(column.field in fields for column in self.columns)

    def sample(self, index: int, count: int = _CELLS_SAMPLED) -> list[Cell]:
        """The first filled cells of a column."""
        cells = (row[index] for row in islice(self.grid.rows, self.body, None) if index < len(row))
        return list(islice(filter(cell_text, cells), count))

    def remapped(
        self, index: int, field: str, unit: str | None = None, chosen: bool = True
    ) -> "Table":
        """Give a column the user's meaning; any other column loses that meaning."""
        if unit is None:
            measure = FIELDS[self.kind][field].measure if field else ""
            unit = named_unit(self.columns[index].header, measure)
        columns = [
            Column(c.index, c.header) if field and field in (c.field, c.rival_to) else c
            for c in self.columns
        ]
        columns[index] = Column(index, columns[index].header, field, unit, chosen=chosen)
        return replace(self, columns=tuple(columns))
