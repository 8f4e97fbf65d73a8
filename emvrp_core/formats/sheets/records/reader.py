"""The cells of one table, field by field, with every problem placed by row and column."""

import json
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from emvrp_core.formats.sheets.cells.numbers import (
    Number,
    decimal_marks,
    parse_number,
    reads_either_way,
)
from emvrp_core.formats.sheets.cells.unit_names import COUNTED, UNITS, converted
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError, Findings
from emvrp_core.formats.sheets.layout.body import body_rows, check_columns
from emvrp_core.formats.sheets.layout.fields import FIELDS
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.model.validation import LARGEST_NUMBER

T = TypeVar("T")
DASHES = ("-", "–", "—")  # how accounting formats show nothing
SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0 ]+[!?]|FORMULA WITHOUT A RESULT)")


@dataclass
class Context:
    """What the tables of one import share. `exact` tables are our own, and taken as they are."""

    findings: Findings = field(default_factory=Findings)
    exact: bool = False
    decimal: str = ""
    geographic: bool = False
    readers: list["Reader"] = field(default_factory=list)


class Reader:
    """Values come as lists with one entry per row: None where the cell is empty or wrong."""

    def __init__(self, table: Table, context: Context) -> None:
        self.table, self.context, self.source = table, context, table.grid.source
        check_columns(table, context.findings)
        self.numbers, self.rows = body_rows(table, context.findings, context.exact)
        context.readers.append(self)

    def keep(self, kept: Sequence[bool]) -> None:
        self.numbers = [number for number, keep in zip(self.numbers, kept, strict=True) if keep]
        self.rows = [row for row, keep in zip(self.rows, kept, strict=True) if keep]

    def cells(self, name: str) -> list[Cell]:
        column = self.table.column(name)
        return [row[column.index] if column else "" for row in self.rows]

    def unit(self, name: str) -> str:
        column = self.table.column(name)
        return column.unit if column else ""

    def title(self, name: str) -> str:
        column = self.table.column(name)
        return column.title if column else ""

    def problem(self, index: int, name: str, text: str) -> None:
        # A table on a page shows no row numbers, so its rows go by their ids too.
        id = "" if self.table.body else cell_text(self.rows[index][0])[:40]
        self.context.findings.problem(self.source, text, self.numbers[index], self.title(name), id)

    def table_problem(self, text: str, name: str = "") -> None:
        self.context.findings.problem(self.source, text, column=self.title(name))

    def note(self, text: str, name: str = "") -> None:
        where = self.source + (f", column {self.title(name)}" if self.title(name) else "")
        self.context.findings.note(where, text)

    def values(self, name: str, parse: Callable[[Cell], T]) -> list[T | None]:
        values: list[T | None] = []
        for index, cell in enumerate(self.cells(name)):
            try:
                values.append(parse(cell) if cell_text(cell) else None)
            except CellError as error:
                values.append(None)
                self.problem(index, name, _formula_advice(cell) or str(error))
        return values

    def texts(self, name: str) -> list[str]:
        return [text_of(cell, self.context.exact) for cell in self.cells(name)]

    def amounts(self, name: str, remedy: str) -> list[float | None]:
        """Numbers from 0 up, in kg, km or minutes."""
        mark, measure = self.decimal_mark(name), FIELDS[self.table.kind][name].measure

        def amount(cell: Cell) -> float | None:
            if cell_text(cell) in DASHES:
                return None
            number = parse_number(cell, mark, remedy)
            return in_model_units(cell, number, self.unit(name), measure, remedy)

        return self.values(name, amount)

    def decimal_mark(self, name: str) -> str:
        """For cells like 1,250: this column's habit, or else the others'; empty if none shows."""
        cells = self.cells(name)
        unclear = next(filter(reads_either_way, cells), None)
        if self.context.decimal or unclear is None:
            return self.context.decimal
        if marks := decimal_marks(cells):
            return marks.pop() if len(marks) == 1 else ""
        mark, separator = self._usual_mark(cell_text(unclear)), self.table.grid.separator
        if mark and (separator != "," or "," in cell_text(unclear) or mark == ","):
            self.note(
                f"{quoted(unclear)} is read as {parse_number(unclear, mark).value:g}, going by the "
                "other numbers. If that is wrong, choose the decimal mark (--decimal).",
                name,
            )
        return mark

    def _marks(self, *measures: str) -> set[str]:
        names = [f.name for f in FIELDS[self.table.kind].values() if f.measure in measures]
        cells = [cell for name in names for cell in self.cells(name)]
        if "degrees" in measures:  # they never reach a thousand
            return {
                mark for cell in cells if isinstance(cell, str) for mark in ".," if mark in cell
            }
        return decimal_marks(cells)

    def _usual_mark(self, unclear: str) -> str:
        """From this table, or else from those that were saved in the same way."""
        separator = self.table.grid.separator
        alike = [other for other in self.context.readers if other.table.grid.separator == separator]
        for reader in (self, *alike):
            if found := reader._marks("weight", "duration", "number", "length"):
                return found.pop() if len(found) == 1 else ""
            if found := reader._marks("degrees"):
                # Coordinates are often pasted in with points, whatever the rest of the file uses.
                doubtful = found == {"."} and separator in (";", "") and "," in unclear
                return found.pop() if len(found) == 1 and not doubtful else ""
        return "." if separator == "," and "." in unclear else ""


def text_of(cell: Cell, exact: bool) -> str:
    """Our own tables put text in JSON quotes where a spreadsheet would not keep it as it is."""
    if exact and isinstance(cell, str) and len(cell) > 1 and cell[0] == cell[-1] == '"':
        try:
            return str(json.loads(cell)).encode(errors="replace").decode()
        except ValueError:
            pass
    return cell_text(cell)


def in_model_units(
    cell: Cell, number: Number, unit: str, measure: str, remedy: str, signed: bool = False
) -> float:
    """A unit in the cell goes before the column's `unit`."""
    if number.unit and number.unit not in UNITS.get(measure, ()):
        same_count = COUNTED.get(number.unit, "") == COUNTED.get(unit)
        if not same_count:
            raise CellError(f"{quoted(cell)} is not in a unit that fits here. {remedy}")
    value = converted(number.value, number.unit or unit, measure)
    if not math.isfinite(value) or abs(value) > LARGEST_NUMBER:
        raise CellError(f"{quoted(cell)} is too large, or not a finite number. {remedy}")
    if value < 0 and not signed:
        raise CellError(f"{quoted(cell)} is negative. {remedy}")
    return value


def _formula_advice(cell: Cell) -> str:
    if not SPREADSHEET_ERROR.fullmatch(cell_text(cell)):
        return ""
    return (
        f"{quoted(cell)} is what a formula left, not a value. Mend the formula or type the value, "
        "then save the file in your spreadsheet program."
    )
