"""Made-up instances, built around a hidden plan.

The hidden plan gives each vehicle a sector of the stops, in random order. Capacities, windows
and shifts are then cut to fit it, so the load always fits the fleet and an on-time plan always
exists. That plan wastes energy, which leaves a trade-off to find.
"""

import cmath
import math
from dataclasses import replace
from itertools import accumulate, pairwise
from random import Random

import numpy as np

from emvrp_core.generate.blueprint import Blueprint
from emvrp_core.generate.day_rules import has_fridge, with_rules
from emvrp_core.generate.layout import depot_points, position, stop_points
from emvrp_core.generate.names import depot_names, stop_names
from emvrp_core.generate.paper_recipe import CURB_SHARE
from emvrp_core.generate.scale import Scale, scale_of, up_to
from emvrp_core.model.drive import drive
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.plan import Route
from emvrp_core.model.units import count_text

STOPS_PER_VEHICLE = 12
FULLEST = 0.85
VEHICLE_KINDS = (("Truck", 1.3), ("Van", 0.7), ("Light truck", 1.0))  # with their relative size


def generate(blueprint: Blueprint) -> Instance:
    return with_hidden_plan(blueprint)[0]


def with_hidden_plan(blueprint: Blueprint) -> tuple[Instance, list[Route]]:
    rng, scale = Random(blueprint.seed), scale_of(blueprint)
    points = stop_points(rng, blueprint.stops, blueprint.layout)
    depots, stops = _depots(rng, blueprint, scale), _stops(rng, blueprint, scale, points)
    usual_count = max(blueprint.depots, math.ceil(blueprint.stops / STOPS_PER_VEHICLE))
    rounds = _hidden_rounds(rng, blueprint, points, blueprint.vehicles or usual_count)
    halves = [len(own) // 2 if "reloads" in blueprint.rules else 0 for own in rounds]
    trips = [[own[:half], own[half:]] for own, half in zip(rounds, halves, strict=True)]
    # No leg carries more than this, in whatever order a trip's stops come.
    sizes = [max(stop.quantity, stop.delivery) for stop in stops]
    loads = [max(sum(sizes[at] for at in trip) for trip in own) for own in trips]
    untimed = Instance(
        name=blueprint.name or f"{blueprint.layout}-{blueprint.stops}-seed-{blueprint.seed}",
        depots=depots,
        customers=stops,
        vehicles=_fleet(blueprint, scale, depots, loads),
        coordinates="geographic" if blueprint.centre else "planar",
        speed=scale.speed,
        detour_factor=scale.detour_factor,
    )
    routes = [
        Route(vehicle.id, tuple(stops[at].id for at in own), vehicle.depot)
        for vehicle, own in zip(untimed.vehicles, rounds, strict=True)
    ]
    plain = replace(_with_times(rng, blueprint, untimed, routes), description=_about(untimed))
    if blueprint.rules or blueprint.objective != "energy":
        return with_rules(rng, blueprint, plain, trips)
    return plain, routes


def _depots(rng: Random, blueprint: Blueprint, scale: Scale) -> tuple[Depot, ...]:
    points, radius = depot_points(rng, blueprint.depots), blueprint.radius or scale.radius
    names = depot_names(points) if blueprint.centre else [""] * len(points)
    return tuple(
        Depot(f"D{number}", *position(point, radius, blueprint.centre), name)
        for number, (point, name) in enumerate(zip(points, names, strict=True), 1)
    )


def _stops(
    rng: Random, blueprint: Blueprint, scale: Scale, points: list[complex]
) -> tuple[Customer, ...]:
    def load(wanted: bool) -> int:
        return scale.load_step * round(rng.triangular(2, 45, 8)) if wanted else 0

    names = stop_names(rng, len(points)) if blueprint.centre else [""] * len(points)
    return tuple(
        Customer(
            str(number),
            *position(point, blueprint.radius or scale.radius, blueprint.centre),
            quantity=load(blueprint.work != "delivery"),
            delivery=load(blueprint.work != "collection"),
            service=rng.choice(scale.services),
            name=name,
        )
        for number, (point, name) in enumerate(zip(points, names, strict=True), 1)
    )


def _hidden_rounds(
    rng: Random, blueprint: Blueprint, points: list[complex], vehicles: int
) -> list[list[int]]:
    """Positions in `points` for each vehicle. Those with a fridge cover the area by themselves."""
    fridges = [number for number in range(vehicles) if has_fridge(blueprint, number, vehicles)]
    others = sorted(set(range(vehicles)) - set(fridges))
    share = sum(_kind(n)[1] for n in fridges) / sum(_kind(n)[1] for n in range(vehicles))
    chilled = rng.sample(range(len(points)), round(share * len(points)))
    ambient = sorted(set(range(len(points))) - set(chilled))
    rounds = _sectors(rng, points, ambient, others) | _sectors(rng, points, chilled, fridges)
    return [rounds[number] for number in range(vehicles)]


def _sectors(
    rng: Random, points: list[complex], stops: list[int], vehicles: list[int]
) -> dict[int, list[int]]:
    """Larger vehicles take more."""
    swept = sorted(stops, key=lambda stop: cmath.phase(points[stop]))
    shares = [0.0, *accumulate(_kind(number)[1] for number in vehicles)]
    cuts = [round(len(stops) * share / (shares[-1] or 1)) for share in shares]
    return {
        number: rng.sample(swept[first:last], last - first)
        for number, (first, last) in zip(vehicles, pairwise(cuts), strict=True)
    }


def _kind(vehicle: int) -> tuple[str, float]:
    return VEHICLE_KINDS[vehicle % len(VEHICLE_KINDS)]


def _fleet(
    blueprint: Blueprint, scale: Scale, depots: tuple[Depot, ...], loads: list[float]
) -> tuple[Vehicle, ...]:
    unit = max(load / _kind(number)[1] for number, load in enumerate(loads)) / FULLEST
    fleet = []
    for number, load in enumerate(loads):
        kind, size = _kind(number)
        capacity = up_to(unit * size, 10 * scale.load_step)
        if blueprint.fill is not None:
            capacity = max(load, round(load / blueprint.fill), scale.load_step)
        # Real vehicles weigh about as much as they carry.
        curb_weight = up_to(800 + 0.7 * capacity, 50) if blueprint.centre else CURB_SHARE * capacity
        if blueprint.curb_share is not None:
            curb_weight = blueprint.curb_share * capacity
        home = depots[number * len(depots) // len(loads)]
        name = f"{kind} {number + 1}" if blueprint.centre else ""
        late_shift = blueprint.shifts and number % 2 == 1
        start = scale.day_start + late_shift * scale.day_length * 2 // 3
        fleet.append(Vehicle(f"T{number + 1}", home.id, capacity, curb_weight, start, name=name))
    return tuple(fleet)


def _with_times(
    rng: Random, blueprint: Blueprint, untimed: Instance, routes: list[Route]
) -> Instance:
    """Drive the hidden routes, and put windows and shifts around the times that come of it.

    A window that opens after the arrival puts off the rest of its route by the wait.
    """
    scale = scale_of(blueprint)
    width = scale.window if blueprint.window is None else blueprint.window
    stops, fleet = {stop.id: stop for stop in untimed.customers}, []
    visits = drive(untimed, routes)
    arrivals = np.split(visits.arrival, visits.first[1:-1])
    for vehicle, route, times in zip(untimed.vehicles, routes, arrivals, strict=True):
        (start, *at_stops, home), waited = times.tolist(), 0.0
        for done, (id, arrival) in enumerate(zip(route.stops, at_stops, strict=True)):
            due = max(arrival + waited, start + scale.day_length * done / len(at_stops))
            opens = max(start, up_to(due - width * rng.uniform(0.2, 0.9), scale.time_step))
            stops[id] = replace(stops[id], earliest=opens, latest=opens + width)
            waited = max(waited, opens - arrival)
        if blueprint.shifts:
            end = up_to(max(start + scale.day_length * 4 / 3, home + waited), scale.time_step)
            vehicle = replace(vehicle, shift_end=end, end_depot=vehicle.depot)
        fleet.append(vehicle)
    return replace(untimed, customers=tuple(stops.values()), vehicles=tuple(fleet))


def _about(instance: Instance) -> str:
    stops, depots = count_text(len(instance.customers), "stop"), len(instance.depots)
    return (
        f"Made up: {stops}, {count_text(depots, 'depot')} and "
        f"{count_text(len(instance.vehicles), 'vehicle')}. None of them is real."
    )
