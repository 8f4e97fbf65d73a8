"""A matrix of distances or durations, labelled by id, from row to column."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice

import numpy as np

from emvrp_core.formats.sheets.cells.clock import parse_moment
from emvrp_core.formats.sheets.cells.numbers import decimal_marks, parse_number
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError, listed
from emvrp_core.formats.sheets.layout.headers import named_unit
from emvrp_core.formats.sheets.layout.matrix_layout import find_layout
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.identity import Directory
from emvrp_core.formats.sheets.records.reader import Context, in_model_units, text_of
from emvrp_core.model.errors import PROBLEMS_SHOWN
from emvrp_core.model.instance import Customer, Depot, Floats
from emvrp_core.model.validation import LARGEST_NUMBER

MEASURES = {"distances": "length", "durations": "duration"}
_NO_WAY = {"", "-", "–", "—", "x", "inf", "infinity", "∞", "null"}
_REMEDY = "Enter 0 or more, or leave it empty for no way."
_CELLS_SAMPLED = 20_000


def matrix_unit(table: Table) -> str:
    """Chosen, or named in the corner cell, a title, or the name of the sheet or file."""
    layout = find_layout(table.grid)
    # A file called m.csv is not thereby in metres.
    texts = (layout.caption if layout else "", re.sub(r"^\w\b", "", table.grid.name))
    named = (named_unit(text, MEASURES[table.kind]) for text in texts)
    return table.unit or next(filter(None, named), "")


def read_matrix(
    table: Table, places: Sequence[Depot | Customer], context: Context
) -> Floats | None:
    """In the order of `places`; None if its labels do not fit them."""
    grid, findings, layout = table.grid, context.findings, find_layout(table.grid)
    labels = [_positions(side, places, context, table) for side in layout[2:4]] if layout else []
    if not layout or not any(labels) or not any(labels[0].values()):
        findings.problem(
            grid.source,
            "this is not a matrix labelled by id. Put the ids of all depots and stops in the "
            "first row, and again in the first column.",
        )
        return None
    for side, found in zip(("column", "row"), labels, strict=True):
        if missing := [quoted(place.id) for row, place in enumerate(places) if row not in found]:
            text = f"there is no {side} for {listed(missing)}. Add one for every depot and stop."
            findings.problem(grid.source, text)
    if any(len(found) < len(places) for found in labels):
        return None
    columns, rows = ([found[place] for place in range(len(places))] for found in labels)
    if unused := [quoted(layout.columns[c]) for c in sorted(layout.columns.keys() - columns)]:
        findings.note(grid.source, f"not a depot or stop, and so not used: {listed(unused)}.")
    width = max(layout.columns) + 1
    for r in rows:
        if any(map(cell_text, grid.rows[r][width:])):
            text = "there are more values than labels. Check the decimal marks and the first row."
            findings.problem(grid.source, text, r + 1)
    cells = [
        [row[c] if c < len(row) else "" for c in columns] for row in (grid.rows[r] for r in rows)
    ]
    return _Values(table, context, cells).matrix(rows, places)


def _positions(
    labels: Mapping[int, Cell], places: Sequence[Depot | Customer], context: Context, table: Table
) -> dict[int, int]:
    """For each place, its row or column in the grid."""
    directory = Directory((place.id, place.name) for place in places)
    positions: dict[int, int] = {}
    for position, cell in labels.items():
        found = directory.find(text := text_of(cell, context.exact))
        # A depot and a stop may share an id; the depot then comes first, as in an instance file.
        free = [place for place in found if place not in positions]
        if free and (len(found) == 1 or places[free[0]].id == text):
            positions[free[0]] = position
            if len(found) > 1 and not context.exact:
                note = f"{quoted(text)} is both a depot and a stop; the first is read as the depot."
                context.findings.note(table.grid.source, note)
        elif found:
            fault = "could be several places" if free else "appears twice along one side"
            text = f"the label {quoted(cell)} {fault}. Label each place once, by its id."
            context.findings.problem(table.grid.source, text)
    return positions


class _Values:
    def __init__(self, table: Table, context: Context, cells: list[list[Cell]]) -> None:
        self.table, self.context, self.cells = table, context, cells
        self.unit, self.measure = matrix_unit(table), MEASURES[table.kind]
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
                    matrix[origin, target] = self._value(cell)
                except CellError as error:
                    source, column = self.table.grid.source, places[target].id
                    self.context.findings.problem(source, str(error), rows[origin] + 1, column)
                    problems += 1
            if problems > 20 * PROBLEMS_SHOWN:
                break
        if not self.context.exact:
            np.fill_diagonal(matrix, np.where(np.isinf(matrix.diagonal()), 0, matrix.diagonal()))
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

    def _value(self, cell: Cell) -> float:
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
