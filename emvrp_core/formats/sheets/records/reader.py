"""The cells of one table, field by field, with every problem placed by row and column."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from emvrp_core.formats.instance_document import DEFAULT_SPEED_KMH
from emvrp_core.formats.sheets.cells.durations import parse_duration
from emvrp_core.formats.sheets.cells.numbers import (
    decimal_marks,
    in_model_units,
    parse_number,
    reads_either_way,
)
from emvrp_core.formats.sheets.cells.spelling import parse_yes_no, split_items
from emvrp_core.formats.sheets.cells.unit_names import MONEY, currency_in
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted, shown_text, text_of
from emvrp_core.formats.sheets.files.survey import NO_RESULT
from emvrp_core.formats.sheets.findings import CellError, Findings
from emvrp_core.formats.sheets.layout.body import body_rows
from emvrp_core.formats.sheets.layout.fields import FIELDS, Kind
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.model.address import Lookup
from emvrp_core.model.instance import Instance

T = TypeVar("T")
Record = dict[str, Any]  # the fields of one stop, depot or vehicle, as far as they are given
DEFAULT_DETOUR_FACTOR = 1.3
DASHES = ("-", "–", "—")  # how accounting formats show nothing
SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0 ]+[!?]|FORMULA WITHOUT A RESULT)")


@dataclass
class Context:
    """What the tables of one import share. `exact` tables are our own, and taken as they are.

    `settings` are fields of the instance, to which a table may add its currency or its fuels.
    """

    findings: Findings = field(default_factory=Findings)
    exact: bool = False
    decimal: str = ""
    geographic: bool = False
    on_clock: bool = False
    in_the_americas: bool = False
    base: Instance | None = None
    matrices: Sequence[Table] = ()
    lookup: Lookup = field(default_factory=Lookup)
    settings: Record = field(default_factory=dict)
    readers: list["Reader"] = field(default_factory=list)
    numbered: set[Kind] = field(default_factory=set)  # the lists whose ids we made up
    stop_rows: dict[str, int] = field(default_factory=dict)  # row numbers, by the stop's id

    def setting(self, name: str, default: Any) -> Any:
        """As the tables give it, or else as the instance has it that they change."""
        return self.settings.get(name, getattr(self.base, name, default))

    @property
    def speed(self) -> float:
        return self.setting("speed", DEFAULT_SPEED_KMH if self.geographic else 1.0)


class Reader:
    """Values come as lists with one entry per row: None where the cell is empty or wrong."""

    def __init__(self, table: Table, context: Context) -> None:
        self.table, self.context, self.source = table, context, table.grid.source
        self.numbers, self.rows = body_rows(table, context.findings, context.exact)
        context.readers.append(self)

    def keep(self, kept: Sequence[bool]) -> None:
        self.numbers = [number for number, keep in zip(self.numbers, kept, strict=True) if keep]
        self.rows = [row for row, keep in zip(self.rows, kept, strict=True) if keep]

    def remap(self, index: int, name: str, unit: str | None = None, settled: bool = False) -> None:
        """A column that is `settled` raises no further question."""
        self.table = self.table.remapped(index, name, unit, chosen=settled)

    def cells(self, name: str) -> list[Cell]:
        column = self.table.column(name)
        return [row[column.index] for row in self.rows] if column else [""] * len(self.rows)

    def unit(self, name: str) -> str:
        column = self.table.column(name)
        return column.unit if column else ""

    def title(self, name: str) -> str:
        column = self.table.column(name)
        return column.title if column else ""

    def where(self, name: str = "") -> str:
        column = self.table.column(name)
        source = column.origin.source if column and column.origin else self.source
        return source + (f", column {column.title}" if column else "")

    def problem(self, index: int, name: str, text: str) -> None:
        # A table on a page shows no row numbers, so its rows go by their ids too.
        id = cell_text(self.rows[index][0])[:40] if self.table.typed else ""
        column, source, number = self.table.column(name), self.source, self.numbers[index]
        if column and column.origin and number in column.origin.rows:
            source, number = column.origin.source, column.origin.rows[number]
        self.context.findings.problem(source, text, number, self.title(name), id)

    def table_problem(self, text: str, name: str = "") -> None:
        self.context.findings.problem(self.where(name), text)

    def note(self, text: str, name: str = "") -> None:
        self.context.findings.note(self.where(name), text)

    def settle(
        self,
        key: str,
        question: str,
        choices: Mapping[str, str],
        default: str,
        text: str,
        name: str = "",
        **more: Any,
    ) -> str:
        """A guess about this table, or about its column `name`."""
        text = f"{self.where(name)}: {text}"
        return self.context.findings.settle(key, question, choices, default, text, **more)

    def values(self, name: str, parse: Callable[[Cell], T]) -> list[T | None]:
        values: list[T | None] = [None] * len(self.rows)
        known: dict[Cell, T | None] = {"": None}  # most columns repeat a few values
        for index, cell in enumerate(self.cells(name) if self.table.has(name) else ()):
            repeats = type(cell) in (str, float)
            if repeats and cell in known:
                values[index] = known[cell]
                continue
            try:
                values[index] = parse(cell) if cell_text(cell) else None
            except CellError as error:
                self.problem(index, name, formula_advice(cell) or str(error))
            else:
                if repeats:
                    known[cell] = values[index]
        return values

    def texts(self, name: str) -> list[str]:
        if not self.table.has(name):
            return [""] * len(self.rows)
        texts = [text_of(cell, self.context.exact) for cell in self.cells(name)]
        for index, text in enumerate(texts if NO_RESULT in texts and name != "id" else ()):
            if text == NO_RESULT:
                self.problem(index, name, formula_advice(text))
        return texts

    def lists(self, name: str) -> list[list[str] | None]:
        """Our own tables write a list as JSON where commas would not keep its entries apart."""

        def items(cell: Cell) -> list[str]:
            if not self.context.exact and SPREADSHEET_ERROR.fullmatch(cell_text(cell)):
                raise CellError
            stored = self.stored(cell)
            return split_items(text_of(cell, self.context.exact)) if stored is None else stored

        return self.values(name, items)

    def stored(self, cell: Cell) -> list[Any] | None:
        """The list that one of our own tables holds in this cell as JSON, if it does."""
        text = text_of(cell, True) if self.context.exact else ""
        try:
            return json.loads(text) if text.startswith("[") else None
        except (ValueError, RecursionError):
            return None

    def answers(self, name: str) -> list[bool | None]:
        return self.values(name, parse_yes_no)

    def amounts(self, name: str, remedy: str, signed: bool = False) -> list[float | None]:
        """Numbers from 0 up, in the model's units."""
        if not self.table.has(name):
            return [None] * len(self.rows)
        mark, unit = self.decimal_mark(name), self.unit(name)
        measure = FIELDS[self.table.kind][name].measure
        if measure in MONEY:
            self._note_currency(name)

        def amount(cell: Cell) -> float | None:
            if cell_text(cell) in DASHES:
                return None
            if measure == "duration":
                return parse_duration(cell, mark, unit, remedy)
            number = parse_number(cell, mark, remedy)
            return in_model_units(cell, number, unit, measure, remedy, signed)

        return self.values(name, amount)

    def decimal_mark(self, name: str) -> str:
        """For cells like 1,250: this column's habit, or else the others'; empty if none shows."""
        cells = dict.fromkeys(self.cells(name))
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

    def _note_currency(self, name: str) -> None:
        texts = self.title(name), *(shown_text(cell) for cell in self.cells(name))
        for currency in dict.fromkeys(filter(None, map(currency_in, texts))):
            first = self.context.settings.setdefault("currency", currency)
            if currency_in(first) not in (currency, "") and not self.context.exact:
                self.note(f"{currency} is read as {first}, and not converted.", name)

    def _marks(self, *measures: str) -> set[str]:
        fields = FIELDS[self.table.kind]
        names = [
            c.field for c in self.table.columns if c.field and fields[c.field].measure in measures
        ]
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
            if found := reader._marks("weight", "count", "duration", "number", "length", *MONEY):
                return found.pop() if len(found) == 1 else ""
            if found := reader._marks("degrees"):
                # Coordinates are often pasted in with points, whatever the rest of the file uses.
                doubtful = found == {"."} and separator in (";", "") and "," in unclear
                return found.pop() if len(found) == 1 and not doubtful else ""
        return "." if separator == "," and "." in unclear else ""


def fill(records: Sequence[Record], name: str, values: Sequence[Any]) -> None:
    """Where a value is None, the field keeps its default."""
    for record, value in zip(records, values, strict=True):
        if value is not None:
            record[name] = value


def formula_advice(cell: Cell) -> str:
    if not SPREADSHEET_ERROR.fullmatch(cell_text(cell)):
        return ""
    if cell == NO_RESULT:
        return (
            f"{quoted(cell)} is what a formula left, as it was never calculated. Open the file in "
            "your spreadsheet program, recalculate it (Ctrl+Shift+F9 in LibreOffice), and save it."
        )
    return (
        f"{quoted(cell)} is what a formula left, not a value. Mend the formula or type the value, "
        "then save the file in your spreadsheet program."
    )
