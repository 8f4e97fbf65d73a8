"""The records of the vehicles, each from where it stands."""

import math
from collections.abc import Sequence

import numpy as np

from emvrp_core.model.drive import LEEWAY
from emvrp_core.model.instance import Customer, Floats, Instance, Vehicle
from emvrp_core.model.legs import given_matrices
from emvrp_core.model.parts import DrivingBreak, WindowBreak
from emvrp_core.model.rates import cost_rates
from emvrp_core.model.rules import leaves_load
from emvrp_core.model.schedule import Schedule
from emvrp_core.model.timetable import leaves_late
from emvrp_core.solvers.search.setup.scope import Scope
from emvrp_core.solvers.search.state.problem import (
    BREAK,
    CAPACITY,
    NONE,
    ON_BOARD,
    VEHICLE,
    Record,
    Records,
)
from emvrp_core.solvers.vehicle_kinds import soonest_departure

_NO_LIMIT = 10**9


def fleet_records(
    scope: Scope, profiles: Sequence[str | None], speed: float
) -> tuple[Records, Records]:
    """The vehicles and their breaks."""
    instance, rates = scope.instance, cost_rates(scope.instance)
    fleet, breaks = np.zeros(len(scope.fleet), VEHICLE), list[tuple[float, ...]]()
    rows = [instance.vehicle_index[vehicle.id] for vehicle in scope.fleet]
    for name, column in zip(
        ("fixed_cost", "per_distance", "per_carried", "per_duration"), rates, strict=True
    ):
        fleet[name] = column[rows]
    first_break: dict[tuple, int] = {}
    for record, vehicle in zip(fleet, scope.fleet, strict=True):
        windows, driving = _break_rules(vehicle)
        if vehicle.breaks not in first_break:
            first_break[vehicle.breaks] = len(breaks)
            breaks += [(rule.earliest, rule.latest, np.inf, rule.duration) for rule in windows]
            breaks += [(0.0, np.inf, rule.after_driving, rule.duration) for rule in driving]
        record["first_break"], record["due"] = first_break[vehicle.breaks], 2 ** len(windows) - 1
        record["windows"], record["driving_rules"] = len(windows), len(driving)
        record["break_time"] = sum(rule.duration for rule in vehicle.breaks)
        record["pace"] = 1.0 / (speed * vehicle.speed_factor)
        record["rows"] = profiles.index(vehicle.profile) * len(instance.places)
        _describe(record, instance, vehicle)
        record["soonest"] = max(record["soonest"], scope.now)
        if vehicle.id in scope.begun:
            _resume(record, scope.begun[vehicle.id], scope.now)
    return fleet, np.array(breaks, BREAK)


def fleet_amounts(scope: Scope, kinds: Sequence[str]) -> Floats:
    amounts = np.zeros((len(scope.fleet), len(kinds), 3))
    for route, vehicle in enumerate(scope.fleet):
        amounts[route, :, CAPACITY] = [vehicle.capacities.get(kind, np.inf) for kind in kinds]
        if vehicle.id in scope.begun:
            loads = scope.begun[vehicle.id].visits[-1].loads
            amounts[route, :, ON_BOARD] = [loads[kind] for kind in kinds]
    return amounts


def _break_rules(vehicle: Vehicle) -> tuple[list[WindowBreak], list[DrivingBreak]]:
    return (
        [rule for rule in vehicle.breaks if isinstance(rule, WindowBreak)],
        [rule for rule in vehicle.breaks if isinstance(rule, DrivingBreak)],
    )


def _describe(record: Record, instance: Instance, vehicle: Vehicle) -> None:
    for name in ("shift_end", "max_duration", "max_distance", "max_stops", "max_trips"):
        limit, none = getattr(vehicle, name), np.inf if VEHICLE[name].kind == "f" else _NO_LIMIT
        record[name] = none if limit is None else min(limit, none)
    record["capacity"], record["loaded_at"] = vehicle.capacity, np.inf
    record["soonest"] = soonest_departure(instance, vehicle)
    record["start"] = instance.depot_index[vehicle.depot]
    record["end_depot"] = instance.depot_index.get(vehicle.end_depot or "", NONE)
    record["reloads"], record["leaves_late"] = (
        bool(vehicle.reload_depots),
        leaves_late(instance, vehicle),
    )
    record["end_empty"], record["open_end"] = vehicle.end_empty, vehicle.open_end
    timed = vehicle.shift_end is not None or record["per_duration"] > 0
    nearest_may_fail = any(depot.closes is not None for depot in instance.depots) or (
        timed and given_matrices(instance, vehicle.profile).durations is not None
    )
    record["chooses_end"] = not vehicle.end_depot and len(instance.depots) > 1 and nearest_may_fail


def _resume(record: Record, begun: Schedule, now: float) -> None:
    """Start where the fixed beginning ends, with what it has used up."""
    instance, visits = begun.instance, begun.visits[:-1]
    last, trip = visits[-1], [visit for visit in visits if visit.trip == visits[-1].trip]
    stops = [visit.place for visit in trip if visit.kind == "stop"]
    index = instance.customer_index if isinstance(last.place, Customer) else instance.depot_index
    record["start"], record["soonest"] = index[last.place.id], max(last.departure, now)
    record["underway"], record["leaves_late"], record["departed"] = True, False, begun.departure
    record["load"], record["worked"], record["served"] = last.load, begun.working, len(begun.stops)
    record["trip_begun"] = record["trip_closed"] = bool(stops)
    record["must_unload"] = any(map(leaves_load, stops))
    if last.kind != "reload":
        record["loaded_at"] = trip[0].start if trip[0].kind == "start" else trip[0].departure
    record["max_distance"] -= begun.distance
    record["max_stops"] -= len(begun.stops)
    record["max_trips"] -= begun.trips - bool(stops)
    windows, driving = _break_rules(begun.vehicle)
    taken = [(number, visit) for number, visit in enumerate(visits) if visit.kind == "break"]
    for bit, window in enumerate(windows):
        if any(
            visit.handling >= window.duration - LEEWAY
            and window.earliest - LEEWAY <= visit.start <= window.latest + LEEWAY
            for _, visit in taken
        ):
            record["due"] &= ~(1 << bit)
    for slot, rule in enumerate(driving):
        rested = max(
            (n for n, visit in taken if visit.handling >= rule.duration - LEEWAY), default=0
        )
        record["driven"][slot] = math.fsum(visit.driving for visit in visits[rested:])
