"""The dispatch list, for people: rounded, with units, and with a row for each order left out."""

from collections.abc import Iterator

from emvrp_core.formats.export.columns import ExportColumn, Row, in_use
from emvrp_core.formats.export.csv_text import csv_bytes
from emvrp_core.formats.export.details import detail_columns
from emvrp_core.formats.export.report import PlanReport
from emvrp_core.formats.export.tables import TRIP, kind_columns, place_row, visit_rows
from emvrp_core.formats.export.totals import Totals
from emvrp_core.formats.export.wording import NOT_SERVED
from emvrp_core.model.instance import label
from emvrp_core.model.schedule import Schedule

_BEFORE_THE_ADDRESS = (
    ExportColumn("vehicle", "Vehicle", "text"),
    TRIP,
    ExportColumn("sequence", "Sequence", "count"),
    ExportColumn("kind", "Kind", "text"),
    ExportColumn("id", "Id", "text"),
    ExportColumn("name", "Name", "text"),
)
_AT_THE_DOOR = (
    ExportColumn("windows", "Window", "text"),
    ExportColumn("arrival", "Arrive", "time"),
    ExportColumn("wait", "Wait", "duration"),
    ExportColumn("departure", "Leave", "time"),
    ExportColumn("overdue", "Late by", "duration"),
    ExportColumn("break", "Break", "duration"),
    ExportColumn("reason", "Reason", "text"),
    ExportColumn("delivery", "Deliver", "weight"),
    ExportColumn("pickup", "Pick up", "weight"),
    ExportColumn("load", "On board", "weight"),
)
_FURTHER = (
    ExportColumn("skills", "Needs", "text"),
    ExportColumn("deliver_to", "Deliver to", "text"),
    ExportColumn("distance", "Distance", "distance"),
)
_CREDIT = ExportColumn("attribution", "Map data", "text")


def dispatch_list(report: PlanReport, european: bool = False) -> bytes:
    instance, schedules = report.instance, report.evaluation.schedules
    rows = [row for schedule in schedules for row in _vehicle_rows(report, schedule)]
    for stop, reason in report.left_out:
        about: Row = {"vehicle": NOT_SERVED, "kind": "Not served", "reason": reason}
        rows.append(place_row(report, stop) | about)
    for row in rows:
        row |= {key: row[key] or None for key in row if key.startswith(("delivery", "pickup"))}
    rows[0]["attribution"] = report.credit
    own = [*_BEFORE_THE_ADDRESS, *_AT_THE_DOOR, *kind_columns(report), *_FURTHER]
    totals = Totals(instance, schedules).columns()
    details = detail_columns(instance.places, [c.heading(instance) for c in (*own, *totals)])
    at = len(_BEFORE_THE_ADDRESS)
    address = [column for column in details if column.key == "address"]
    own[at:at] = address
    columns = in_use((*own, *details[len(address) :], *totals, _CREDIT), rows)
    cells = ([column.rounded(instance, row.get(column.key)) for column in columns] for row in rows)
    return csv_bytes([[column.heading(instance) for column in columns], *cells], european)


def _vehicle_rows(report: PlanReport, schedule: Schedule) -> Iterator[Row]:
    """Stops have the numbers of the driver's sheet, and what does not apply is left empty."""
    number = 0
    for visit, row in zip(schedule.visits, visit_rows(report, schedule), strict=True):
        number += visit.kind == "stop"
        row |= {"vehicle": label(schedule.vehicle), "kind": visit.kind.capitalize()}
        row["sequence"] = number if visit.kind == "stop" else None
        row["wait"] = visit.wait if visit.wait > _least_shown(report) else None
        row["overdue"] = max(visit.overdue, 2 * _least_shown(report)) if visit.late else None
        if visit.kind == "start":
            row |= {"arrival": None, "distance": None}
        elif visit.kind == "break":
            row |= {"arrival": visit.start, "wait": None, "distance": None}
        elif visit.kind == "end":
            row |= {"departure": None, **Totals(report.instance, [schedule]).cells()}
        yield row


def _least_shown(report: PlanReport) -> float:
    """Less than this is rounded to 0, which a late stop must never be."""
    return 0.5 if report.instance.geographic else 0.005
