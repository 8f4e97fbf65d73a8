"""The routes CSV, for programs: one row per visit, with depots and breaks."""

import math

from emvrp_core.formats.export.columns import ExportColumn, Row
from emvrp_core.formats.export.csv_text import csv_bytes
from emvrp_core.formats.export.details import detail_columns
from emvrp_core.formats.export.report import PlanReport
from emvrp_core.formats.export.tables import rule_columns, visit_columns, visit_rows
from emvrp_core.formats.export.totals import Totals
from emvrp_core.formats.export.wording import NOT_SERVED
from emvrp_core.model.instance import label
from emvrp_core.model.units import shown_energy


def routes_csv(report: PlanReport, european: bool = False) -> bytes:
    instance, rows = report.instance, _rows(report)
    columns = _columns(report, rows)
    cells = ([c.field_value(instance, row.get(c.key)) for c in columns] for row in rows)
    return csv_bytes([[column.field_name(instance) for column in columns], *cells], european)


def _rows(report: PlanReport) -> list[Row]:
    """A vehicle's own totals stand on its last row, so that the columns add up to the day's."""
    instance, rows = report.instance, []
    for schedule in report.evaluation.schedules:
        rows += visit_rows(report, schedule)
        rows[-1] |= Totals(instance, [schedule]).cells()
    for row in rows:
        row["energy_tonne_km"] = shown_energy(instance, float(row["energy"] or 0))
    if report.left_out:
        rows = rows or [{"energy": 0, "lateness": 0}]
        for row, cell in zip(rows, _unserved_cells(report, len(rows)), strict=True):
            row["unserved"] = cell
    for row in rows[:1]:
        row["attribution"] = report.credit
    return rows


def _columns(report: PlanReport, rows: list[Row]) -> list[ExportColumn]:
    instance = report.instance
    columns = list(visit_columns(instance))
    columns += [ExportColumn("energy_tonne_km", "", "exact")] * instance.geographic
    columns += [ExportColumn("unserved", "", "text")] * bool(report.left_out)
    columns += rule_columns(report, rows)
    if (totals := Totals(instance, report.evaluation.schedules)).has_units:
        columns += totals.columns()
    columns += [ExportColumn("attribution", "", "text")] * bool(report.credit)
    taken = [column.field_name(instance) for column in columns]
    return columns + detail_columns(instance.places, taken)


def _unserved_cells(report: PlanReport, count: int) -> list[str]:
    """A stop that is not served is not a visit, so it is listed beside the rows, from the top."""
    entries = [f"{NOT_SERVED}: {label(stop)}: {reason}" for stop, reason in report.left_out]
    each = math.ceil(len(entries) / count)
    return [" | ".join(entries[row * each : (row + 1) * each]) for row in range(count)]
