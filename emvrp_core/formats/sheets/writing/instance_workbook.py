"""Writing an instance as a workbook, and the template for one's own data."""

import io
from collections.abc import Iterable, Mapping
from datetime import timedelta
from functools import cache

from xlsxwriter import Workbook

from emvrp_core.formats.limits import MAX_CELLS
from emvrp_core.formats.sheets.files.grid import Cell, quoted
from emvrp_core.formats.sheets.layout.fields import FIELDS, LISTS, MATRICES
from emvrp_core.formats.sheets.records.one_of_each import GUIDE_SHEET
from emvrp_core.formats.sheets.writing.instance_grids import (
    fuel_rows,
    header_of,
    list_rows,
    matrix_rows,
    settings_rows,
    traffic_rows,
)
from emvrp_core.formats.sheets.writing.template import template_sheets
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance

WORKBOOK_MIME = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_LONGEST_TEXT = 32_767
_MOST_MATRIX_CELLS = MAX_CELLS // 2  # what also stays within the limit on unpacked size
_MEASURES = {
    header_of(kind, name, geographic=True): field.measure
    for kind in LISTS
    for name, field in FIELDS[kind].items()
} | {"from": "time", "to": "time"}


def instance_to_workbook(instance: Instance) -> bytes:
    holders = {"": instance, **instance.profiles}
    matrices = {
        f"{kind.title()} {number + 1}" if number else kind.title(): (
            kind,
            getattr(holder, kind),
            name,
        )
        for number, (name, holder) in enumerate(holders.items())
        for kind in MATRICES
        if getattr(holder, kind) is not None
    }
    if len(matrices) * len(instance.places) ** 2 > _MOST_MATRIX_CELLS:
        raise InputError(
            f"The matrices of {len(instance.places):,} places are too large for a workbook. "
            "Use an instance file (.json) instead."
        )
    sheets: dict[str, Iterable[list[Cell]]] = {k.title(): list_rows(instance, k) for k in LISTS}
    if instance.fuels:
        sheets["Fuels"] = fuel_rows(instance)
    if instance.traffic:
        sheets["Traffic"] = traffic_rows(instance)
    sheets |= {title: matrix_rows(instance, *matrix) for title, matrix in matrices.items()}
    return _workbook(sheets | {"Settings": settings_rows(instance)}, instance.geographic)


@cache
def template_workbook() -> bytes:
    return _workbook(template_sheets(), clock_times=True)


class _AllDigits(float):
    """XlsxWriter formats numbers to 16 digits, and some need 17 to come back the same."""

    def __format__(self, specification: str) -> str:
        return float.__repr__(self).removesuffix(".0")


def _workbook(sheets: Mapping[str, Iterable[list[Cell]]], clock_times: bool) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        for name, rows in sheets.items():
            _write_sheet(workbook, name, rows, clock_times)
    return content.getvalue()


def _write_sheet(
    workbook: Workbook, name: str, rows: Iterable[list[Cell]], clock_times: bool
) -> None:
    sheet = workbook.add_worksheet(name)
    heading = workbook.add_format({"bold": True, "bg_color": "#E8EEF2", "bottom": 1})
    clock, text = (workbook.add_format({"num_format": code}) for code in ("[hh]:mm", "@"))
    sheet.freeze_panes(1, 1)
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if isinstance(cell, timedelta):
                sheet.write_number(r, c, _AllDigits(cell / timedelta(days=1)), clock)
            elif isinstance(cell, int | float):
                sheet.write_number(r, c, _AllDigits(cell))
            elif isinstance(cell, str) and len(cell) > _LONGEST_TEXT:
                raise InputError(f"{quoted(cell)} is too long for a workbook. Shorten it.")
            elif cell:
                sheet.write_string(r, c, cell, None if r else heading)
            if r == 0:  # so that what is typed in later keeps its zeros, or shows as a time
                measure = _MEASURES.get(str(cell), "text" * str(cell).startswith("details"))
                style = clock if clock_times and measure == "time" else None
                is_text = measure in ("text", "stop", "list", "period")
                width = (
                    26 if cell in ("name", "value", "address", "breaks") else 18 if c == 0 else 15
                )
                sheet.set_column(
                    c, c, max(width, min(len(str(cell)) + 2, 30)), text if is_text else style
                )
    if name == GUIDE_SHEET:
        sheet.set_column(0, 0, 26, workbook.add_format({"bold": True, "valign": "top"}))
        sheet.set_column(1, 1, 95, workbook.add_format({"text_wrap": True}))
