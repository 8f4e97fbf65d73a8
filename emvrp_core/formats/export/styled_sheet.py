"""A worksheet that is written from top to bottom, in a planner's units."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, time, timedelta

from xlsxwriter import Workbook
from xlsxwriter.format import Format

from emvrp_core.formats.export.columns import ExportColumn, Value
from emvrp_core.formats.export.report import PlanReport
from emvrp_core.formats.sheets.files.grid import Cell, Measured, cell_text
from emvrp_core.formats.writing import well_formed
from emvrp_core.model.units import MINUTES_PER_DAY, shown_energy

_RED = "#A61B1B"
_LOOKS: dict[str, dict[str, object]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 16},
    "heading": {"bold": True},
    "alert": {"bold": True, "font_color": _RED},
    "header": {"bold": True, "font_color": "white", "bg_color": "#17676B", "text_wrap": True},
    "flagged": {"font_color": _RED, "bg_color": "#FDECEA"},
    "editable": {"bg_color": "#FFF6D6"},
}
_NUMBER_FORMATS = {
    **{"text": "@", "count": "0", "money": "#,##0.00"},
    **{"exact": "General", "weight": "General", "amount": "#,##0.0#"},
}
_MOMENT_FORMATS = {
    datetime: "yyyy-mm-dd hh:mm",
    date: "yyyy-mm-dd",
    time: "hh:mm",
    timedelta: "[hh]:mm",
}
_NARROWEST, _WIDEST = 11, 70
_LONGEST_SHEET_NAME = 31
_NOT_IN_SHEET_NAMES = re.compile(r"[\[\]:*?/\\'\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def sheet_names(wanted: Iterable[str], reserved: Iterable[str]) -> list[str]:
    """Names that Excel accepts, and that differ."""
    taken, names = {"history", *map(str.casefold, reserved)}, []
    for text in wanted:
        stem = _NOT_IN_SHEET_NAMES.sub("_", text).strip() or "_"
        name, copy = _shortened(stem, 0), 1
        while name.casefold() in taken:
            copy += 1
            name = _shortened(stem, len(f" ({copy})")) + f" ({copy})"
        taken.add(name.casefold())
        names.append(name)
    return names


def _shortened(name: str, room: int) -> str:
    """Excel counts UTF-16 units, of which an emoji has two."""
    units = name.encode("utf-16-le")[: 2 * (_LONGEST_SHEET_NAME - room)]
    return units.decode("utf-16-le", "ignore")


class Styles:
    """A workbook's cell formats, each made once."""

    def __init__(self, book: Workbook) -> None:
        self.book = book
        self._made: dict[tuple[str, str], Format] = {}

    def get(self, look: str, number_format: str = "@") -> Format:
        if (look, number_format) not in self._made:
            side = {"align": "left", "indent": 1} if number_format == "@" else {"align": "right"}
            properties = {**_LOOKS[look], **side, "num_format": number_format}
            self._made[look, number_format] = self.book.add_format(properties)
        return self._made[look, number_format]


class StyledSheet:
    """Text is always written as text, never as a formula or a link."""

    def __init__(self, styles: Styles, name: str, report: PlanReport) -> None:
        self._styles, self._instance = styles, report.instance
        self._sheet = styles.book.add_worksheet(name)
        self._sheet.set_header(f"&L{_printed_margin(report.title)}")
        self._sheet.set_footer(f"&L{_printed_margin(report.credit)}&R&P")
        self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)
        self._row = 0
        self._widths: dict[int, int] = {}

    def skip(self) -> None:
        self._row += 1

    def mark_tab(self, colour: str = _RED) -> None:
        self._sheet.set_tab_color(colour)

    def freeze_after_next_row(self) -> None:
        self._sheet.freeze_panes(self._row + 1, 0)
        self._sheet.repeat_rows(self._row)

    def line(self, text: str, look: str) -> None:
        self._text(0, text, self._styles.get(look))
        self.skip()

    def figure(self, column: ExportColumn, value: Value) -> str:
        """A label and its value. Returns the value's address, as `factor` and `formula` do."""
        self._cell(1, column, value, "heading")
        return self._label(self._title(column))

    def factor(self, title: str, value: float) -> str:
        self._sheet.write_number(self._row, 1, value, self._styles.get("editable", "General"))
        return self._label(title)

    def formula(self, title: str, formula: str, value: float) -> str:
        style = self._styles.get("heading", "#,##0.00")
        self._sheet.write_formula(self._row, 1, formula, style, value)
        return self._label(title)

    def table(
        self,
        columns: Sequence[ExportColumn],
        rows: Sequence[Mapping[str, Value]],
        flags: Sequence[bool],
    ) -> None:
        self.own_header((), columns)
        for row, flagged in zip(rows, flags, strict=True):
            for at, column in enumerate(columns):
                self._cell(at, column, row.get(column.key), "flagged" if flagged else "plain")
            self.skip()

    def own_header(self, cells: Sequence[Cell], columns: Sequence[ExportColumn]) -> None:
        """A planner's own titles, then ours."""
        self._sheet.set_row(self._row, 32)
        for at, cell in enumerate(cells):
            self._text(at, cell_text(cell), self._styles.get("heading"))
            self._widen(at, len(cell_text(cell)))
        for at, column in enumerate(columns, len(cells)):
            style = self._styles.get("header", "@" if column.measure == "text" else "General")
            self._text(at, self._title(column), style)
            self._widen(at, 0)
        self.skip()

    def own_row(
        self, cells: Sequence[Cell], columns: Sequence[ExportColumn], row: Mapping[str, Value]
    ) -> None:
        for at, cell in enumerate(cells):
            self._own_cell(at, cell, widens=bool(row))
        look = "flagged" if row.get("reason") or row.get("overdue") else "plain"
        for at, column in enumerate(columns if row else (), len(cells)):
            self._cell(at, column, row.get(column.key), look)
        self.skip()

    def _own_cell(self, at: int, cell: Cell, widens: bool) -> None:
        if isinstance(cell, date | time | timedelta):
            style = self._styles.get("plain", _MOMENT_FORMATS[type(cell)])
            naive = cell.replace(tzinfo=None) if isinstance(cell, datetime | time) else cell
            self._sheet.write_datetime(self._row, at, naive, style)
        elif isinstance(cell, bool):
            self._sheet.write_boolean(self._row, at, cell)
        elif not isinstance(cell, str) and math.isfinite(cell):
            unit = cell.unit.replace('"', "") if isinstance(cell, Measured) else ""
            style = self._styles.get("plain", f'General" {unit}"' if unit else "General")
            self._sheet.write_number(self._row, at, cell, style)
        elif cell != "":
            self._text(at, str(cell), self._styles.get("plain"))
        self._widen(at, len(str(cell)) * widens)

    def _label(self, title: str) -> str:
        self._text(0, title, self._styles.get("plain"))
        self._widen(0, len(title))
        self.skip()
        return f"B{self._row}"

    def _title(self, column: ExportColumn) -> str:
        in_tonnes = column.measure == "energy" and self._instance.geographic
        return f"{column.title} (tonne-km)" if in_tonnes else column.heading(self._instance)

    def _cell(self, at: int, column: ExportColumn, value: Value, look: str) -> None:
        is_clock = column.measure == "time" and self._instance.geographic
        number_format = "[hh]:mm" if is_clock else _NUMBER_FORMATS.get(column.measure, "#,##0.0")
        style = self._styles.get(look, number_format)
        if value is None or value == "":
            self._sheet.write_blank(self._row, at, None, style)
        elif isinstance(value, str):
            self._text(at, value, style)
            self._widen(at, len(value))
        else:
            shown = shown_energy(self._instance, value) if column.measure == "energy" else value
            # Excel cuts seconds off, where the other exports round to the minute.
            shown = column.minute(shown) / MINUTES_PER_DAY if is_clock else float(shown)
            self._sheet.write_number(self._row, at, shown, style)
            self._widen(at, len(f"{shown:,.1f}"))

    def _text(self, at: int, text: str, style: Format) -> None:
        text = well_formed(text)
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter takes this for raw XML
            self._sheet.write_rich_string(self._row, at, text[0], text[1], text[2:], style)
        else:
            self._sheet.write_string(self._row, at, text, style)

    def _widen(self, at: int, characters: int) -> None:
        width = min(max(characters + 3, _NARROWEST), _WIDEST)
        if width > self._widths.get(at, 0):
            self._widths[at] = width
            self._sheet.set_column(at, at, width)


def _printed_margin(text: str) -> str:
    """Excel allows 255 characters there, and reads & as the start of a code."""
    return "".join(filter(str.isprintable, text))[:120].replace("&", "&&")
