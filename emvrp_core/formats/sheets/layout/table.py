"""A grid with the meaning of its columns."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from emvrp_core.formats.sheets.files.grid import Cell, Grid, cell_text, column_letter
from emvrp_core.formats.sheets.layout.fields import FIELDS, Kind
from emvrp_core.formats.sheets.layout.headers import named_unit

_CELLS_SAMPLED = 40


class Origin(NamedTuple):
    """The sheet that a joined column comes from, and its row there for each row here."""

    source: str
    rows: Mapping[int, int]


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
    origin: Origin | None = None

    @property
    def title(self) -> str:
        return " ".join(self.header.split())[:60] or column_letter(self.index)

    @property
    def meaning(self) -> str:
        """As `--column` takes it."""
        return f"{self.field} ({self.unit})" if self.field and self.unit else self.field or "ignore"

    @property
    def base(self) -> str:
        """Of the field 'quantities:pallets', 'quantities'."""
        return self.field.partition(":")[0]

    @property
    def key(self) -> str:
        return self.field.partition(":")[2]


@dataclass(frozen=True, eq=False)
class Table:
    """`body` is the index of the first row below the header. Matrices have no `columns`."""

    grid: Grid
    kind: Kind
    columns: tuple[Column, ...] = ()
    body: int = 0
    unit: str = ""  # of a matrix, if the user chose one

    @property
    def typed(self) -> bool:
        """From an editor, whose names of columns are not among its rows."""
        return not self.body and any(column.header for column in self.columns)

    @property
    def headerless(self) -> bool:
        return not self.body and not self.typed

    def column(self, field: str) -> Column | None:
        return next((c for c in self.columns if field and c.field == field), None)

    def has(self, *fields: str) -> bool:
        return any(column.field in fields for column in self.columns)

    def keyed(self, *bases: str) -> list[Column]:
        """The columns of these fields, with any key or none."""
        return [column for column in self.columns if column.base in bases]

    def sample(self, index: int, count: int = _CELLS_SAMPLED) -> list[Cell]:
        """The first filled cells of a column."""
        cells = (row[index] for row in islice(self.grid.rows, self.body, None) if index < len(row))
        return list(islice(filter(cell_text, cells), count))

    def remapped(
        self, index: int, field: str, unit: str | None = None, chosen: bool = True
    ) -> "Table":
        """Give a column a meaning; any other column loses that meaning."""
        column = self.columns[index]
        if unit is None:
            unit = named_unit(column.header, FIELDS[self.kind][field].measure if field else "")
        columns = [
            replace(c, field="", unit="", rival_to="")
            if field and field in (c.field, c.rival_to)
            else c
            for c in self.columns
        ]
        columns[index] = Column(index, column.header, field, unit, "", chosen, column.origin)
        return replace(self, columns=tuple(columns))
