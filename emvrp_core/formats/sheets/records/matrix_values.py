"""The cells of a matrix as km or minutes."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from emvrp_core.formats.sheets.cells.clock import parse_moment
from emvrp_core.formats.sheets.cells.numbers import decimal_marks, in_model_units, parse_number
from emvrp_core.formats.sheets.files.grid import Cell, cell_text
from emvrp_core.formats.sheets.findings import CellError
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.reader import Context
from emvrp_core.model.errors import PROBLEMS_SHOWN
from emvrp_core.model.instance import Customer, Depot, Floats
from emvrp_core.model.validation import LARGEST_NUMBER

MEASURES = {"distances": "length", "durations": "duration"}
_NO_WAY = {"", "-", "–", "—", "x", "inf", "infinity", "∞", "null"}
_REMEDY = "Enter 0 or more, or leave it empty for no way."
_CELLS_SAMPLED = 20_000


class MatrixValues:
    def __init__(self, table: Table, unit: str, context: Context, cells: list[list[Cell]]) -> None:
        self.table, self.context, self.cells = table, context, cells
        self.unit, self.measure = unit, MEASURES[table.kind]
        marks = decimal_marks(islice((cell for row in cells for cell in row), _CELLS_SAMPLED))
        usual = "." if table.grid.separator == "," and not marks else ""
        self.mark = context.decimal or (marks.pop() if len(marks) == 1 else usual)
        self.known: dict[Cell, float] = {}

    def matrix(self, rows: list[int], places: Sequence[Depot | Customer]) -> Floats:
        matrix, problems = np.zeros((len(places), len(places))), 0
        for origin, cells in enumerate(self.cells):
            if (plain := self._plain_row(cells)) is not None:
                matrix[origin] = plain
                continue
            for target, cell in enumerate(cells):
                try:
                    matrix[origin, target] = self.value(cell)
                except CellError as error:
                    source, column = self.table.grid.source, places[target].id
                    self.context.findings.problem(source, str(error), rows[origin] + 1, column)
                    problems += 1
            if problems > 20 * PROBLEMS_SHOWN:
                break
        if not self.context.exact:
            own_row = np.asarray(rows)[:, None] == np.asarray(rows)
            matrix[own_row & np.isinf(matrix)] = 0
        return matrix

    def _plain_row(self, cells: list[Cell]) -> Floats | None:
        """Most rows hold only plain numbers, which numpy reads far faster."""
        types = set(map(type, cells))
        if self.unit not in ("", "km", "min") or not types <= {float, int, str}:
            return None
        if str in types and self.mark != "." and any(isinstance(c, str) and c for c in cells):
            return None
        try:
            row = np.array([np.inf if cell == "" else cell for cell in cells], dtype=np.float64)
        except ValueError:
            return None
        usable = (row >= 0) & (row <= LARGEST_NUMBER)
        return row if usable.sum() + cells.count("") == len(cells) else None

    def value(self, cell: Cell) -> float:
        if isinstance(cell, str) and cell in self.known:
            return self.known[cell]
        if cell_text(cell).lower() in _NO_WAY:
            return np.inf
        moment = parse_moment(cell) if self.measure == "duration" else None
        if moment and not moment.days and moment.minutes is not None and moment.minutes >= 0:
            return moment.minutes
        number = parse_number(cell, self.mark, _REMEDY)
        self.known[cell] = in_model_units(cell, number, self.unit, self.measure, _REMEDY)
        return self.known[cell]
