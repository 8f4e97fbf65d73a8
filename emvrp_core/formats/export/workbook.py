"""A plan as a formatted workbook: a summary, the stops not served, and a sheet per vehicle."""

import io

from xlsxwriter import Workbook

from emvrp_core.formats.export.columns import ExportColumn, Row
from emvrp_core.formats.export.details import detail_columns
from emvrp_core.formats.export.report import PlanReport
from emvrp_core.formats.export.styled_sheet import StyledSheet, Styles, sheet_names
from emvrp_core.formats.export.tables import (
    LATEST_DEPARTURE,
    VEHICLE_COLUMNS,
    place_row,
    position_columns,
    rule_columns,
    vehicle_row,
    visit_columns,
    visit_rows,
)
from emvrp_core.formats.export.totals import Totals
from emvrp_core.formats.export.wording import NOT_SERVED
from emvrp_core.model.schedule import Schedule
from emvrp_core.model.units import count_text

SUMMARY, LEFT_OUT = "Summary", "Not served"


def plan_workbook(report: PlanReport) -> bytes:
    out, schedules = io.BytesIO(), report.evaluation.schedules
    with Workbook(out, {"in_memory": True}) as book:
        styles = Styles(book)
        _summary(StyledSheet(styles, SUMMARY, report), report)
        if report.left_out:
            _not_served(StyledSheet(styles, LEFT_OUT, report), report)
        names = sheet_names([s.vehicle.id for s in schedules], (SUMMARY, LEFT_OUT))
        tables = [visit_rows(report, schedule) for schedule in schedules]
        columns = _route_columns(report, [row for rows in tables for row in rows])
        for name, schedule, rows in zip(names, schedules, tables, strict=True):
            sheet = StyledSheet(styles, name, report)
            sheet.mark_tab(report.colour(schedule.vehicle))
            _vehicle(sheet, schedule, columns, rows)
    return out.getvalue()


def _summary(sheet: StyledSheet, report: PlanReport) -> None:
    instance, evaluation = report.instance, report.evaluation
    totals = Totals(instance, evaluation.schedules)
    sheet.line(report.title, "title")
    if report.left_out:
        count = count_text(len(report.left_out), "stop")
        sheet.line(f"{NOT_SERVED}: {count}. See the sheet '{LEFT_OUT}'.", "alert")
    for violation in evaluation.violations:
        sheet.line(violation, "alert")
    sheet.skip()
    sheet.figure(ExportColumn("", "Energy", "energy"), evaluation.energy)
    sheet.figure(ExportColumn("", "Lateness", "duration"), evaluation.lateness)
    sheet.figure(ExportColumn("", "Distance", "distance"), evaluation.distance)
    served = sum(len(schedule.stops) for schedule in evaluation.schedules)
    sheet.figure(ExportColumn("", "Vehicles used", "count"), len(evaluation.schedules))
    sheet.figure(ExportColumn("", "Stops served", "count"), served)
    sheet.figure(ExportColumn("", "Late stops", "count"), len(evaluation.late_visits))
    _costs(sheet, totals)
    sheet.skip()
    rows = [vehicle_row(report, schedule) for schedule in evaluation.schedules]
    columns = [*VEHICLE_COLUMNS, *totals.columns()]
    columns += detail_columns(instance.vehicles, [c.heading(instance) for c in columns])
    sheet.table(columns, rows, [bool(row["late_stops"]) for row in rows])
    sheet.skip()
    for text in filter(None, (totals.caveat, report.credit)):
        sheet.line(text, "plain")


def _costs(sheet: StyledSheet, totals: Totals) -> None:
    """With formulas, so that whoever gets the workbook can put in their own factors."""
    figures, cells = totals.cells(), {}
    for column in totals.columns():
        cells[column.key] = sheet.figure(column, figures[column.key])
    if not totals.by_fuel:
        return
    sheet.skip()
    sheet.line("At other factors: change the shaded cells", "heading")
    co2, money = [], [cells.get("money", "0")]
    for name, (fuel, amount) in totals.by_fuel.items():
        one, title = fuel.unit.removesuffix("s"), name.capitalize()
        used = sheet.figure(ExportColumn("", f"{title} used ({fuel.unit})", "amount"), amount)
        co2.append(f"{used}*{sheet.factor(f'{title}: CO₂ (kg per {one})', fuel.co2)}")
        price = sheet.factor(f"{title}: price ({totals.instance.currency} per {one})", fuel.price)
        money.append(f"{used}*({price}-{fuel.price!r})")
    sheet.formula("CO₂ at these factors (kg)", "=" + "+".join(co2), totals.sum("co2"))
    sheet.formula(
        f"Money at these prices ({totals.instance.currency})",
        "=" + "+".join(money),
        totals.sum("money"),
    )


def _not_served(sheet: StyledSheet, report: PlanReport) -> None:
    sheet.mark_tab()
    sheet.line("These stops are on no route", "alert")
    sheet.skip()
    columns = [
        *(ExportColumn("id", "Stop not served", "text"), ExportColumn("name", "Name", "text")),
        *position_columns(report.instance),
        *(
            ExportColumn("pickup", "Pick up", "weight"),
            ExportColumn("delivery", "Deliver", "weight"),
        ),
        ExportColumn("reason", "Reason", "text"),
    ]
    taken = ["sequence", *(column.heading(report.instance) for column in columns)]
    columns += detail_columns((stop for stop, _ in report.left_out), taken)
    rows = [place_row(report, stop) | {"reason": reason} for stop, reason in report.left_out]
    sheet.table(columns, rows, [True] * len(rows))


def _route_columns(report: PlanReport, rows: list[Row]) -> list[ExportColumn]:
    """Every sheet has the same, and names its vehicle above them, so that rows can be moved."""
    instance = report.instance
    columns = [*visit_columns(instance), *rule_columns(report, rows)]
    columns += detail_columns(instance.places, [column.heading(instance) for column in columns])
    return [column for column in columns if column.key not in ("vehicle", "latest_departure")]


def _vehicle(
    sheet: StyledSheet, schedule: Schedule, columns: list[ExportColumn], rows: list[Row]
) -> None:
    sheet.figure(ExportColumn("", "Vehicle", "text"), schedule.vehicle.id)
    if schedule.vehicle.name:
        sheet.figure(ExportColumn("", "Name", "text"), schedule.vehicle.name)
    sheet.figure(LATEST_DEPARTURE, rows[0]["latest_departure"])
    sheet.skip()
    sheet.freeze_after_next_row()
    sheet.table(columns, rows, [visit.late for visit in schedule.visits])
