"""The rows that the CSV files, the workbook and GeoJSON share. Values are in model units."""

from collections.abc import Iterator, Mapping

from emvrp_core.formats.export.columns import ExportColumn, Row, in_use
from emvrp_core.formats.export.details import detail_cells
from emvrp_core.formats.export.report import PlanReport, ends_open
from emvrp_core.formats.export.totals import Totals
from emvrp_core.formats.export.wording import collected_at, window_text
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.plan import WaitUntil
from emvrp_core.model.schedule import Schedule, Visit
from emvrp_core.model.timetable import leaves_late

LATEST_DEPARTURE = ExportColumn("latest_departure", "Latest departure", "time")
TRIP = ExportColumn("trip", "Trip", "count")

VEHICLE_COLUMNS = (
    ExportColumn("vehicle", "Vehicle", "text"),
    ExportColumn("name", "Name", "text"),
    ExportColumn("start_depot", "From", "text"),
    ExportColumn("end_depot", "To", "text"),
    ExportColumn("departure", "Leaves", "time"),
    LATEST_DEPARTURE,
    ExportColumn("arrival", "Finishes", "time"),
    ExportColumn("stops", "Stops", "count"),
    ExportColumn("late_stops", "Late stops", "count"),
    ExportColumn("lateness", "Lateness", "duration"),
    ExportColumn("peak_load", "Peak load", "weight"),
    ExportColumn("capacity", "Capacity", "weight"),
    ExportColumn("distance", "Distance", "distance"),
    ExportColumn("energy", "Energy", "energy"),
    ExportColumn("trips", "Trips", "count"),
    ExportColumn("working", "Working", "duration"),
    ExportColumn("waiting", "Waiting", "duration"),
)
# Clock times are rounded to the minute. These let `check` find the very same timetable.
_TIMETABLE = (
    ExportColumn("break", "Break", "duration"),
    ExportColumn("exact_start", "Exact start", "exact"),
    ExportColumn("wait_until", "Wait until", "exact"),
)
_VISIT_FIELDS = (
    *("kind", "arrival", "wait", "start", "departure", "trip"),
    *("lateness", "load", "distance", "energy", "overdue"),
)


def position_columns(instance: Instance) -> tuple[ExportColumn, ExportColumn]:
    if instance.geographic:
        return ExportColumn("lat", "Latitude", "exact"), ExportColumn("lon", "Longitude", "exact")
    return ExportColumn("x", "x", "exact"), ExportColumn("y", "y", "exact")


def visit_columns(instance: Instance) -> tuple[ExportColumn, ...]:
    """Those of version 1 of the routes CSV."""
    return (
        ExportColumn("vehicle", "Vehicle", "text"),
        ExportColumn("sequence", "Sequence", "count"),
        ExportColumn("kind", "Kind", "text"),
        ExportColumn("id", "Id", "text"),
        ExportColumn("name", "Name", "text"),
        *position_columns(instance),
        ExportColumn("arrival", "Arrival", "time"),
        ExportColumn("wait", "Wait", "duration"),
        ExportColumn("start", "Start", "time"),
        ExportColumn("departure", "Departure", "time"),
        ExportColumn("earliest", "Earliest", "time"),
        ExportColumn("latest", "Latest", "time"),
        ExportColumn("lateness", "Lateness", "duration"),
        ExportColumn("load", "Load on leaving", "weight"),
        ExportColumn("distance", "Distance", "distance"),
        ExportColumn("energy", "Energy", "energy"),
        ExportColumn("overdue", "Late by", "duration"),
        ExportColumn("pickup", "Pick up", "weight"),
        ExportColumn("delivery", "Deliver", "weight"),
        LATEST_DEPARTURE,
    )


def rule_columns(report: PlanReport, rows: list[Row]) -> list[ExportColumn]:
    """Those of version 2, as far as the day has their rules."""
    instance = report.instance
    trip = [TRIP] if any(vehicle.reload_depots for vehicle in instance.vehicles) else []
    windows = [ExportColumn("windows", "Windows", "text")] * any(
        s.closed for s in instance.customers
    )
    about = (
        ExportColumn("skills", "Needs", "text"),
        ExportColumn("deliver_to", "Deliver to", "text"),
    )
    return [*trip, *in_use((*_TIMETABLE, *about), rows), *windows, *kind_columns(report)]


def kind_columns(report: PlanReport) -> Iterator[ExportColumn]:
    for kind in report.instance.load_kinds:
        for key, title in (("delivery", "Deliver"), ("pickup", "Pick up"), ("load", "On board")):
            yield ExportColumn(f"{key}:{kind}", f"{title} ({kind})", "amount", f"{key}_{kind}")


def may_leave_later(instance: Instance, vehicle: Vehicle) -> bool:
    """Whether the rules make its time of leaving a part of the plan."""
    return leaves_late(instance, vehicle) or bool(vehicle.breaks)


def latest_departure(schedule: Schedule) -> float | None:
    """It is shown rounded down, but never as earlier than the departure, which is rounded."""
    latest = schedule.latest_departure
    if latest is None or not schedule.instance.geographic:
        return latest
    return max(latest, round(schedule.departure))


def vehicle_row(report: PlanReport, schedule: Schedule) -> Row:
    first, last = schedule.visits[0], schedule.visits[-1]
    return {
        "vehicle": schedule.vehicle.id,
        "name": schedule.vehicle.name,
        "start_depot": first.place.id,
        "end_depot": None if ends_open(schedule) else last.place.id,
        "departure": first.departure,
        "latest_departure": latest_departure(schedule),
        "arrival": last.arrival,
        "stops": len(schedule.stops),
        "late_stops": sum(visit.late for visit in schedule.stops),
        "lateness": schedule.lateness,
        "peak_load": schedule.peak_load,
        "capacity": schedule.vehicle.capacity,
        "distance": schedule.distance,
        "energy": schedule.energy,
        "trips": schedule.trips,
        "working": schedule.working,
        "waiting": schedule.waiting,
        **Totals(report.instance, [schedule]).cells(),
        **detail_cells(schedule.vehicle),
    }


def visit_rows(report: PlanReport, schedule: Schedule) -> list[Row]:
    """A row lacks the keys that do not apply to it, such as a depot's window."""
    rows = [
        {"vehicle": schedule.vehicle.id, "sequence": sequence, **_visit_row(report, schedule, v)}
        for sequence, v in enumerate(schedule.visits)
    ]
    rows[0]["latest_departure"] = latest_departure(schedule)
    if schedule.route.departure is not None or may_leave_later(report.instance, schedule.vehicle):
        rows[0]["exact_start"] = schedule.departure
    at = 0
    for step in schedule.route.steps:
        if isinstance(step, WaitUntil):
            rows[at]["wait_until"] = max(step.time, float(rows[at].get("wait_until") or 0))
        else:
            at += 1
    return rows


def place_row(report: PlanReport, place: Depot | Customer) -> Row:
    row: Row = {"id": place.id, "name": place.name, **_position(place), **detail_cells(place)}
    if isinstance(place, Customer):
        origin = collected_at(report.instance, place)
        dropped = origin.quantities if origin else {}
        row |= {"earliest": place.earliest, "latest": place.latest}
        row |= {"windows": window_text(report.instance, place), "deliver_to": place.deliver_to}
        row |= {"pickup": place.quantity, "skills": ", ".join(place.skills)}
        row["delivery"] = place.delivery + (origin.quantity if origin else 0)
        row |= _by_kind(report, "pickup", place.quantities)
        row |= _by_kind(report, "delivery", place.deliveries, dropped)
    return row


def _visit_row(report: PlanReport, schedule: Schedule, visit: Visit) -> Row:
    row: Row = {key: getattr(visit, key) for key in _VISIT_FIELDS}
    row |= _by_kind(report, "load", visit.loads)
    if visit.kind == "break":
        row |= {"break": visit.handling, "exact_start": visit.start}
    elif visit.kind != "end" or not ends_open(schedule):
        return row | place_row(report, visit.place)
    return row | _position(visit.place)


def _position(place: Depot | Customer) -> Row:
    return {"x": place.x, "y": place.y, "lon": place.x, "lat": place.y}


def _by_kind(report: PlanReport, key: str, *amounts: Mapping[str, float]) -> Row:
    return {
        f"{key}:{k}": sum(part.get(k, 0.0) for part in amounts) for k in report.instance.load_kinds
    }
