"""A plan as tables. Amounts stay numbers, so that they sort; clock times are text."""

import math
from collections.abc import Iterable, Sequence

from emvrp_core.analysis.choose import priced_in_money
from emvrp_core.figures.tips import numbered
from emvrp_core.figures.wording import overdue_title, titled
from emvrp_core.formats.export.wording import window_text
from emvrp_core.model.figure_text import cost_title, hours_text
from emvrp_core.model.front import Unserved
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.parts import BreakRule, DrivingBreak
from emvrp_core.model.schedule import Schedule, Visit
from emvrp_core.model.units import clock_text, duration_text, shown_energy, time_text

Row = dict[str, str | float | None]


def vehicle_rows(instance: Instance, schedules: Iterable[Schedule]) -> list[Row]:
    rows: list[Row] = [
        {
            "Vehicle": label(schedule.vehicle),
            "Stops": len(schedule.route.stops),
            "Trips": schedule.trips,
            "From": label(schedule.visits[0].place),
            "To": label(schedule.visits[-1].place),
            "Leaves": _time(instance, schedule.visits[0].departure),
            "Latest departure": None if instance.just_in_time else _latest(instance, schedule),
            "Ends": _time(instance, schedule.visits[-1].arrival),
            titled(instance, "Works", "h"): _hours(instance, schedule.working),
            titled(instance, "Waits", "h"): _hours(instance, schedule.waiting),
            "Breaks": ", ".join(
                time_text(instance, visit.start)
                for visit in schedule.visits
                if visit.kind == "break"
            ),
            titled(instance, "Distance", "km"): schedule.distance,
            titled(instance, "Peak load", "kg"): schedule.peak_load,
            **{f"Peak {kind}": _peak(schedule, kind) for kind in instance.load_kinds},
            "Full": _fullest(schedule),
            "Late stops": sum(visit.late for visit in schedule.visits),
            overdue_title(instance): sum(visit.overdue for visit in schedule.stops),
        }
        for schedule in schedules
    ]
    return _without_usual(rows, {"Trips": 1, "Latest departure": None, "Breaks": ""})


def cost_rows(instance: Instance, schedules: Sequence[Schedule]) -> list[Row]:
    """Each vehicle's share of the day's figures."""
    units = dict.fromkeys(schedule.fuel_unit for schedule in schedules if schedule.fuel_unit)
    co2, money = cost_title(instance, "co2"), cost_title(instance, "money")
    priced = priced_in_money(instance)
    rows: list[Row] = [
        {
            "Vehicle": label(each.vehicle),
            titled(instance, "Distance", "km"): each.distance,
            "Hours" if instance.geographic else "Duration": _hours(instance, each.duration),
            cost_title(instance, "energy"): shown_energy(instance, each.energy),
            **{f"Fuel ({unit})": each.fuel if unit == each.fuel_unit else None for unit in units},
            co2: each.co2 if units else None,
            money: each.money if priced else None,
            "Fuel estimated as for": each.preset,
        }
        for each in schedules
    ]
    return _without_usual(rows, {co2: None, money: None, "Fuel estimated as for": ""})


def visit_rows(instance: Instance, schedules: Iterable[Schedule]) -> list[Row]:
    rows = [
        _visit_row(instance, schedule, order, visit)
        for schedule in schedules
        for visit, order in numbered(schedule)
    ]
    return _without_usual(rows, {"Trip": 1, "Address": ""})


def late_rows(instance: Instance, schedules: Iterable[Schedule]) -> list[Row]:
    """The worst first."""
    late = [(visit, schedule) for schedule in schedules for visit in schedule.stops if visit.late]
    return [
        {
            "Stop": label(visit.place),
            "Vehicle": label(schedule.vehicle),
            "Window": window_text(instance, instance.customer(visit.place.id)),
            "Arrival": _time(instance, visit.arrival),
            overdue_title(instance): visit.overdue,
        }
        for visit, schedule in sorted(late, key=lambda pair: -pair[0].overdue)
    ]


def unserved_rows(instance: Instance, unserved: Sequence[Unserved]) -> list[Row]:
    return [{"Stop": label(instance.customer(stop.id)), "Why": stop.reason} for stop in unserved]


def stop_rows(instance: Instance) -> list[Row]:
    kinds = instance.load_kinds
    rows: list[Row] = [
        {
            "Stop": label(stop),
            "Address": stop.address,
            "Window": window_text(instance, stop),
            titled(instance, "Pick up", "kg"): stop.quantity,
            **{f"Pick up: {kind}": stop.quantities.get(kind, 0) for kind in kinds},
            titled(instance, "Deliver", "kg"): stop.delivery,
            **{f"Deliver: {kind}": stop.deliveries.get(kind, 0) for kind in kinds},
            titled(instance, "Service", "min"): stop.service,
            "Needs": ", ".join(stop.skills),
            "Goes to": label(instance.customer(stop.deliver_to)) if stop.deliver_to else "",
            "Priority": stop.priority,
        }
        for stop in instance.customers
    ]
    empty = [title for title in rows[0] if not any(row[title] for row in rows)] if rows else []
    return _without_usual(rows, {title: rows[0][title] for title in empty} | {"Priority": 1})


def depot_rows(instance: Instance) -> list[Row]:
    rows: list[Row] = []
    for depot in instance.depots:
        based = [vehicle.capacity for vehicle in instance.vehicles if vehicle.depot == depot.id]
        capacity = titled(instance, "Capacity", "kg")
        rows.append({"Depot": label(depot), "Vehicles": len(based), capacity: sum(based)})
    return rows


def fleet_rows(instance: Instance) -> list[Row]:
    kinds = dict.fromkeys(kind for vehicle in instance.vehicles for kind in vehicle.capacities)
    rows: list[Row] = [
        {
            "Vehicle": label(vehicle),
            "Depot": label(instance.depot(vehicle.depot)),
            titled(instance, "Capacity", "kg"): vehicle.capacity,
            **{f"Capacity: {kind}": vehicle.capacities.get(kind) for kind in kinds},
            titled(instance, "Empty weight", "kg"): vehicle.curb_weight,
            "Has": ", ".join(vehicle.skills),
            "Shift starts": _time(instance, vehicle.shift_start),
            "Shift ends": _time(instance, vehicle.shift_end),
            "Breaks": "; ".join(_break_text(instance, rule) for rule in vehicle.breaks),
            "Trips": str(vehicle.max_trips or "any") if vehicle.reload_depots else "1",
            "Ends at": label(instance.depot(vehicle.end_depot))
            if vehicle.end_depot
            else ("last stop" if vehicle.open_end else "best depot"),
        }
        for vehicle in instance.vehicles
    ]
    return _without_usual(rows, {"Has": "", "Breaks": "", "Trips": "1"})


def _without_usual(rows: list[Row], usual: Row) -> list[Row]:
    """Drops the columns that hold nothing but their usual value, such as unused rules."""
    idle = {title for title, value in usual.items() if all(row[title] == value for row in rows)}
    return [{title: cell for title, cell in row.items() if title not in idle} for row in rows]


def _visit_row(instance: Instance, schedule: Schedule, order: int, visit: Visit) -> Row:
    place, kind = visit.place, visit.kind
    midway = kind not in ("start", "end")
    return {
        "Vehicle": label(schedule.vehicle),
        "Trip": visit.trip,
        "Order": str(order) if kind == "stop" else kind,
        "Place": label(place),
        "Address": place.address if kind != "break" else "",
        "Window": window_text(instance, instance.customer(place.id)) if kind == "stop" else None,
        "Arrival": None if kind == "start" else _time(instance, visit.arrival),
        titled(instance, "Wait", "min"): visit.wait + visit.held if midway else None,
        "Start": _time(instance, visit.start) if midway else None,
        "Departure": None if kind == "end" else _time(instance, visit.departure),
        overdue_title(instance): visit.overdue if visit.late else None,
        titled(instance, "Load", "kg"): visit.load,
        **{f"Load: {kind}": amount for kind, amount in visit.loads.items()},
        titled(instance, "Leg", "km"): None if kind in ("start", "break") else visit.distance,
    }


def _peak(schedule: Schedule, kind: str) -> float:
    return max(visit.loads.get(kind, 0.0) for visit in schedule.visits)


def _fullest(schedule: Schedule) -> float:
    """The share of its capacity, in the kind of load that comes closest."""
    vehicle = schedule.vehicle
    loads = [(_peak(schedule, kind), room) for kind, room in vehicle.capacities.items()]
    return max(
        load / (room or math.inf) for load, room in [(schedule.peak_load, vehicle.capacity), *loads]
    )


def _break_text(instance: Instance, rule: BreakRule) -> str:
    length = duration_text(instance, rule.duration)
    if isinstance(rule, DrivingBreak):
        return f"{length} after driving {hours_text(instance, rule.after_driving)}"
    return f"{length}, {time_text(instance, rule.earliest)}–{time_text(instance, rule.latest)}"


def _hours(instance: Instance, duration: float) -> float:
    return duration / 60 if instance.geographic else duration


def _latest(instance: Instance, schedule: Schedule) -> str | float | None:
    latest = schedule.latest_departure
    if not instance.geographic:
        return latest
    # Rounded down, since leaving on the next full minute would be too late.
    return "any time" if latest is None else clock_text(math.floor(latest + 1e-6))


def _time(instance: Instance, time: float | None) -> str | float | None:
    return clock_text(time) if instance.geographic and time is not None else time
