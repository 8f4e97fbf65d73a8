"""The rows that the CSV files, the workbook and GeoJSON share. Values are in model units."""

from collections.abc import Iterator, Mapping

from emvrp_core.formats.export.columns import Column, Row, in_use
from emvrp_core.formats.export.details import detail_cells
from emvrp_core.formats.export.report import PlanReport, ends_open
from emvrp_core.formats.export.totals import Totals
from emvrp_core.formats.export.wording import collected_at, window_text
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.plan import WaitUntil
from emvrp_core.model.schedule import Schedule, Visit
from emvrp_core.model.timetable import leaves_late

LATEST_DEPARTURE = Column("latest_departure", "Latest departure", "time")
TRIP = Column("trip", "Trip", "count")

VEHICLE_COLUMNS = (
    Column("vehicle", "Vehicle", "text"),
    Column("name", "Name", "text"),
    Column("start_depot", "From", "text"),
    Column("end_depot", "To", "text"),
    Column("departure", "Leaves", "time"),
    LATEST_DEPARTURE,
    Column("arrival", "Finishes", "time"),
    Column("stops", "Stops", "count"),
    Column("late_stops", "Late stops", "count"),
    Column("lateness", "Lateness", "duration"),
    Column("peak_load", "Peak load", "weight"),
    Column("capacity", "Capacity", "weight"),
    Column("distance", "Distance", "distance"),
    Column("energy", "Energy", "energy"),
    Column("trips", "Trips", "count"),
    Column("working", "Working", "duration"),
    Column("waiting", "Waiting", "duration"),
)
# Clock times are rounded to the minute. These let `check` find the very same timetable.
_TIMETABLE = (
    Column("break", "Break", "duration"),
    Column("exact_start", "Exact start", "exact"),
    Column("wait_until", "Wait until", "exact"),
)
_VISIT_FIELDS = (
    *("kind", "arrival", "wait", "start", "departure", "trip"),
    *("lateness", "load", "distance", "energy", "overdue"),
)


def position_columns(instance: Instance) -> tuple[Column, Column]:
    if instance.geographic:
        return Column("lat", "Latitude", "exact"), Column("lon", "Longitude", "exact")
    return Column("x", "x", "exact"), Column("y", "y", "exact")


def visit_columns(instance: Instance) -> tuple[Column, ...]:
    """Those of version 1 of the routes CSV."""
    return (
        Column("vehicle", "Vehicle", "text"),
        Column("sequence", "Sequence", "count"),
        Column("kind", "Kind", "text"),
        Column("id", "Id", "text"),
        Column("name", "Name", "text"),
        *position_columns(instance),
        Column("arrival", "Arrival", "time"),
        Column("wait", "Wait", "duration"),
        Column("start", "Start", "time"),
        Column("departure", "Departure", "time"),
        Column("earliest", "Earliest", "time"),
        Column("latest", "Latest", "time"),
        Column("lateness", "Lateness", "duration"),
        Column("load", "Load on leaving", "weight"),
        Column("distance", "Distance", "distance"),
        Column("energy", "Energy", "energy"),
        Column("overdue", "Late by", "duration"),
        Column("pickup", "Pick up", "weight"),
        Column("delivery", "Deliver", "weight"),
        LATEST_DEPARTURE,
    )


def rule_columns(report: PlanReport, rows: list[Row]) -> list[Column]:
    """Those of version 2, as far as the day has their rules."""
    instance = report.instance
    trip = [TRIP] if any(vehicle.reload_depots for vehicle in instance.vehicles) else []
    windows = [Column("windows", "Windows", "text")] * any(s.closed for s in instance.customers)
    about = (Column("skills", "Needs", "text"), Column("deliver_to", "Deliver to", "text"))
    return [*trip, *in_use((*_TIMETABLE, *about), rows), *windows, *kind_columns(report)]


def kind_columns(report: PlanReport) -> Iterator[Column]:
    for kind in report.instance.load_kinds:
        for key, title in (("delivery", "Deliver"), ("pickup", "Pick up"), ("load", "On board")):
            yield Column(f"{key}:{kind}", f"{title} ({kind})", "amount", f"{key}_{kind}")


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
