"""Placing a route's breaks and its departure, where only its stops and reloads are given.

Of the timetables that keep the rules, the least late is chosen, and of those the shortest.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from emvrp_core.model.drive import SLACK
from emvrp_core.model.instance import Instance, Vehicle
from emvrp_core.model.plan import Break, Route, Step
from emvrp_core.model.route_walk import MOST_LABELS as MOST_LABELS
from emvrp_core.model.route_walk import RouteWalk, TimeLabel

# Leaving this long after a break's window means that the break is not due.
AFTER_WINDOW = 1e-3
DELAY_ROUNDS = 8


def leaves_late(instance: Instance, vehicle: Vehicle) -> bool:
    """Whether the vehicle puts off its departure rather than wait on the way."""
    return bool(instance.just_in_time or vehicle.cost_per_hour or vehicle.max_duration is not None)


def timetabled(instance: Instance, routes: Sequence[Route]) -> list[Route]:
    """Place the breaks of routes that have none, and the departure of those that give none."""
    return [
        timetable(instance, r, len(r.steps) + 1 if Break in map(type, r.steps) else 0)
        for r in routes
    ]


def timetable(instance: Instance, route: Route, fixed_steps: int = 0) -> Route:
    """Keep what the route gives, and add the breaks it needs after its first `fixed_steps`."""
    vehicle = instance.vehicle(route.vehicle)
    free_to_wait = route.departure is None and leaves_late(instance, vehicle)
    if not route.stops or not (vehicle.breaks or free_to_wait):
        return route
    walk = RouteWalk(instance, route, fixed_steps, free_to_wait)
    departures = [walk.soonest] if route.departure is None else [route.departure]
    if route.departure is None and not fixed_steps:
        departures += [rule.latest + AFTER_WINDOW for rule in walk.start(walk.soonest).due]
    best = walk.best(*departures)
    if free_to_wait:
        dodges, best = best.departure > walk.soonest, walk.delayed(best)
        if dodges or walk.overtime(best):
            best = min(best, *_shortened(walk, walk.soonest), key=walk.rank)
    steps: list[Step] = list(route.all_steps)
    for pause in reversed(best.pauses):
        steps.insert(walk.legs[pause.before].step, Break(pause.duration, float(pause.start)))
    later = float(best.departure) if best.departure > walk.soonest + SLACK else None
    departure = later if route.departure is None else route.departure
    return replace(route, steps=tuple(steps), departure=departure)


def _shortened(walk: RouteWalk, departure: float) -> Iterator[TimeLabel]:
    """Ever later departures, each by what the last was too long, until the day is short enough."""
    before = None
    for _ in range(DELAY_ROUNDS):
        yield (label := walk.delayed(walk.best(departure)))
        if not (over := walk.overtime(label)):
            return
        # The share of the last delay that was saved: in traffic it may lie between none and all.
        gain = (before[1] - over) / (label.departure - before[0]) if before else 1.0
        if gain < SLACK and not walk.in_traffic:
            return
        before = label.departure, over
        departure = label.departure + over / (max(gain, 0.05) if walk.in_traffic else 1.0) + SLACK


def latest_departure(instance: Instance, route: Route) -> float | None:
    """The latest that adds no lateness and keeps the hard limits; None if any will do."""
    walk = RouteWalk(instance, route, len(route.all_steps) + 1, delays=False)
    label = walk.start(walk.soonest if route.departure is None else route.departure)
    latest = walk.latest_departure(label, math.inf)
    return None if math.isinf(latest) else float(latest)
