"""The planner's own sheet of orders, in its own order, with the plan added on the right."""

import io
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from xlsxwriter import Workbook

from emvrp_core.formats.export.columns import ExportColumn, Row, Value, in_use
from emvrp_core.formats.export.csv_text import csv_bytes
from emvrp_core.formats.export.details import detail_columns
from emvrp_core.formats.export.report import PlanReport
from emvrp_core.formats.export.styled_sheet import StyledSheet, Styles, sheet_names
from emvrp_core.formats.export.tables import TRIP, place_row, position_columns
from emvrp_core.formats.export.wording import NOT_SERVED
from emvrp_core.formats.sheets.files.grid import Cell, cell_text
from emvrp_core.formats.stop_sheet import StopSheet
from emvrp_core.model.instance import label

_ADDED = (
    ExportColumn("vehicle", "Vehicle", "text"),
    TRIP,
    ExportColumn("sequence", "Sequence", "count"),
    ExportColumn("arrival", "Arrival", "time"),
)
_WHERE_NEEDED = (
    ExportColumn("drop_sequence", "Drop sequence", "count"),
    ExportColumn("drop_arrival", "Drop arrival", "time"),
    ExportColumn("overdue", "Late by", "duration"),
    ExportColumn("reason", "Reason", "text"),
)


class _Returned:
    """`added` has the plan's cells for rows of the sheet. Stops that it lacks go at its foot."""

    def __init__(self, report: PlanReport) -> None:
        sheet = report.stop_sheet or _rebuilt(report)
        self.name, self.header_row = sheet.name, sheet.header_row
        self.rows = [list(row) for row in sheet.rows]
        self.width = max((_filled_width(row) for row in self.rows), default=0)
        self.added: dict[int, Row] = defaultdict(dict)
        if self.header_row is None:  # the new columns need titles
            self.rows.insert(0, [])
        shift, self.header_row = sheet.header_row is None, self.header_row or 0
        planned = _planned(report)
        for stop in report.instance.customers:
            if stop.id in sheet.stop_rows:
                self._add(sheet.stop_rows[stop.id] + shift, planned[stop.id])
            else:
                self._add(len(self.rows), planned[stop.id])
                self.rows.append([label(stop)])
        for id in sheet.stop_rows.keys() - planned.keys():
            self.added[sheet.stop_rows[id] + shift].setdefault("reason", "no longer in the plan")
        self.columns = _named_apart([*_ADDED, *in_use(_WHERE_NEEDED, self.added.values())], self)

    def own_cells(self, number: int) -> list[Cell]:
        return [*self.rows[number], *[""] * self.width][: self.width]

    def _add(self, number: int, cells: Row) -> None:
        """One row may hold a collection and its drop."""
        if (other := self.added[number]).get("sequence") and cells.get("sequence"):
            first, last = sorted((other, cells), key=lambda row: float(row["sequence"] or 0))
            cells = {"overdue": last.get("overdue")} | first
            cells |= {"drop_sequence": last["sequence"], "drop_arrival": last["arrival"]}
        self.added[number] = cells


def own_sheet_csv(report: PlanReport) -> bytes:
    """With the separator that the planner's file had, where a spreadsheet needs that."""
    instance, sheet = report.instance, _Returned(report)
    lines: list[list[Value]] = []
    for number in range(len(sheet.rows)):
        cells = sheet.added.get(number, {})
        added = [column.rounded(instance, cells.get(column.key)) for column in sheet.columns]
        if number == sheet.header_row:
            added = [column.heading(instance) for column in sheet.columns]
        lines.append([*map(_csv_value, sheet.own_cells(number)), *added])
    european = bool(report.stop_sheet and report.stop_sheet.separator == ";")
    return csv_bytes(lines, european, numbers_as_text=True)


def own_sheet_workbook(report: PlanReport) -> bytes:
    out, sheet = io.BytesIO(), _Returned(report)
    with Workbook(out, {"in_memory": True}) as book:
        styled = StyledSheet(Styles(book), sheet_names([sheet.name], ())[0], report)
        for number in range(len(sheet.rows)):
            if number == sheet.header_row:
                styled.freeze_after_next_row()
                styled.own_header(sheet.own_cells(number), sheet.columns)
            else:
                styled.own_row(sheet.own_cells(number), sheet.columns, sheet.added.get(number, {}))
    return out.getvalue()


def _planned(report: PlanReport) -> dict[str, Row]:
    planned: dict[str, Row] = {
        stop.id: {"vehicle": NOT_SERVED, "reason": reason} for stop, reason in report.left_out
    }
    for schedule in report.evaluation.schedules:
        for number, visit in enumerate(schedule.stops, 1):
            row: Row = {"vehicle": label(schedule.vehicle), "trip": visit.trip}
            row |= {"sequence": number, "arrival": visit.arrival}
            least = 1 if report.instance.geographic else 0.01
            planned[visit.place.id] = (
                row | {"overdue": max(visit.overdue, least)} if visit.late else row
            )
    return planned


def _named_apart(columns: Sequence[ExportColumn], sheet: _Returned) -> list[ExportColumn]:
    """Yesterday's vehicles may stand in the sheet already."""
    assert sheet.header_row is not None
    theirs = {cell_text(cell).casefold() for cell in sheet.rows[sheet.header_row]}
    if theirs.isdisjoint(column.title.casefold() for column in columns):
        return list(columns)
    return [column._replace(title=f"Planned {column.title.lower()}") for column in columns]


def _rebuilt(report: PlanReport) -> StopSheet:
    """For stops that came from no sheet."""
    instance, stops = report.instance, report.instance.customers
    rows = [place_row(report, stop) for stop in stops]
    own = [
        *(
            ExportColumn("id", "Id", "text"),
            ExportColumn("name", "Name", "text"),
            *position_columns(instance),
        ),
        *(
            ExportColumn("delivery", "Deliver", "weight"),
            ExportColumn("pickup", "Pick up", "weight"),
        ),
        ExportColumn("windows", "Window", "text"),
    ]
    columns = in_use((*own, *detail_columns(stops, [c.heading(instance) for c in own])), rows)
    cells: list[list[Cell]] = [[column.heading(instance) for column in columns]]
    cells += [[_blank_if_none(row.get(column.key)) for column in columns] for row in rows]
    return StopSheet("Orders", cells, 0, {stop.id: at for at, stop in enumerate(stops, 1)})


def _blank_if_none(value: Value) -> Cell:
    return "" if value is None else value


def _filled_width(row: Sequence[Cell]) -> int:
    return max((at for at, cell in enumerate(row, 1) if cell != ""), default=0)


def _csv_value(cell: Cell) -> Value:
    if isinstance(cell, timedelta):
        minutes = round(cell.total_seconds() / 60)
        return f"{minutes // 60:02}:{minutes % 60:02}"
    if isinstance(cell, datetime | time):
        return cell.isoformat(timespec="seconds" if cell.second else "minutes").replace("T", " ")
    return str(cell).upper() if isinstance(cell, bool | date) else cell
