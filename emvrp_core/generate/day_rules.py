"""The rules of a real day, cut to fit the hidden plan of a made-up instance.

First come the rules that change how the hidden plan runs. The evaluator then drives it, and
windows and limits are put around its times, so an on-time plan that keeps every rule exists.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random
from typing import Any

from emvrp_core.generate.blueprint import Blueprint
from emvrp_core.generate.scale import scale_of, up_to
from emvrp_core.model.evaluator import judge_routes
from emvrp_core.model.fuel import FUELS, fitting_preset
from emvrp_core.model.instance import Customer, Instance, Vehicle
from emvrp_core.model.parts import EU_BREAK, BreakRule, TrafficPeriod, WindowBreak
from emvrp_core.model.plan import Reload, Route, Step
from emvrp_core.model.schedule import Schedule
from emvrp_core.model.timetable import timetabled

# For each vehicle and each of its trips, positions in `Instance.customers`.
Trips = Sequence[Sequence[Sequence[int]]]

# Times are in minutes, from the start of the shift or of the day.
_LUNCH = WindowBreak(earliest=270, latest=360, duration=30)
_LUNCH_CLOSING = 330, 390
_RUSH_HOURS = TrafficPeriod(30, 150, 1.4), TrafficPeriod(540, 660, 1.3)
_LOADING, _SETUP, _READY_AFTER, _MAX_LATE = 20, 5, 90, 60
_LOAD_STEPS_A_PALLET = 30
_SHARE_OF_STOPS = 0.2  # that a rule of stops applies to
_CHILLED_SHARE = 0.8  # of a fridge vehicle's hidden stops
_HEADROOM = 1.1  # of limits, over the hidden plan


def has_fridge(blueprint: Blueprint, vehicle: int, vehicles: int) -> bool:
    """The vans do; the only vehicle does too."""
    return "skills" in blueprint.rules and (vehicle % 3 == 1 or vehicles == 1)


def with_rules(
    rng: Random, blueprint: Blueprint, plain: Instance, trips: Trips
) -> tuple[Instance, list[Route]]:
    """The instance with the blueprint's rules, and its hidden plan."""
    rules, scale, stops = blueprint.rules, scale_of(blueprint), list(plain.customers)
    for number, (vehicle, own) in enumerate(zip(plain.vehicles, trips, strict=True)):
        for trip in own:
            chilled = has_fridge(blueprint, number, len(trips))
            changed = _stop_rules(rng, blueprint, [stops[at] for at in trip], vehicle, chilled)
            for at, stop in zip(trip, changed, strict=True):
                stops[at] = stop
    loading = _LOADING if {"reloads", "tipping"} & set(rules) else 0
    rush = [
        replace(p, start=p.start + scale.day_start, end=p.end + scale.day_start)
        for p in _RUSH_HOURS
    ]
    day = replace(
        plain,
        depots=tuple(replace(depot, service=loading) for depot in plain.depots),
        customers=tuple(stops),
        vehicles=tuple(_vehicle_rules(blueprint, plain, n) for n in range(len(trips))),
        traffic=tuple(rush) if "traffic" in rules else (),
    )
    routes = [_route(day, v, own) for v, own in zip(day.vehicles, trips, strict=True) if any(own)]
    if "eu-break" in rules:
        day = _with_driving_break(day, routes)
    routes = timetabled(day, routes)
    day = _fitted(blueprint, day, [schedule for schedule, _ in judge_routes(day, routes)])
    day = _with_costs(day) if "costs" in rules or blueprint.objective in ("co2", "money") else day
    return replace(day, objective=blueprint.objective), routes


def _stop_rules(
    rng: Random, blueprint: Blueprint, trip: list[Customer], vehicle: Vehicle, chilled: bool
) -> Iterator[Customer]:
    rules, scale, start = blueprint.rules, scale_of(blueprint), vehicle.shift_start

    def drawn(rule: str) -> bool:
        return rule in rules and rng.random() < _SHARE_OF_STOPS

    def pallets(load: float) -> dict[str, float]:
        return (
            {"pallets": up_to(load / scale.load_step / _LOAD_STEPS_A_PALLET, 0.5)} if load else {}
        )

    for at in range(0, len(trip) - 1, 2):
        if "pairs" in rules and rng.random() < 2 * _SHARE_OF_STOPS:
            load, drop = max(trip[at].quantity, trip[at].delivery), trip[at + 1]
            trip[at] = replace(trip[at], quantity=load, delivery=0, deliver_to=drop.id)
            trip[at + 1] = replace(drop, quantity=0, delivery=0)
    for stop in trip:
        more: dict[str, Any] = {"setup": _SETUP if "setup" in rules else 0}
        if chilled and rng.random() < _CHILLED_SHARE:
            more["skills"] = ("fridge",)
        if "pallets" in rules:
            more |= {"quantities": pallets(stop.quantity), "deliveries": pallets(stop.delivery)}
        if drawn("closed"):
            all_day = {"earliest": start + 60, "latest": start + 60 + scale.day_length}
            more |= all_day | {"closed": (tuple(start + time for time in _LUNCH_CLOSING),)}
        if drawn("ready"):
            more["ready"] = start + _READY_AFTER
        yield replace(stop, **more)


def _vehicle_rules(blueprint: Blueprint, plain: Instance, number: int) -> Vehicle:
    rules, vehicle = blueprint.rules, plain.vehicles[number]
    more: dict[str, Any] = {"shift_end": None}
    if has_fridge(blueprint, number, len(plain.vehicles)):
        more |= {"skills": ("fridge",), "name": vehicle.name and f"Fridge {vehicle.name.lower()}"}
    if "reloads" in rules or "tipping" in rules:
        more |= {"reload_depots": (vehicle.depot,), "max_trips": 2 if "reloads" in rules else 1}
        more["end_empty"] = "tipping" in rules
    if "open-end" in rules and number % 2 == 0:
        more |= {"open_end": True, "end_depot": None}
    if "speeds" in rules and number % 3 == 0:  # the trucks
        more["speed_factor"] = 0.85
    if "lunch" in rules:
        window = vehicle.shift_start + _LUNCH.earliest, vehicle.shift_start + _LUNCH.latest
        more["breaks"] = (WindowBreak(*window, _LUNCH.duration),)
    return replace(vehicle, **more)


def _route(day: Instance, vehicle: Vehicle, trips: Sequence[Sequence[int]]) -> Route:
    steps: list[Step] = []
    for trip in filter(None, trips):
        steps += [*(day.customers[at].id for at in trip), Reload(vehicle.depot)]
    end = None if vehicle.open_end else vehicle.depot
    return Route.of(vehicle.id, steps if vehicle.end_empty else steps[:-1], end)


def _with_driving_break(day: Instance, routes: Sequence[Route]) -> Instance:
    """A break is taken at a stop, so the limit gives way to a leg that is longer."""
    legs = (visit.driving for one, _ in judge_routes(day, routes) for visit in one.visits)
    longest = max(legs) * max((period.slowdown for period in day.traffic), default=1.0)
    rule: BreakRule = replace(
        EU_BREAK, after_driving=max(EU_BREAK.after_driving, up_to(longest, 30))
    )
    return replace(day, vehicles=tuple(replace(v, breaks=(*v.breaks, rule)) for v in day.vehicles))


def _fitted(blueprint: Blueprint, day: Instance, schedules: Sequence[Schedule]) -> Instance:
    """Windows move and limits are set, and the hidden plan's times stay as they are."""
    rules, scale, step = blueprint.rules, scale_of(blueprint), scale_of(blueprint).time_step
    stops = {stop.id: stop for stop in day.customers}
    for visit in (visit for schedule in schedules for visit in schedule.stops if visit.overdue):
        stop, delay = stops[visit.place.id], up_to(visit.overdue, step)
        earliest = (
            stop.earliest + delay if stop.earliest + delay <= visit.arrival else stop.earliest
        )
        earliest = stop.earliest if stop.closed else earliest
        stops[stop.id] = replace(stop, earliest=earliest, latest=(stop.latest or 0) + delay)

    def most(figure: Any, unit: float, headroom: float = _HEADROOM) -> float:
        return up_to(headroom * max(map(figure, schedules)), unit) or unit

    day_length = max(
        scale.day_length * 5 / 4,
        most(lambda s: s.visits[-1].arrival - s.vehicle.shift_start, step, 1),
    )
    limits: dict[str, Any] = {}
    if "limits" in rules:
        limits["max_duration"] = most(lambda s: s.duration, step)
        limits["max_distance"] = most(lambda s: s.distance, 10)
        limits["max_stops"] = int(most(lambda s: len(s.route.stops), 1))
    fleet = []
    for vehicle in day.vehicles:
        more = dict(limits)
        if blueprint.shifts or "lunch" in rules:
            more["shift_end"] = vehicle.shift_start + up_to(day_length, step)
            more["end_depot"] = None if vehicle.open_end else vehicle.depot
        if "pallets" in rules:
            alike = (s for s in schedules if s.vehicle.capacity <= vehicle.capacity)
            peaks = (visit.loads.get("pallets", 0) for one in alike for visit in one.visits)
            more["capacities"] = {"pallets": up_to(max(peaks, default=1) or 1, 1)}
        fleet.append(replace(vehicle, **more))
    closes = max(vehicle.shift_start for vehicle in fleet) + up_to(day_length, step)
    hours: dict[str, Any] = (
        {"opens": scale.day_start, "closes": closes} if "depot-hours" in rules else {}
    )
    return replace(
        day,
        depots=tuple(replace(depot, **hours) for depot in day.depots),
        customers=tuple(stops.values()),
        vehicles=tuple(fleet),
        max_late=_MAX_LATE if "max-late" in rules else None,
        just_in_time="just-in-time" in rules,
    )


def _with_costs(day: Instance) -> Instance:
    """The light trucks are electric. Use is that of the preset for each vehicle's weight."""
    day, fleet = replace(day, fuels=FUELS), []
    for number, vehicle in enumerate(day.vehicles):
        vehicle = replace(vehicle, fuel="electric" if number % 3 == 2 else "diesel")
        vehicle = fitting_preset(day, vehicle).applied_to(vehicle)
        fixed_cost = up_to(20 + (vehicle.curb_weight + vehicle.capacity) / 200, 5)
        fleet.append(replace(vehicle, fixed_cost=fixed_cost, cost_per_km=0.15, cost_per_hour=18))
    return replace(day, vehicles=tuple(fleet))
