"""Excel 97-2003 workbooks as grids."""

import io
from datetime import timedelta

import xlrd
from xlrd.compdoc import CompDoc

from emvrp_core.formats.sheets.files.grid import Cell, Grid
from emvrp_core.formats.sheets.files.number_formats import changes_meaning
from emvrp_core.formats.sheets.files.survey import Survey

_LONGEST_DURATION_DAYS = 60
_STREAM = 2


def xls_grids(data: bytes, source: str) -> list[Grid]:
    _refuse_endless_chains(CompDoc(data, logfile=io.StringIO()))
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    patterns = [book.format_map[style.format_key].format_str for style in book.xf_list]
    styles = {number: text for number, text in enumerate(patterns) if changes_meaning(text)}
    return [_grid(sheet, styles, f"{source}, sheet {sheet.name}") for sheet in book.sheets()]


def _refuse_endless_chains(document: CompDoc) -> None:
    """xlrd follows the sectors of a short stream for ever if damage has joined them in a ring."""
    for entry in document.dirlist:
        if entry.etype == _STREAM and entry.tot_size < document.min_size_std_stream:
            sector, steps = entry.first_SID, 0
            while 0 <= sector < len(document.SSAT):
                sector, steps = document.SSAT[sector], steps + 1
                if steps > len(document.SSAT):
                    raise ValueError("the sectors of a stream form a ring")


def _grid(sheet: xlrd.sheet.Sheet, styles: dict[int, str], source: str) -> Grid:
    survey, rows = Survey(source), []
    for r, row in enumerate(sheet.get_rows()):
        rows.append([_value(cell, sheet.book.datemode) for cell in row])
        for c, cell in enumerate(row):
            if cell.value != "":
                survey.reach(r, c)
                if cell.xf_index in styles:
                    survey.formats[r, c] = styles[cell.xf_index]
    survey.merged = [((top, left), end - top) for top, end, left, _ in sheet.merged_cells]
    survey.hidden_rows = sorted(r for r, info in sheet.rowinfo_map.items() if info.hidden)
    return survey.grid(sheet.name, rows, hidden=sheet.visibility != 0)


def _value(cell: xlrd.sheet.Cell, date_mode: int) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#ERROR")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype != xlrd.XL_CELL_DATE:
        return cell.value
    try:
        if cell.value < _LONGEST_DURATION_DAYS:
            return timedelta(days=cell.value)
        return xlrd.xldate_as_datetime(cell.value, date_mode)
    except (OverflowError, ValueError):
        return cell.value
