"""The plan that drivers hold, and taking stops out of it without shifting what has happened."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from emvrp_core.analysis.open_route import schedule_of
from emvrp_core.model.drive import LEEWAY, drive
from emvrp_core.model.evaluator import evaluate, schedules_of
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Break, Reload, Route, Step, WaitUntil
from emvrp_core.model.schedule import Visit
from emvrp_core.model.traffic import Traffic


@dataclass(frozen=True)
class Dispatched:
    """`arrivals` are the times on the drivers' sheets, if known, also of orders that are gone."""

    routes: tuple[Route, ...]
    arrivals: Mapping[str, float] = field(default_factory=dict)

    def arrival_times(self, instance: Instance) -> Mapping[str, float]:
        return self.arrivals or as_dispatched(instance, self.routes).arrivals


def as_dispatched(instance: Instance, routes: Sequence[Route]) -> Dispatched:
    schedules = evaluate(instance, routes, unserved=instance.customer_index).schedules
    return Dispatched(tuple(routes), {v.place.id: v.arrival for s in schedules for v in s.stops})


def visits_by_step(instance: Instance, route: Route) -> list[Visit]:
    """The start, the visit of each step, and the end. A wait has the visit that it prolongs."""
    visits = iter(schedule_of(instance, route).visits)
    found = [next(visits)]
    for step in route.all_steps:
        found.append(found[-1] if isinstance(step, WaitUntil) else next(visits))
    return [*found, next(visits)]


def without_stops(
    instance: Instance,
    route: Route,
    gone: Collection[str],
    arrivals: Sequence[float | None],
    now: float,
) -> Route:
    """`arrivals` are those of each step and of the end, as far as they are known.

    After a stop that had been reached, the next call keeps its time. So does the first of a trip
    that has begun, which may have waited for that stop's goods. From the way to any other stop the
    vehicle turns off now, and so reaches its next call no later than it would have.
    """
    if not any(stop in gone for stop in route.stops):
        return route
    steps: list[Step] = []
    held: dict[int, tuple[float, float]] = {}  # by step: the arrival, and the latest setting out
    waited: float | None = None
    latest, turns_off = math.inf, False
    for step, arrival in zip((*route.all_steps, None), arrivals, strict=True):
        latest = latest if arrival is None else arrival
        if step in gone:
            turns_off = arrival is None or arrival > now
            waited = now if arrival is None else min(arrival, now)
            continue
        if waited is not None and not isinstance(step, Break | WaitUntil):
            if arrival is None:
                steps.append(WaitUntil(waited))
            else:
                while not turns_off and steps and isinstance(steps[-1], WaitUntil):
                    del steps[-1]
                held[len(steps)], waited = (arrival, now if turns_off else math.inf), None
        steps += [] if step is None else [step]
        if isinstance(step, Reload) and latest <= now and waited is None:
            waited, turns_off = latest, False
    shorter = Route.of(route.vehicle, steps, route.end_depot, route.departure)
    if not shorter.stops:
        return shorter
    layout, traffic = drive(instance, [shorter]).itinerary, Traffic(instance.traffic)
    departure = route.departure
    if departure is None and route.all_steps[0] == shorter.stops[0] and arrivals[0] is not None:
        departure = float(max(layout.opens[0], traffic.departure(arrivals[0], layout.free_flow[1])))
    for at, (arrival, at_latest) in sorted(held.items(), reverse=True):
        leg = layout.free_flow[1 + sum(not isinstance(step, WaitUntil) for step in steps[:at])]
        steps.insert(at, WaitUntil(min(float(traffic.departure(arrival, leg)), at_latest)))
    return Route.of(route.vehicle, steps, route.end_depot, departure)


def with_breaks_when_free(instance: Instance, route: Route) -> Route:
    """A break that would start while the vehicle is busy starts as soon as it is free."""
    if Break not in map(type, route.steps) or not route.stops:
        return route
    steps = [
        replace(step, start=visit.start) if isinstance(step, Break) else step
        for step, visit in zip(route.steps, visits_by_step(instance, route)[1:], strict=False)
    ]
    return replace(route, steps=tuple(steps))


def tidied(instance: Instance, route: Route) -> Route:
    return all_tidied(instance, [route])[0]


def all_tidied(instance: Instance, routes: Sequence[Route]) -> list[Route]:
    """Without the waits that hold nothing up, and without a departure that is the soonest."""
    soonest = {
        route: Route.of(route.vehicle, _needed_steps(instance, route), route.end_depot)
        for route in routes
        if route.stops and (route.departure is not None or WaitUntil in map(type, route.steps))
    }
    schedules = schedules_of(instance, list(soonest.values()))
    tidy = {
        route: bare
        if route.departure == timed.departure
        else replace(bare, departure=route.departure)
        for (route, bare), timed in zip(soonest.items(), schedules, strict=True)
    }
    return [tidy.get(route, route) for route in routes]


def _needed_steps(instance: Instance, route: Route) -> Sequence[Step]:
    if WaitUntil not in map(type, route.steps):
        return route.all_steps
    steps: list[Step] = []
    for step, visit in zip(route.all_steps, visits_by_step(instance, route)[1:], strict=False):
        if isinstance(step, WaitUntil):
            repeated = bool(steps) and isinstance(steps[-1], WaitUntil)
            if repeated or visit.held <= LEEWAY**2 or step.time < visit.departure:
                continue
        steps.append(step)
    return steps
